problem:
  domain: [0, 2]
  T: 1.5
  diffusivity: 1 + x*t
  velocity: 0.3
  nonlinear: sin(u)
  derivatives: [{order: 0.5 + 0.45*sin(4*t), weight: 1 + t^2}]
  exact: (1 + t^0.8 + t^2) * cos(x)
scheme: [fraccn, l1-2]
gamma: [1, 3]
N: 29
M: 8
