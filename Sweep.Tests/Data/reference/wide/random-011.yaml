problem:
  domain:
  - [0, 1]
  - [0, 1]
  T: 1
  diffusivity: exp(x*y)
  reaction: '0'
  boundary:
    left: neumann
    right: dirichlet
    bottom: {type: robin, transfer: 1 + t}
    top: dirichlet
  exact: exp(-t)*cos(x - 2*y) + x
scheme: l1-2
space: differences
alpha: 0.25
gamma: 3
N: 9
M: 3
