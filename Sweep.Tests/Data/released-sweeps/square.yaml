# Subdiffusion on a square, with a diffusivity that varies and an insulated top.
# report.html shows the kept solution as heat maps over time.

problem:
  domain: [[0, pi], [0, pi]]
  diffusivity: 1 + x*y/10
  boundary: {top: neumann}      # the other sides are dirichlet
  exact: (t^alpha + t^3) * sin(x) * sin(y/2)

alpha: [0.6, 0.8]
sigma: alpha
gamma: gamma_opt
norm: l2
N: {from: 8, to: 64, factor: 2}
M: 128                          # intervals in each direction
keep: solution
