problem:
  domain:
  - [-0.5, 1.25]
  - [0, 2*pi]
  T: 1
  diffusivity: exp(x*cos(y))
  reaction: sin(t)*x
  boundary: {left: neumann, right: dirichlet, bottom: periodic, top: periodic}
  exact: t^alpha*exp(x*cos(y)/2) + t^2*x^2
  nonlinear: -u*u_x/2
  derivatives:
  - {order: alpha, weight: 1 + t}
  - {order: 0.1, weight: 0.5}
scheme: l1
linearization: newton
space: differences
alpha: 0.8
gamma: 2
N: 12
M: 6
