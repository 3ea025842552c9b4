problem:
  domain: [0, 1.31]
  derivatives: [{from: 0.12, to: 0.6, density: 1.72 + s*t}]
  diffusivity: 1 + 0.82*x
  velocity: 0.31
  boundary: dirichlet
  reaction: -0.93*x
  exact: (1 + t/2 + t^2.24) * cos(x)
scheme: [l1, l2]
space: differences
gamma: 1.15
N: 36
M: 7
