# Seven schemes on one smooth solution and equal steps, laid out as most papers print their tables.
# report.html plots the error against the time taken.

problem:
  domain: [0, pi]
  diffusivity: exp(x/2)
  exact: (1 + t^4) * sin(x)

scheme: [l1, fraccn, l2, l1-2, cq-bdf1, cq-bdf2, cq-bdf2-corrected]
space: spectral         # takes the spatial error out of the table
alpha: 0.5
sigma: 4
N: {from: 256, to: 8192, factor: 2}     # solves of under a few milliseconds are timed badly
norm: l2
relative: true
table: {orders: finer, seconds: true}
