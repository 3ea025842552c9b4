problem:
  domain:
  - [0, 2*pi]
  - [0, 1]
  T: 0.5
  diffusivity: exp(sin(x)*y)
  reaction: '-1'
  boundary:
    left: periodic
    right: periodic
    bottom: {type: robin, transfer: 2 + sin(x)*y/2}
    top: neumann
  exact: t^alpha*exp(sin(x)*y/2) + t^2*sin(x)^2
  velocity: ['0', y - t]
  nonlinear: -u*u_y/2 + u_x^2/9
scheme: cq-bdf2-corrected
linearization: newton
space: differences
alpha: 0.8
gamma: 1
N: 13
M: 8
