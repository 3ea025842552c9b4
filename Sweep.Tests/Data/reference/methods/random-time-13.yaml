problem:
  domain: [0, 1.62]
  derivatives: [{from: 0.14, to: 0.92, density: 0.78 + s*t}]
  memory: [{order: 0.7, weight: -0.7}, {order: 1.87, weight: 1 + x}]
  diffusivity: 1 + 0.64*x
  velocity: -0.63
  boundary: dirichlet
  reaction: 0.06*x
  nonlinear: sin(u)
  exact: (1 + t/2 + t^1.82) * cos(x)
scheme: [l1, l2]
space: p2
gamma: 1.59
N: 36
M: 7
