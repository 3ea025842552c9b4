problem:
  domain: [0, 1.25]
  derivatives: [{order: alpha, weight: 1.8}, {order: 0.11, weight: 1 + t}]
  memory: [{order: 0.52, weight: exp(x) - t}, {order: 1.6, weight: 1 + x}]
  reaction: -0.33*x
  nonlinear: sin(u)
  exact: (1 + t/2 + t^2.9) * cos(x)
scheme: [l1, l2]
space: compact
alpha: 1.22
gamma: 2.4
N: 36
M: 7
