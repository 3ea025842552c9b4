problem:
  domain: [-0.5, 1.25]
  T: 0.5
  diffusivity: '0.7'
  reaction: '-1'
  boundary:
    left: {type: robin, transfer: 1 + t}
    right: {type: robin, transfer: 2 + x*0.4/2}
  exact: t^alpha*exp(x*0.4/2) + t^2*x^2
  velocity: '0.8'
  nonlinear: -u*u_x/2
scheme: l2
linearization: lagged
space: differences
alpha: 0.8
gamma: 3
N: 10
M: 8
