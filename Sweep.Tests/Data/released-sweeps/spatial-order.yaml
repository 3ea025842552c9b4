# The order in space. Only M varies, so orders are taken along M.
# N is large enough for the time error not to show.

problem: example2
scheme: fraccn
alpha: [0.3, 0.7]
sigma: 1 + alpha
gamma: gamma_opt
N: 2000
M: {from: 8, to: 128, factor: 2}
