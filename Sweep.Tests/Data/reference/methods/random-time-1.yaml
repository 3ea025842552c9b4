problem:
  domain: [0, 1.82]
  derivatives: [{from: 0.15, to: 0.63, density: 1.24 + s*t}]
  memory: [{order: 0.53, weight: 2 + t}, {order: 1.38, weight: 1 + x}]
  diffusivity: 1 + 0.21*x
  velocity: -0.02
  boundary: {left: neumann}
  reaction: -0.13*x
  nonlinear: sin(u)
  exact: (1 + t/2 + t^2.64) * cos(x)
scheme: [l1, l2]
space: spectral
gamma: 1
N: 36
M: 7
