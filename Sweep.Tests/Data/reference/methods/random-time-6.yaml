problem:
  domain: [0, 1.79]
  derivatives: [{order: alpha, weight: 0.89}, {order: 0.1, weight: 1 + t}]
  diffusivity: 1 + 0.66*x
  velocity: -0.06
  boundary: {right: {type: robin, transfer: 2}}
  reaction: -0.25*x
  exact: (1 + t/2 + t^2.66) * cos(x)
scheme: [l1, l2]
space: spectral
alpha: 1.54
gamma: 1.55
N: 36
M: 7
