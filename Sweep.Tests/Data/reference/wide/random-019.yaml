problem:
  domain: [0, 1]
  T: 1
  diffusivity: 2 + x + t*0.4/2
  reaction: x - 0.4
  boundary: {left: dirichlet, right: neumann}
  exact: (1 + t^1.5)*cos(x + 0.3)*exp(0.4/2)
  velocity: x*0.4
scheme: l2
space: differences
alpha: 0.5
gamma: 1
N: 18
M: 8
