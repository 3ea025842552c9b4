# A distributed order: the derivatives of every order s from 0 to 1, each with the weight Γ(4 − s).
problem:
  domain: [0, pi]
  derivatives: {from: 0, to: 1, density: gamma(4 - s)}
  exact: t^3 * sin(x)
scheme: [l1, l2]
sigma: 3
N: [32, 64, 128, 256]
space: spectral
M: 20
