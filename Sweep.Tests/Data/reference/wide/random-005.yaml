problem:
  domain: [0, 1]
  T: 1
  diffusivity: exp(x*0.4)
  reaction: '0'
  boundary: {left: dirichlet, right: neumann}
  exact: (1 + t^1.5)*cos(x + 0.3)*exp(0.4/2)
  velocity: '0.8'
  nonlinear: -u*u_x/2
  derivatives:
  - {order: alpha, weight: 1 + t}
  - {order: 0.1, weight: 0.5}
scheme: cq-bdf1
linearization: lagged
space: differences
alpha: 0.25
gamma: 1
N: 11
M: 16
