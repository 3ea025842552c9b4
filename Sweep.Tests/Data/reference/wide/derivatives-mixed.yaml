problem:
  domain: [0, 2]
  T: 1.5
  diffusivity: 1 + x*t
  velocity: 0.3
  nonlinear: sin(u)
  derivatives: [{order: 1, weight: 1 + t}, {order: 0.3 + t/3, weight: exp(-t)}, {order: 0.05}]
  exact: (1 + t^0.8 + t^2) * cos(x)
scheme: [l1, l2, l1-2]
gamma: [1, 4.5]
N: 29
M: 8
