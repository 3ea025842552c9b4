# A European put under the time-fractional Black–Scholes equation, in x = log(S/K) and the time t to expiry.
# The pay-off is smoothed at the strike. There is no exact solution, so errors are taken against one fine solve.

problem:
  domain: [-2, 2]
  diffusivity: vol^2/2
  velocity: vol^2/2 - r
  reaction: -r
  initial: log1p(exp(10*(1 - exp(x))))/10
  boundary: neumann

parameters: {vol: 0.4, r: 0.05}

scheme: [l1, fraccn]
alpha: 0.8
sigma: alpha
gamma: gamma_opt
N: {from: 16, to: 128, factor: 2}
M: 400
norm: max
reference: {N: 4096}
keep: solution
