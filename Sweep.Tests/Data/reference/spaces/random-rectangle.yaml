problem:
  domain:
  - [0, 1.47]
  - [-0.78, 0.5]
  reaction: 0.3*cos(0.71*x + 1.74*y + 2.0)*(1 + t)
  exact: (0.76 + t^alpha)*cos(1.42*x + 0.89*y + 2.87) + t^2*cos(0.97*x + 1.67*y + 2.86)/2
  diffusivity:
  - [1.71 + t*cos(0.57*x + 1.82*y + 1.77)/4, 0.08*cos(1.9*x + 1.53*y + 2.77)]
  - [0.08*cos(1.9*x + 1.53*y + 2.77), 1.31 + cos(0.79*x + 1.77*y + 1.75)/4]
  velocity: [cos(1.91*x + 1.66*y + 2.88), t]
  nonlinear: sin(u) - u*u_y/2
  boundary:
    right: {type: robin, transfer: 1.57 + x*t/4}
    bottom: neumann
alpha: 0.79
N: 6
scheme: l2
space: [p1, p2]
linearization: [none, newton, extrapolated]
gamma: 2
M: 3
