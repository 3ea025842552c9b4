"""Writes the sweep files methods/random-time-*.yaml: waves, distributed orders and memory terms, in every space."""
import pathlib
import random

SPACES = ["differences", "spectral", "p1", "p2", "compact"]


def sweep(seed):
    draw = random.Random(seed)

    def number(low, high):
        return round(draw.uniform(low, high), 2)

    kind, space = ["wave", "distributed", "memory"][seed % 3], SPACES[seed % 5]
    plane = seed % 4 == 3
    schemes = "[l1, fraccn]" if kind == "memory" else "[l1, l2]"
    alpha = number(0.2, 0.9)
    problem = {"domain": "[[0, 1], [0, 0.8]]" if plane else f"[0, {number(0.8, 2)}]"}
    if kind == "wave":
        alpha = number(1.1, 2)
        problem["derivatives"] = f"[{{order: alpha, weight: {number(0.5, 2)}}}, {{order: {number(0.1, 1)}, weight: 1 + t}}]"
    if kind == "distributed":
        problem["derivatives"] = f"[{{from: {number(0, 0.2)}, to: {number(0.5, 1)}, density: {number(0.5, 2)} + s*t}}]"
    if kind == "memory" or seed % 2:
        weight = draw.choice(["-0.7", "2 + t", "exp(x) - t"])
        problem["memory"] = f"[{{order: {number(0.1, 1)}, weight: {weight}}}, {{order: {number(1, 2)}, weight: 1 + x}}]"
    if space != "compact":
        problem["diffusivity"] = f"1 + {number(0, 1)}*x"
        problem["velocity"] = "[y, 0.5]" if plane else number(-1, 1)
        problem["boundary"] = draw.choice(["dirichlet", "{left: neumann}", "{right: {type: robin, transfer: 2}}"])
    problem["reaction"] = f"{number(-1, 1)}*x"
    if seed % 4 < 2:
        problem["nonlinear"] = "sin(u)"
    problem["exact"] = f"(1 + t/2 + t^{number(1.5, 3)}) * cos(x{' - y' if plane else ''})"
    lines = [f"  {key}: {value}" for key, value in problem.items()]
    order = f"alpha: {alpha}\n" if kind != "distributed" else ""
    size = 3 if plane else 7
    return "problem:\n" + "\n".join(lines) + f"\nscheme: {schemes}\nspace: {space}\n{order}gamma: {number(1, 3):g}\nN: 36\nM: {size}\n"


for seed in range(15):
    (pathlib.Path(__file__).parent / f"methods/random-time-{seed}.yaml").write_text(sweep(seed))
