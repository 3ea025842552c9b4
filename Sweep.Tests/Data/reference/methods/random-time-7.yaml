problem:
  domain: [[0, 1], [0, 0.8]]
  derivatives: [{from: 0.03, to: 0.83, density: 0.61 + s*t}]
  memory: [{order: 0.18, weight: exp(x) - t}, {order: 1.58, weight: 1 + x}]
  diffusivity: 1 + 0.91*x
  velocity: [y, 0.5]
  boundary: dirichlet
  reaction: -0.93*x
  exact: (1 + t/2 + t^2.15) * cos(x - y)
scheme: [l1, l2]
space: p1
gamma: 1.14
N: 36
M: 3
