problem:
  domain: [0, 1.69]
  memory: [{order: 0.95, weight: exp(x) - t}, {order: 1.74, weight: 1 + x}]
  diffusivity: 1 + 0.92*x
  velocity: -0.94
  boundary: {left: neumann}
  reaction: 0.55*x
  nonlinear: sin(u)
  exact: (1 + t/2 + t^1.87) * cos(x)
scheme: [l1, fraccn]
space: differences
alpha: 0.64
gamma: 1.1
N: 36
M: 7
