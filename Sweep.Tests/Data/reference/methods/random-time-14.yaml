problem:
  domain: [0, 1.64]
  memory: [{order: 0.57, weight: exp(x) - t}, {order: 1.25, weight: 1 + x}]
  reaction: 0.47*x
  exact: (1 + t/2 + t^1.94) * cos(x)
scheme: [l1, fraccn]
space: compact
alpha: 0.27
gamma: 1.15
N: 36
M: 7
