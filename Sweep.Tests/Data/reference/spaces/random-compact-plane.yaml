problem:
  domain:
  - [0, 1.42]
  - [-0.92, 0.5]
  reaction: 0.69*cos(1.55*x + 0.92*y + 2.31)*(1 + t)
  exact: (0.65 + t^alpha)*cos(0.77*x + 1.94*y + 0.96) + t^2*cos(0.54*x + 0.74*y + 0.84)/2
  diffusivity: [0.94, 2.86]
alpha: 0.56
N: 6
scheme: [l1, cq-bdf2-corrected]
space: compact
M: [2, 9]
