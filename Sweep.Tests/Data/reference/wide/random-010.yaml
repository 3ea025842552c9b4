problem:
  domain:
  - [-0.5, 1.25]
  - [0, 2*pi]
  T: 1
  diffusivity: exp(x*cos(y))
  reaction: '0'
  boundary: {left: neumann, right: dirichlet, bottom: periodic, top: periodic}
  exact: (1 + t^1.5)*cos(x + 0.3)*exp(cos(y)/2)
  derivatives:
  - {order: alpha, weight: 1}
  - {order: 1, weight: 0.5}
scheme: cq-bdf2
space: differences
alpha: 0.5
gamma: 1
N: 15
M: 8
