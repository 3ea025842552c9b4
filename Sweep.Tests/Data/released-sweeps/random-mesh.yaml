# A graded start and then random steps. A seed gives the same mesh on every machine.
# Each N draws its own steps, so the orders scatter about the predicted one.

problem: example2
scheme: fraccn
mesh: random
seed: [1, 2, 3]
alpha: 0.5
sigma: 0.8
gamma: gamma_opt
N: {from: 32, to: 512, factor: 2}
M: 20000
