problem:
  domain: [0, 1]
  T: 0.5
  diffusivity: 2 + x + t*0.4/2
  reaction: sin(t)*x
  boundary:
    left: {type: robin, transfer: 2 + x*0.4/2}
    right: dirichlet
  exact: exp(-t)*cos(x - 2*0.4) + x
  velocity: '0'
  nonlinear: u_x^2/9
  derivatives:
  - {order: alpha + t/9, weight: 1 + t}
  - {order: 0.1, weight: 0.5}
scheme: l1
linearization: none
space: differences
alpha: 0.8
gamma: 3
N: 15
M: 13
