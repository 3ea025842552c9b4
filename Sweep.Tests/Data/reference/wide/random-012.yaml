problem:
  domain:
  - [0, 1]
  - [0, 2*pi]
  T: 1
  diffusivity: 1 + t
  reaction: x - cos(y)
  boundary:
    left: neumann
    right: {type: robin, transfer: 1 + t}
    bottom: periodic
    top: periodic
  exact: (1 + t^1.5)*cos(x + 0.3)*exp(cos(y)/2)
scheme: cq-bdf2
space: differences
alpha: 0.5
gamma: 1
N: 11
M: 7
