# Finite elements on a Gmsh mesh: a plate with a hole, through which it loses heat.
# The table runs along M. Linear elements have order 1 in H¹, and quadratic ones order 2.
problem:
  domain: {file: plate.msh}
  diffusivity: [[2, 0.5], [0.5, 1]]
  boundary: {outer wall: dirichlet, hole: {type: robin, transfer: 2}}
  exact: (1 + t) * sin(2*x + y)
space: [p1, p2]
alpha: 0.5
N: 8
M: [1, 2, 4, 8]
keep: solution
