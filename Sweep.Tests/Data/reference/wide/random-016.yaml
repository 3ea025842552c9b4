problem:
  domain:
  - [-0.5, 1.25]
  - [-0.5, 1.25]
  T: 0.5
  diffusivity: exp(x*y)
  reaction: '0'
  boundary:
    left: neumann
    right: {type: robin, transfer: 2 + x*y/2}
    bottom: {type: robin, transfer: '2'}
    top: neumann
  exact: (1 + t^1.5)*cos(x + 0.3)*exp(y/2)
  nonlinear: -u*u_x/2
  derivatives:
  - {order: alpha, weight: 1 + t}
  - {order: 0.1, weight: 0.5}
scheme: cq-bdf1
linearization: none
space: differences
alpha: 0.5
gamma: 1
N: 14
M: 6
