# No exact solution: each error is estimated against a solve with twice the steps.

problem:
  domain: [0, pi]
  diffusivity: 2 + cos(x)
  source: t * x * (pi - x)
  initial: sin(x)^3
  boundary: [0, 0]

scheme: [l1, fraccn]
alpha: 0.7
sigma: alpha            # with smooth, compatible data the solution behaves like t^α
gamma: gamma_opt
N: {from: 128, to: 1024, factor: 2}
M: 200
keep: solution
