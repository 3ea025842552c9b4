# Your own exact solution. The source, the initial value and the boundary values are derived from it.

problem:
  domain: [0, 1]
  T: 2
  diffusivity: 1 + x^2
  reaction: -1
  exact: (1 + t^sigma) * sin(k*pi*x) + t*x

parameters:
  k: [1, 2]             # an axis of your own, for use in formulas

scheme: [l1, fraccn]
alpha: 0.6
sigma: alpha
gamma: gamma_opt
N: {from: 32, to: 256, factor: 2}
M: 8000
keep: [errors, solution]   # also plot the error over time, and the solution
