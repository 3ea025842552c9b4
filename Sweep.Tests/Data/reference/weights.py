"""Prints weights.csv: the weights A of every scheme, from their definitions in 700-digit arithmetic. Needs mpmath."""
import itertools

import mpmath as mp

mp.mp.dps = 700

# The levels that the interpolant on step k passes through, at level n.
STENCILS = {
    "l1": lambda k, n: [k - 1, k],
    "fraccn": lambda k, n: [k - 1, k, k + 1] if k < n else [k - 1, k],
    "l2": lambda k, n: [k - 1, k, k + 1] if k < n else list(range(max(0, k - 2), k + 1)),
    "l1-2": lambda k, n: list(range(max(0, k - 2), k + 1)),
}


def value(formula, t):
    return mp.mpf(eval(formula, {"t": t, "sin": mp.sin}))


def interpolation(scheme, t, n, k, now, alpha):
    """The derivative at `now` of the interpolant of a unit jump between levels k - 1 and k."""
    total = 0
    for step in range(max(1, k - 1), min(n, k + 1) + 1):
        levels = STENCILS[scheme](step, n)
        slopes = [(int(b >= k) - int(a >= k)) / (t[b] - t[a]) for a, b in zip(levels, levels[1:])]
        bend = (slopes[-1] - slopes[0]) / (t[levels[-1]] - t[levels[0]])
        slope_now = slopes[0] + bend * (2 * now - t[levels[0]] - t[levels[1]])
        if alpha == 1:
            total += slope_now * (step == n)
            continue
        primitive = lambda d: slope_now * d ** (1 - alpha) / (1 - alpha) - 2 * bend * d ** (2 - alpha) / (2 - alpha)
        total += (primitive(now - t[step - 1]) - primitive(max(now - t[step], 0))) / mp.gamma(1 - alpha)
    return total


def quadrature(scheme, tau, m, alpha):
    """The coefficient of z^m in delta(z)^alpha / (1 - z), over tau^alpha."""
    with mp.workdps(40):
        euler = lambda j: (-1) ** j * mp.binomial(alpha - 1, j)
        if scheme == "cq-bdf1":
            return euler(m) / tau**alpha
        terms = (mp.binomial(alpha, j) / mp.mpf(-3) ** j * euler(m - j) for j in range(min(m, 90) + 1))
        return mp.fsum(terms) * (1.5 / tau) ** alpha


def weight(scheme, derivatives, gamma, steps, n, k):
    t = {j: (mp.mpf(j) / steps) ** gamma for j in [*range(max(0, k - 3), k + 3), n - 1, n]}
    terms = [term.split(":") for term in derivatives.split(";")]
    tau, nu = t[n] - t[n - 1], 0
    if scheme == "fraccn":
        nu = mp.findroot(lambda nu: value(terms[0][0], t[n] - nu * tau) / 2 - nu, 0.25)
    now = t[n] - nu * tau
    if scheme in STENCILS:
        return sum(value(q, now) * interpolation(scheme, t, n, k, now, value(a, now)) for a, q in terms)
    return sum(value(q, now) * quadrature(scheme, tau, n - k, value(a, now)) for a, q in terms)


# Each term is order:weight.
SINGLE = ["0.01:1", "0.5:1", "0.999:1", "1:1"]
SEVERAL = ["1:1;0.7:0.5+t;0.2:3"]
VARYING = ["(2+sin(5*t))/4:1+t"]
PAIRS = [(1, 1), (2, 1), (2, 2), (3, 2), (9, 1), (20, 3), (20, 19), (20, 20)]
CASES = [
    (["l1", "l2", "l1-2"], SINGLE + SEVERAL + VARYING, [1, 4, 60], 20, PAIRS),
    (["fraccn"], SINGLE + VARYING, [1, 4, 60], 20, PAIRS),
    (["cq-bdf1", "cq-bdf2"], SINGLE + SEVERAL, [1], 20000, PAIRS + [(20000, 1)]),
]

print("scheme,derivatives,gamma,N,n,k,A")
for schemes, derivatives, gammas, steps, pairs in CASES:
    for scheme, terms, gamma, (n, k) in itertools.product(schemes, derivatives, gammas, pairs):
        print(f"{scheme},{terms},{gamma},{steps},{n},{k},{float(weight(scheme, terms, gamma, steps, n, k)):.16e}")
