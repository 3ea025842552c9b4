problem:
  domain: [0, 1.59]
  derivatives: [{order: alpha, weight: 0.71}, {order: 0.11, weight: 1 + t}]
  diffusivity: 1 + 0.37*x
  velocity: -0.45
  boundary: {left: neumann}
  reaction: 0.38*x
  nonlinear: sin(u)
  exact: (1 + t/2 + t^2.4) * cos(x)
scheme: [l1, l2]
space: p1
alpha: 1.7
gamma: 2.12
N: 36
M: 7
