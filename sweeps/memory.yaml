# A memory term with a weakly singular kernel: exp(x) times the integral of (t − s)^(−1/2) u(s) ds.
problem:
  domain: [-1, 1]
  memory: {order: 1/2, weight: gamma(1/2) * exp(x)}
  exact: (1 + t^alpha) * cos(pi*x/2)
scheme: [l1, fraccn]
alpha: [0.4, 0.8]
sigma: alpha
gamma: gamma_opt
N: [32, 64, 128, 256]
space: spectral
M: 20
