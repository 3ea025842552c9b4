problem:
  domain: [0, 2*pi]
  T: 0.5
  diffusivity: exp(sin(x)*0.4)
  reaction: '-1'
  boundary: {left: periodic, right: periodic}
  exact: exp(-t)*cos(sin(x) - 2*0.4) + sin(x)
  derivatives:
  - {order: alpha, weight: 1 + t}
  - {order: 1, weight: 0.5}
scheme: cq-bdf2
space: differences
alpha: 0.25
gamma: 1
N: 16
M: 16
