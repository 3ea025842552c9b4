# Two derivatives at once. The higher order sets the best order in time, and with it gamma_opt.

problem:
  domain: [0, pi]
  derivatives:
    - {order: alpha}
    - {order: alpha/3, weight: 2}
  exact: (t^alpha + t^3) * sin(x)

alpha: [0.4, 0.8]
sigma: alpha
gamma: gamma_opt
N: {from: 64, to: 512, factor: 2}
M: 2000
