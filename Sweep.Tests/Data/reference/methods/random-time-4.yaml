problem:
  domain: [0, 0.92]
  derivatives: [{from: 0.08, to: 0.58, density: 0.6 + s*t}]
  reaction: -0.2*x
  nonlinear: sin(u)
  exact: (1 + t/2 + t^2.88) * cos(x)
scheme: [l1, l2]
space: compact
gamma: 2.6
N: 36
M: 7
