# A first sweep: the L1 scheme on a uniform mesh and on the optimally graded one.
# `subdiffusion plan FILE` checks a file, and `subdiffusion run FILE` solves it.

problem: example1       # u = t^σ/Γ(1+σ) · sin x; own-solution.yaml shows how to write your own
scheme: l1              # or fraccn, or both: [l1, fraccn]
alpha: 0.5              # the order of the time derivative
sigma: 0.5              # the solution behaves like t^σ near t = 0
gamma: [1, gamma_opt]   # the mesh is t_k = (k/N)^γ; gamma_opt gives the full order
N: {from: 64, to: 512, factor: 2}   # time steps
M: 2000                 # space intervals
