problem:
  domain:
    vertices:
    - [0, 0]
    - [1.03, 0.15]
    - [0.67, 0.89]
    - [-0.43, 0.84]
    - [-1.04, -0.01]
    - [-0.3, -0.87]
    - [0.63, -0.94]
    triangles:
    - [3, 2, 1]
    - [3, 1, 4]
    - [5, 4, 1]
    - [1, 6, 5]
    - [1, 6, 7]
  reaction: 0.05*cos(0.77*x + 0.86*y + 2.52)*(1 + t)
  exact: (0.22 + t^alpha)*cos(1.63*x + 1.37*y + 1.86) + t^2*cos(1.1*x + 0.68*y + 2.72)/2
  diffusivity: [1.0, 2 + cos(1.3*x + 1.23*y + 0.2)]
  nonlinear: u - u^3
alpha: 0.7
N: 6
scheme: [fraccn, cq-bdf2-corrected]
space: [p1, p2]
projection: l2
M: 3
