problem:
  domain:
  - [0, 1]
  - [0, 1]
  T: 0.5
  diffusivity: exp(x*y)
  reaction: '-1'
  boundary: {left: dirichlet, right: dirichlet, bottom: neumann, top: neumann}
  exact: (1 + t^1.5)*cos(x + 0.3)*exp(y/2)
scheme: cq-bdf1
space: differences
alpha: 0.25
gamma: 1
N: 10
M: 6
