"""Draws the sweep files named random in spaces/. Their errors come from the oracle: sweep_oracle FILE.yaml > FILE.csv."""
import random
from pathlib import Path

import yaml

draw = random.Random(22)


def number(low, high):
    return round(draw.uniform(low, high), 2)


def wave(plane):
    return f"cos({number(0.5, 2)}*x" + (f" + {number(0.5, 2)}*y" if plane else "") + f" + {number(0, 3)})"


def robin():
    return {"type": "robin", "transfer": f"{number(1, 2)} + x*t/4"}


def problem(domain, plane=True, **terms):
    exact = f"({number(0.2, 1)} + t^alpha)*{wave(plane)} + t^2*{wave(plane)}/2"
    return {"domain": domain, "reaction": f"{number(-1, 1)}*{wave(plane)}*(1 + t)", "exact": exact} | terms


def tensor():
    mixed = f"{number(-0.4, 0.4)}*{wave(True)}"
    return [[f"{number(1, 2)} + t*{wave(True)}/4", mixed], [mixed, f"{number(1, 2)} + {wave(True)}/4"]]


def fan():
    """Five triangles round a vertex, of either orientation, with a notch."""
    rim = [(1, 0), (0.6, 0.9), (-0.5, 0.8), (-1, -0.1), (-0.4, -0.9), (0.5, -0.8)]
    vertices = [[0, 0]] + [[round(c + number(-0.15, 0.15), 2) for c in corner] for corner in rim]
    return {"vertices": vertices, "triangles": [draw.sample([1, k, k + 1], 3) for k in range(2, 7)]}


def box():
    return [[0, number(0.8, 1.5)], [number(-1, -0.3), 0.5]]


ELEMENTS, TREATMENTS = ["p1", "p2"], ["none", "newton", "extrapolated", "lagged"]
SWEEPS = {
    "line": (
        problem([-0.5, 1], False, diffusivity=f"2 + t*{wave(False)}", nonlinear="-u*u_x", boundary={"left": "neumann"}),
        dict(scheme="fraccn", space=ELEMENTS, linearization=TREATMENTS, gamma=2, M=7),
    ),
    "rectangle": (
        problem(box(), diffusivity=tensor(), velocity=[wave(True), "t"], nonlinear="sin(u) - u*u_y/2",
                boundary={"right": robin(), "bottom": "neumann"}),
        dict(scheme="l2", space=ELEMENTS, linearization=TREATMENTS[:3], gamma=2, M=3),
    ),
    "fan-robin": (
        problem(fan(), diffusivity=tensor(), boundary=robin()),
        dict(scheme=["l1", "cq-bdf2-corrected"], space=ELEMENTS, projection=["nodal", "l2"], M=2),
    ),
    "fan-dirichlet": (
        problem(fan(), diffusivity=[number(0.5, 1), f"2 + {wave(True)}"], nonlinear="u - u^3"),
        dict(scheme=["fraccn", "cq-bdf2-corrected"], space=ELEMENTS, projection="l2", M=3),
    ),
    "compact-line": (
        problem([0, 2], False, diffusivity="1 + t^2", nonlinear="u*(1 - u)"),
        dict(scheme=["fraccn", "cq-bdf2-corrected"], space="compact", linearization=TREATMENTS, M=[2, 17]),
    ),
    "compact-plane": (
        problem(box(), diffusivity=[number(0.2, 1), number(1, 3)]),
        dict(scheme=["l1", "cq-bdf2-corrected"], space="compact", M=[2, 9]),
    ),
}

for name, (posed, axes) in SWEEPS.items():
    sweep = {"problem": posed, "alpha": number(0.3, 0.9), "N": 6} | axes
    text = yaml.safe_dump(yaml.safe_load(repr(sweep)), sort_keys=False, default_flow_style=None, width=120)
    (Path(__file__).parent / "spaces" / f"random-{name}.yaml").write_text(text)
