problem:
  domain:
  - [-0.5, 1.25]
  - [0, 1]
  T: 0.5
  diffusivity: exp(x*y)
  reaction: sin(t)*x
  boundary:
    left: neumann
    right: {type: robin, transfer: 2 + x*y/2}
    bottom: {type: robin, transfer: 2 + x*y/2}
    top: {type: robin, transfer: 1 + t}
  exact: t^alpha*exp(x*y/2) + t^2*x^2
  velocity: ['0.8', y - t]
  derivatives:
  - {order: alpha, weight: 1}
  - {order: alpha/2, weight: 0.5}
scheme: cq-bdf2-corrected
space: differences
alpha: 0.8
gamma: 1
N: 10
M: 3
