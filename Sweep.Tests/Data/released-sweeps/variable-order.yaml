# An order that varies in time, from 0.5 to about 0.71. No formula names alpha, so none is given.

problem:
  domain: [0, pi]
  derivatives:
    - {order: (2 + sin(t))/4}
  exact: (1 + t^sigma + t^3) * sin(x)

scheme: [l1, fraccn]
sigma: 0.8
gamma: gamma_opt
N: {from: 32, to: 256, factor: 2}
M: 4000
