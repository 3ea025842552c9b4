problem: [example2, {domain: [0, 1], diffusivity: k - x, source: t}]
parameters: {k: [0.5, 2]}
scheme: fraccn
mesh: random
alpha: 0.5
sigma: 0.75
gamma: 2
N: [6, 12]
M: 6
diagnostics: true
keep: [errors, solution]
