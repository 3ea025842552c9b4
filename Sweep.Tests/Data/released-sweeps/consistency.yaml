# The paper's point as a measurement. For v = t^σ/Γ(1+σ), the global consistency error Σ P|Υ|
# has order min(γσ, 2 − α). The classical (Σ P|Υ|²)^½ has only min(γ(σ − α/2), 2 − α).

problem: example1
scheme: l1
alpha: 0.5
sigma: 0.5
gamma: [2, gamma_opt]
N: {from: 64, to: 1024, factor: 2}
M: 4000
diagnostics: true
