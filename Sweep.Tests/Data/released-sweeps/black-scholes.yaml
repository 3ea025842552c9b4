# An option under the time-fractional Black–Scholes equation, in x = log(S/K) and the time t to expiry.
# There is no exact solution, so errors are taken against one fine solve.

problem:
  domain: [-2, 2]
  diffusivity: vol^2/2
  velocity: vol^2/2 - r
  reaction: -r
  initial: exp(-8*x^2)    # the pay-off: a butterfly spread, with its corners rounded

parameters: {vol: 0.3, r: 0.05}

scheme: [l1, fraccn]
alpha: 0.7
sigma: alpha
gamma: gamma_opt
N: {from: 32, to: 256, factor: 2}
M: 400
norm: max
reference: {N: 8192}
keep: solution
