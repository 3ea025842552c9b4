problem:
  domain: [[0, 1], [0, 0.8]]
  memory: [{order: 0.87, weight: exp(x) - t}, {order: 1.78, weight: 1 + x}]
  diffusivity: 1 + 0.45*x
  velocity: [y, 0.5]
  boundary: {right: {type: robin, transfer: 2}}
  reaction: -0.62*x
  exact: (1 + t/2 + t^2.71) * cos(x - y)
scheme: [l1, fraccn]
space: spectral
alpha: 0.52
gamma: 1.95
N: 36
M: 3
