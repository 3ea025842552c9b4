# The time-fractional Burgers equation D_t^α u + u u_x = 0.1 u_xx + f, in two norms side by side.

problem:
  domain: [0, 1]
  diffusivity: 0.1
  nonlinear: -u * u_x
  exact: t^2 * sin(2*pi*x)

scheme: [l1, fraccn]
alpha: 0.5
sigma: 2
N: {from: 16, to: 128, factor: 2}
M: 4000
norm: [l2, max]
