problem: example1
mesh: initially-graded
alpha: [0.3, 0.5, 0.7]
sigma: 0.5
gamma: 1.3625
N: [200, 400, 800]
M: 20000
