# A constant source on an L-shaped domain. The solution is singular at the re-entrant corner,
# so the order along M in H¹ falls toward 2/3, whatever the degree of the elements.
problem:
  domain:
    vertices: [[-1, -1], [0, -1], [-1, 0], [0, 0], [1, 0], [-1, 1], [0, 1], [1, 1]]
    triangles: [[1, 2, 4], [1, 4, 3], [3, 4, 6], [4, 7, 6], [4, 5, 8], [4, 8, 7]]
  source: 1
space: [p1, p2]
alpha: 0.5
N: 8
M: [4, 8, 16, 32]
measure: final
keep: solution
