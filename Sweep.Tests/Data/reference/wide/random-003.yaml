problem:
  domain:
  - [0, 1]
  - [0, 1]
  T: 1
  diffusivity: 2 + x + t*y/2
  reaction: '-1'
  boundary:
    left: {type: robin, transfer: '2'}
    right: {type: robin, transfer: 2 + x*y/2}
    bottom: neumann
    top: {type: robin, transfer: 2 + x*y/2}
  exact: (1 + t^1.5)*cos(x + 0.3)*exp(y/2)
  velocity: [y - t, '0']
  nonlinear: u - u^3
scheme: cq-bdf2
linearization: newton
space: differences
alpha: 0.8
gamma: 1
N: 9
M: 6
