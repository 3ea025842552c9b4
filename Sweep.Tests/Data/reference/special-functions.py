"""Writes special-functions.csv: a formula in x, how often it is differentiated, x, and the value. Needs mpmath."""
import random

import mpmath as mp

mp.mp.dps = 60


def mittag_leffler(alpha, beta, z):
    alpha, beta, z = mp.mpf(alpha), mp.mpf(beta), mp.mpf(z)
    radius = abs(z) ** (1 / alpha)
    if radius < 260:
        with mp.workdps(mp.mp.dps + int(radius)):
            terms = int((3 * radius + 150) / alpha)
            return mp.fsum(z**k * mp.rgamma(alpha * k + beta) for k in range(terms))

    # Far out on the negative axis: the asymptotic series, and the two poles of an order above 1.
    value = -mp.fsum(z**-k * mp.rgamma(beta - alpha * k) for k in range(1, int(200 / alpha)))
    if alpha > 1:
        pole = radius * mp.expjpi(1 / alpha)
        value += 2 * (mp.exp(pole) * pole ** (1 - beta)).real / alpha
    return value


def write(formula, function, derivatives, x):
    print(formula, derivatives, repr(x), mp.nstr(mp.diff(function, mp.mpf(x), derivatives), 18), sep=";")


print("formula;derivatives;x;value")
for x in [-20, -3, -0.5, 0, 0.3, 1.9, 2.1, 3.9, 4.1, 10, 31.2, 1e4, 1e9]:
    for n in range(3):
        write("erfcx(x)", lambda z: mp.exp(z * z) * mp.erfc(z), n, x)
for x in [-2.5, 0.1, 4, 40]:
    for n in range(4):
        write("gamma(x)", mp.gamma, n, x)

random.seed(2)
for alpha in [0.6, 1, 1.000001, 1.3, 1.5, 1.8, 1.999, 2]:
    for beta in [1, alpha, 2, -1.5, 0.4, 3.5, 12, 80]:
        radii = [random.uniform(0.3, 3), random.uniform(3, 60), 10 ** random.uniform(2.5, 4)]
        arguments = [-(r**alpha) for r in radii] + [(max(2, beta) * random.uniform(0.4, 2)) ** alpha]
        for z in arguments:
            formula = f"mittag_leffler({alpha}, {beta}, x)"
            write(formula, lambda z: mittag_leffler(alpha, beta, z), 0, float(f"{z:.5g}"))
    write(f"mittag_leffler({alpha}, 1.2, x)", lambda z: mittag_leffler(alpha, 1.2, z), 2, -1.7)
