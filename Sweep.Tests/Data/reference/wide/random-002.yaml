problem:
  domain: [0, 2*pi]
  T: 0.5
  diffusivity: 2 + sin(x) + t*0.4/2
  reaction: '-1'
  boundary: {left: periodic, right: periodic}
  exact: exp(-t)*cos(sin(x) - 2*0.4) + sin(x)
  nonlinear: -u*u_x/2
scheme: cq-bdf2-corrected
linearization: none
space: differences
alpha: 0.25
gamma: 1
N: 15
M: 14
