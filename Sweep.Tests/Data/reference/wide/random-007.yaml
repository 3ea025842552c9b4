problem:
  domain:
  - [0, 1]
  - [0, 2*pi]
  T: 1
  diffusivity: '0.7'
  reaction: '-1'
  boundary: {left: dirichlet, right: neumann, bottom: periodic, top: periodic}
  exact: (1 + t^1.5)*cos(x + 0.3)*exp(cos(y)/2)
  velocity: ['0', '0.8']
scheme: cq-bdf2-corrected
space: spectral
alpha: 0.8
gamma: 1
N: 19
M: 3
