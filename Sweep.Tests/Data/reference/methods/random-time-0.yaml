problem:
  domain: [0, 1.71]
  derivatives: [{order: alpha, weight: 0.89}, {order: 0.56, weight: 1 + t}]
  diffusivity: 1 + 0.4*x
  velocity: 0.57
  boundary: {left: neumann}
  reaction: 0.94*x
  nonlinear: sin(u)
  exact: (1 + t/2 + t^2.04) * cos(x)
scheme: [l1, l2]
space: differences
alpha: 1.48
gamma: 2.78
N: 36
M: 7
