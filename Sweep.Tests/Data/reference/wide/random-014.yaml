problem:
  domain:
  - [-0.5, 1.25]
  - [-0.5, 1.25]
  T: 1
  diffusivity: '0.7'
  reaction: sin(t)*x
  boundary: {left: neumann, right: neumann, bottom: dirichlet, top: dirichlet}
  exact: t^alpha*exp(x*y/2) + t^2*x^2
  velocity: [x*y, x*y]
scheme: cq-bdf2-corrected
space: differences
alpha: 0.25
gamma: 1
N: 17
M: 6
