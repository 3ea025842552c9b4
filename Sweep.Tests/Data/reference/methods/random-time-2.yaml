problem:
  domain: [0, 1.94]
  memory: [{order: 0.18, weight: -0.7}, {order: 1.36, weight: 1 + x}]
  diffusivity: 1 + 0.17*x
  velocity: 0.62
  boundary: {left: neumann}
  reaction: -0.5*x
  exact: (1 + t/2 + t^1.82) * cos(x)
scheme: [l1, fraccn]
space: p1
alpha: 0.87
gamma: 1.07
N: 36
M: 7
