# Spectral space beside differences. The one converges exponentially in M, and the other with order 2.
# The solution is linear in t, which the L1 formula differentiates exactly, so no error in time hides that.

problem:
  domain: [-1, 1]
  diffusivity: 2 + x
  exact: t / (1 + 4*x^2)

space: [differences, spectral]
alpha: 0.5
N: 64
M: {from: 8, to: 48, step: 8}
norm: [h1, max]
