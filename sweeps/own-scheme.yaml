# Three schemes that are not built in, beside L1. `order` is the claim that --check tests.
# docs/own-schemes.md explains the keys.

problem:
  domain: [0, pi]
  exact: (1 + t^5) * sin(x)

scheme:
  - l1
  - name: l1-2-3        # by the levels that each step's cubic passes through
    stencil: [k-3, k-2, k-1, k]
    order: 4 - alpha
  - name: bdf3          # by its generating function
    generating: ((1-z) + (1-z)^2/2 + (1-z)^3/3)^alpha
    order: 3
  - name: l1-plus       # by the weight of u^k − u^(k−1): the mean of L1's over step n
    weight: >
      if(k < n, omega(3 - alpha, t(n) - t(k-1)) - omega(3 - alpha, t(n) - t(k))
      - omega(3 - alpha, t(n-1) - t(k-1)) + omega(3 - alpha, t(n-1) - t(k)),
      omega(3 - alpha, tau(n))) / (tau(n) * tau(k))
    offset: 1/2
    order: 2

space: spectral         # takes the spatial error out of the table
alpha: 0.5
sigma: 5
N: {from: 32, to: 256, factor: 2}
