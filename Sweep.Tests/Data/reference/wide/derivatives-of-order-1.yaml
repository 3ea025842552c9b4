problem:
  domain: [0, 2]
  T: 1.5
  diffusivity: 1 + x*t
  velocity: 0.3
  nonlinear: sin(u)
  derivatives: [{order: 1}]
  exact: (1 + t^0.8 + t^2) * cos(x)
scheme: [l1, fraccn, l2, l1-2, cq-bdf1, cq-bdf2]
gamma: 1
N: 29
M: 8
