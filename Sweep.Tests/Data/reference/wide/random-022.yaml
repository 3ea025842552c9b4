problem:
  domain: [0, 2*pi]
  T: 1
  diffusivity: exp(sin(x)*0.4)
  reaction: '0'
  boundary: {left: periodic, right: periodic}
  exact: exp(-t)*cos(sin(x) - 2*0.4) + sin(x)
  derivatives:
  - {order: alpha + t/9, weight: 1}
  - {order: alpha/2, weight: 0.5}
scheme: l2
space: spectral
alpha: 0.8
gamma: 1
N: 17
M: 15
