problem:
  domain:
    vertices:
    - [0, 0]
    - [0.91, -0.14]
    - [0.61, 0.76]
    - [-0.37, 0.8]
    - [-0.99, -0.13]
    - [-0.35, -0.78]
    - [0.44, -0.84]
    triangles:
    - [3, 1, 2]
    - [4, 3, 1]
    - [1, 5, 4]
    - [5, 1, 6]
    - [6, 1, 7]
  reaction: -0.08*cos(1.77*x + 1.25*y + 1.57)*(1 + t)
  exact: (0.72 + t^alpha)*cos(0.8*x + 1.54*y + 0.16) + t^2*cos(1.12*x + 1.74*y + 2.76)/2
  diffusivity:
  - [1.17 + t*cos(1.32*x + 1.02*y + 0.98)/4, 0.01*cos(1.1*x + 0.64*y + 2.69)]
  - [0.01*cos(1.1*x + 0.64*y + 2.69), 1.36 + cos(0.79*x + 0.56*y + 1.61)/4]
  boundary: {type: robin, transfer: 1.8 + x*t/4}
alpha: 0.57
N: 6
scheme: [l1, cq-bdf2-corrected]
space: [p1, p2]
projection: [nodal, l2]
M: 2
