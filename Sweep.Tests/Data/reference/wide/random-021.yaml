problem:
  domain:
  - [0, 1]
  - [-0.5, 1.25]
  T: 0.5
  diffusivity: exp(x*y)
  reaction: '0'
  boundary: {left: neumann, right: neumann, bottom: dirichlet, top: dirichlet}
  exact: exp(-t)*cos(x - 2*y) + x
  velocity: ['0', '0']
scheme: l1
space: differences
alpha: 0.8
gamma: 1
N: 19
M: 7
