problem:
  domain: [-0.5, 1]
  reaction: -0.31*cos(1.83*x + 0.7)*(1 + t)
  exact: (0.22 + t^alpha)*cos(2.0*x + 0.55) + t^2*cos(0.68*x + 1.95)/2
  diffusivity: 2 + t*cos(1.94*x + 0.42)
  nonlinear: -u*u_x
  boundary: {left: neumann}
alpha: 0.43
N: 6
scheme: fraccn
space: [p1, p2]
linearization: [none, newton, extrapolated, lagged]
gamma: 2
M: 7
