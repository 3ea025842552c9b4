# The time-fractional Allen–Cahn equation on a periodic square, and what each treatment of u − u³ costs in accuracy.
# Fourier nodes resolve this solution, so the error is that of the time steps alone.

problem:
  domain: [[0, 2*pi], [0, 2*pi]]
  diffusivity: 0.1
  nonlinear: u - u^3
  boundary: periodic
  exact: (0.2 + t^alpha/2) * sin(x) * cos(y)

scheme: fraccn
linearization: [none, newton, extrapolated, lagged]
space: spectral
alpha: 0.7
sigma: alpha
gamma: gamma_opt
N: {from: 32, to: 256, factor: 2}
M: 16
