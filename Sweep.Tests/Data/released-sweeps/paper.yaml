# The 123 cells of the eight tables in Ren, Liao, Zhang and Zhang,
# "Sharp H1-norm error estimates of two time-stepping schemes for reaction-subdiffusion problems".
# The tables list the unweighted seminorm, and only Tables 5 to 8 use the initially graded mesh.

norm: h1
M: 20000

cases:
  - &l1
    label: Table 1
    problem: example1
    scheme: l1
    mesh: graded
    alpha: [0.1, 0.5, 0.9]
    sigma: 2 - alpha
    gamma: 1
    N: {from: 100, to: 1600, factor: 2}
  - {<<: *l1, label: Table 2, alpha: 0.5, sigma: 0.5, gamma: [1, 3, 3.75]}
  - {<<: *l1, label: Table 3, alpha: 0.5, sigma: 0.75, gamma: [1, 2, 2.5]}
  - {<<: *l1, label: Table 4, alpha: 0.5, sigma: 1.25, gamma: [1, 1.2, 1.8]}

  - label: Table 5
    problem: example2
    scheme: fraccn
    mesh: initially-graded
    alpha: [0.4, 0.6, 0.8]
    sigma: 1 + alpha
    gamma: 1
    N: {from: 128, to: 4096, factor: 2}
  - &fraccn
    label: Table 6
    problem: example2
    scheme: fraccn
    mesh: initially-graded
    alpha: 0.4
    sigma: 1.2
    gamma: [1, 5/3, 2]
    N: {from: 128, to: 2048, factor: 2}
  - {<<: *fraccn, label: Table 7, sigma: 0.8, gamma: [2, 2.5, 3]}
  - {<<: *fraccn, label: Table 8, sigma: 0.4, gamma: [2, 2.5, 5]}
