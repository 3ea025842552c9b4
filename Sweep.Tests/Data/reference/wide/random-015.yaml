problem:
  domain: [0, 1]
  T: 0.5
  diffusivity: '0.7'
  reaction: '0'
  boundary: {left: dirichlet, right: neumann}
  exact: (1 + t^1.5)*cos(x + 0.3)*exp(0.4/2)
  velocity: '0'
  nonlinear: u_x^2/9
  derivatives:
  - {order: alpha, weight: 1}
  - {order: alpha/2, weight: 0.5}
scheme: cq-bdf2
linearization: extrapolated
space: spectral
alpha: 0.5
gamma: 1
N: 12
M: 11
