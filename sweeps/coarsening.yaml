# Coarsening in the time-fractional Allen–Cahn equation, from noise: the energy curve, the maximum principle,
# snapshots, and steps that choose themselves. No error is measured.

parameters: {eps: 0.1}

problem:
  domain: [[0, 2*pi], [0, 2*pi]]
  T: 100
  diffusivity: eps^2
  nonlinear: u - u^3
  boundary: periodic
  initial: 0.1 * noise()

scheme: fraccn
alpha: [0.5, 0.7, 0.9]
mesh: adaptive
tolerance: 1e-3
M: 128

reference: none
observe:
  energy: {integral: eps^2/2 * grad2 + (1 - u^2)^2/4}
  peak: {max: abs(u)}
snapshots: [10, 30, 100]
