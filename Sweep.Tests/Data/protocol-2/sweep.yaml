cases:
  - label: plane
    problem:
      domain: [[0, 1], [0, 2]]
      diffusivity: 1 + x*y
      velocity: [y, -k]
      boundary: {left: neumann, right: {type: robin, transfer: 2}, bottom: periodic, top: periodic}
      exact: (1 + t^sigma) * exp(x) * sin(pi*y)
    scheme: [l2, l1-2]
    space: [differences, spectral]
  - label: terms
    problem:
      domain: [0, 1]
      derivatives: [{order: alpha}, {order: 0.2 + t/5, weight: 1 + t}]
      reaction: -x
      source: t
      initial: sin(pi*x)
      boundary: [0, t]
  - label: allen-cahn
    problem: {domain: [0, pi], nonlinear: u - u^3, exact: (1 + t^sigma) * sin(x)}
    linearization: [none, newton, extrapolated, lagged]
  - label: burgers
    problem: {domain: [0, 1], nonlinear: -u*u_x, exact: t^sigma * sin(pi*x)}
  - label: quadrature
    problem: {domain: [0, pi], initial: sin(x)}
    scheme: [cq-bdf1, cq-bdf2, cq-bdf2-corrected]
    gamma: 1
  - label: failed
    problem: {domain: [0, 1], diffusivity: 0.5 - x, source: t}
  - label: false root
    problem: {domain: [0, 1], nonlinear: -20*u/(u + 0.01), initial: 1, boundary: {left: 1, right: neumann}}
  - label: boundary jump
    problem: {domain: [0, 1], boundary: [1, 0]}
    scheme: cq-bdf2-corrected
    gamma: 1
parameters: {k: 2}
alpha: 0.5
sigma: 0.5
gamma: 2
N: [6, 12]
M: 6
keep: [errors, solution]
