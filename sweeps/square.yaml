# Subdiffusion on a square, with a diffusivity that varies and an insulated top.
# report.html shows the kept solution as heat maps over time.

problem:
  domain: [[0, 1], [0, 1]]
  diffusivity: 1 + x*y
  boundary: {top: neumann}      # the other sides are dirichlet
  exact: (1 + t^alpha) * sin(pi*x) * sin(pi*y/2)

alpha: 0.5
sigma: alpha
gamma: [1.5, gamma_opt]
norm: l2
N: {from: 16, to: 128, factor: 2}
M: 128                          # intervals in each direction
keep: solution
