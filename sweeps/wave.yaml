# A diffusion-wave equation with no source. Its solution starts like t^α, so gamma_opt grades the mesh.
problem:
  domain: [0, pi]
  source: 0
  exact: mittag_leffler(alpha, -t^alpha) * sin(x)
scheme: [l1, fraccn]
alpha: [1.1, 1.5, 1.9]
sigma: alpha
gamma: gamma_opt
N: [64, 128, 256, 512]
space: spectral
M: 20
