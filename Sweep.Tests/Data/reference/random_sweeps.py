"""Writes seeded random sweeps of the wider equation, each with wide_oracle.py's errors.

    random_sweeps.py FOLDER FIRST_SEED LAST_SEED
"""
import random
import sys
from pathlib import Path

import yaml

from wide_oracle import NORMS, SIDES, solve


def sweep_of(seed):
    pick, chance = (rng := random.Random(seed)).choice, lambda share: rng.random() < share
    plane, spectral = chance(0.6), chance(0.3)
    periodic = [chance(0.25) for _ in range(1 + plane)]

    # Formulas are written in X and Y, which stand for periodic functions where their direction is.
    x = "sin(x)" if periodic[0] else "x"
    y = ("cos(y)" if periodic[1] else "y") if plane else "0.4"
    formula = lambda *choices: pick(choices).replace("X", x).replace("Y", y)
    ends = [[0, "2*pi"] if wraps else pick([[0, 1], [-0.5, 1.25]]) for wraps in periodic]
    side = lambda: pick(["dirichlet", "neumann", {"type": "robin", "transfer": formula("2", "2 + X*Y/2", "1 + t")}])
    problem = {
        "domain": ends if plane else ends[0],
        "T": pick([0.5, 1]),
        "diffusivity": formula("0.7", "exp(X*Y)", "2 + X + t*Y/2", "1 + t"),
        "reaction": formula("0", "-1", "X - Y", "sin(t)*X"),
        "boundary": {name: "periodic" if wraps else side() for wraps, names in zip(periodic, SIDES) for name in names},
        "exact": formula("(1 + t^1.5)*cos(X + 0.3)*exp(Y/2)", "t^alpha*exp(X*Y/2) + t^2*X^2", "exp(-t)*cos(X - 2*Y) + X"),
    }
    if chance(0.5):
        velocity = [formula("0.8", "Y - t", "X*Y", "0") for _ in periodic]
        problem["velocity"] = velocity if plane else velocity[0]

    point = {"scheme": pick(["l1", "fraccn", "l2", "l1-2", "cq-bdf1", "cq-bdf2", "cq-bdf2-corrected"])}
    quadrature = point["scheme"].startswith("cq")
    if chance(0.5):
        problem["nonlinear"] = formula("u - u^3", "-u*u_x/2", "X*sin(u + t)", "-u*u_y/2 + u_x^2/9" if plane else "u_x^2/9")
        point["linearization"] = pick(["none", "newton", "extrapolated", "lagged"])
    if chance(0.5):
        first = {"order": "alpha" if quadrature else pick(["alpha", "alpha + t/9"]), "weight": pick([1, "1 + t"])}
        second = {"order": pick([0.1, "alpha/2"] + [1] * ("t^alpha" not in problem["exact"])), "weight": 0.5}
        problem["derivatives"] = [first] if point["scheme"] == "fraccn" else [first, second]

    point["space"] = "spectral" if spectral else "differences"
    point["alpha"] = pick([0.25, 0.5, 0.8])
    point["gamma"] = 1 if quadrature else pick([1, 2, 3])
    point["N"] = rng.randint(9, 19)
    point["M"] = rng.randint(2, 9 if plane else 20) | (spectral and any(periodic))
    return problem, point


if __name__ == "__main__":
    for seed in range(int(sys.argv[2]), int(sys.argv[3]) + 1):
        problem, point = sweep_of(seed)
        row = [*map(str, point.values()), *(f"{error:.10e}" for error in solve(problem, point))]
        stem = Path(sys.argv[1]) / f"random-{seed:03}"
        stem.with_suffix(".yaml").write_text(yaml.safe_dump({"problem": problem, **point}, sort_keys=False, default_flow_style=None))
        stem.with_suffix(".csv").write_text(f"{','.join([*point, *NORMS])}\n{','.join(row)}\n")
