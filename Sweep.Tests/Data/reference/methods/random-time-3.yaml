problem:
  domain: [[0, 1], [0, 0.8]]
  derivatives: [{order: alpha, weight: 1.05}, {order: 0.64, weight: 1 + t}]
  memory: [{order: 0.62, weight: exp(x) - t}, {order: 1.61, weight: 1 + x}]
  diffusivity: 1 + 0.91*x
  velocity: [y, 0.5]
  boundary: {left: neumann}
  reaction: -0.48*x
  exact: (1 + t/2 + t^1.85) * cos(x - y)
scheme: [l1, l2]
space: p2
alpha: 1.59
gamma: 2.99
N: 36
M: 3
