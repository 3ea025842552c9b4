# A program of your own as the solver, beside ours. `subdiffusion init l1_solver.py` writes one to start from,
# and `subdiffusion init l1_solver.m` the same for MATLAB and Octave.
#
#   subdiffusion run own-program.yaml solver=built-in,mine --solver 'mine=python3 l1_solver.py {alpha} {gamma} {N} {M}'
#
# A sweep file never holds a command. Without --solver, only the built-in solver runs.

problem:                # for the built-in solver and the predicted order; your program has its own copy
  domain: [0, pi]
  exact: (t^alpha + t^2) * sin(x)

alpha: [0.4, 0.7]
sigma: alpha
gamma: gamma_opt
N: {from: 32, to: 256, factor: 2}
M: 2000
norm: [l2, max]         # the program prints these, and the first is judged
