problem:
  domain:
  - [-0.5, 1.25]
  - [-0.5, 1.25]
  T: 1
  diffusivity: 1 + t
  reaction: '-1'
  boundary:
    left: neumann
    right: neumann
    bottom: {type: robin, transfer: 2 + x*y/2}
    top: {type: robin, transfer: '2'}
  exact: t^alpha*exp(x*y/2) + t^2*x^2
  velocity: [y - t, '0.8']
  nonlinear: u - u^3
scheme: l2
linearization: none
space: differences
alpha: 0.5
gamma: 3
N: 12
M: 8
