problem:
  domain: [0, 2]
  reaction: 0.38*cos(1.13*x + 0.76)*(1 + t)
  exact: (0.7 + t^alpha)*cos(0.81*x + 2.26) + t^2*cos(1.45*x + 0.15)/2
  diffusivity: 1 + t^2
  nonlinear: u*(1 - u)
alpha: 0.57
N: 6
scheme: [fraccn, cq-bdf2-corrected]
space: compact
linearization: [none, newton, extrapolated, lagged]
M: [2, 17]
