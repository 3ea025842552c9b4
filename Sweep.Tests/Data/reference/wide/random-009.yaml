problem:
  domain:
  - [0, 2*pi]
  - [0, 1]
  T: 1
  diffusivity: 1 + t
  reaction: '0'
  boundary:
    left: periodic
    right: periodic
    bottom: {type: robin, transfer: 2 + sin(x)*y/2}
    top: {type: robin, transfer: 1 + t}
  exact: (1 + t^1.5)*cos(sin(x) + 0.3)*exp(y/2)
  derivatives:
  - {order: alpha + t/9, weight: 1}
scheme: fraccn
space: differences
alpha: 0.25
gamma: 1
N: 10
M: 4
