"""A solver to start from: the L1 scheme on a graded mesh, with central differences. It needs NumPy and SciPy.

It solves the problem of own-program.yaml: D^alpha u - u_xx = f for 0 < x < pi and 0 < t <= 1, with u = 0 at both ends.

    subdiffusion run own-program.yaml solver=built-in,mine --solver 'mine=python3 l1_solver.py {alpha} {gamma} {N} {M}'
"""

import json
import math
import sys

import numpy as np
from scipy.linalg import solveh_banded


def exact(x, t, alpha):
    return (t**alpha + t**2) * np.sin(x)


def source(x, t, alpha):
    caputo = math.gamma(1 + alpha) + 2 * t ** (2 - alpha) / math.gamma(3 - alpha)
    return (caputo + t**alpha + t**2) * np.sin(x)


def l1_weights(t, n, alpha):
    """The weights of u^k - u^(k-1), for k = 1 to n, in the Caputo derivative at t_n."""
    tau = np.diff(t[: n + 1])
    since = t[n] - t[1:n]

    # (since + tau)^(1-alpha) - since^(1-alpha), in a form that keeps its digits where tau is tiny.
    earlier = since ** (1 - alpha) * np.expm1((1 - alpha) * np.log1p(tau[:-1] / since))
    return np.append(earlier, tau[-1] ** (1 - alpha)) / (tau * math.gamma(2 - alpha))


def solve(alpha, grading, N, M):
    """The largest errors over the time levels."""
    t = (np.arange(N + 1) / N) ** grading
    h = math.pi / M
    x = h * np.arange(1, M)

    u = exact(x, 0, alpha)
    increments = np.zeros((N, M - 1))
    l2, largest = np.zeros(N), np.zeros(N)
    for n in range(1, N + 1):
        weights = l1_weights(t, n, alpha)
        history = weights[:-1] @ increments[: n - 1]

        # The step's matrix is symmetric and tridiagonal: its upper diagonal, and then its diagonal.
        matrix = [np.full(M - 1, -1 / h**2), np.full(M - 1, weights[-1] + 2 / h**2)]
        new = solveh_banded(matrix, source(x, t[n], alpha) + weights[-1] * u - history)
        increments[n - 1] = new - u
        u = new

        error = u - exact(x, t[n], alpha)
        l2[n - 1] = math.sqrt(h * np.sum(error**2))
        largest[n - 1] = np.max(np.abs(error))
    return {"l2": l2.max(), "max": largest.max()}


if __name__ == "__main__":
    alpha, grading, N, M = sys.argv[1:]

    # The last line printed is the result. Anything may come before it.
    print(json.dumps(solve(float(alpha), float(grading), int(N), int(M))))
