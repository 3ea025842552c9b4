problem:
  domain: [0, 1]
  T: 1
  diffusivity: '0.7'
  reaction: x - 0.4
  boundary: {left: dirichlet, right: neumann}
  exact: t^alpha*exp(x*0.4/2) + t^2*x^2
  nonlinear: u_x^2/9
  derivatives:
  - {order: alpha, weight: 1 + t}
  - {order: alpha/2, weight: 0.5}
scheme: l1
linearization: lagged
space: differences
alpha: 0.5
gamma: 2
N: 10
M: 18
