problem:
  domain: [0, 1.95]
  memory: [{order: 0.27, weight: -0.7}, {order: 1.04, weight: 1 + x}]
  diffusivity: 1 + 0.14*x
  velocity: 0.62
  boundary: {right: {type: robin, transfer: 2}}
  reaction: -0.58*x
  nonlinear: sin(u)
  exact: (1 + t/2 + t^2.46) * cos(x)
scheme: [l1, fraccn]
space: p2
alpha: 0.36
gamma: 1.92
N: 36
M: 7
