# The order across γ: it rises as γσ up to gamma_opt = (2 − α)/σ, and then stays at 2 − α.
# report.html plots it, and shows a heat map over α and γ.

problem: example1
scheme: l1
alpha: [0.4, 0.6, 0.8]
sigma: 0.6
gamma: {from: 1, to: 3.5, step: 0.5}
N: [256, 512, 1024]
M: 4000
