problem:
  domain:
  - [0, 1]
  - [0, 2*pi]
  T: 0.5
  diffusivity: 1 + t
  reaction: x - cos(y)
  boundary:
    left: dirichlet
    right: {type: robin, transfer: 1 + t}
    bottom: periodic
    top: periodic
  exact: t^alpha*exp(x*cos(y)/2) + t^2*x^2
  velocity: [cos(y) - t, '0.8']
  nonlinear: u - u^3
scheme: l2
linearization: extrapolated
space: spectral
alpha: 0.25
gamma: 1
N: 13
M: 7
