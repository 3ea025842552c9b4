problem:
  domain: [0, 2]
  T: 1.5
  diffusivity: 1 + x*t
  velocity: 0.3
  nonlinear: sin(u)
  derivatives: [{order: 0.8, weight: 2 + sin(t)}, {order: 0.25}]
  exact: (1 + t^0.8 + t^2) * cos(x)
scheme: [cq-bdf1, cq-bdf2, cq-bdf2-corrected]
gamma: 1
N: 29
M: 8
