def take(given, names, default=None):
    """Removes an argument from those given, and returns its value."""
    values = [given.pop(name) for name in names if name in given]
    if len(values) > 1:
        raise TypeError(f"problem() has two values for {names[0]}")
    if not values and default is None:
        raise TypeError(f"problem() needs a value for {names[0]}")
    return np.float64(values[0] if values else default)


def refuse_others(given, idle):
    """A misspelt argument would otherwise leave its default in place."""
    for name in given:
        if name not in idle:
            raise TypeError(f"problem() has no argument {name}")


def require_equal(left, right, condition):
    if not abs(left - right) <= 1e-14:
        raise ValueError(f"these formulas hold only for {condition}; export again for other values")


def on_arrays(formula):
    """The formula on numbers or arrays, with a value for each of their elements."""

    def member(*variables):
        variables = [np.asarray(variable, dtype=float) for variable in variables]
        with np.errstate(all="ignore"):
            return formula(*variables) + np.zeros(np.broadcast(*variables).shape)

    return member


def restricted(formula, index, value):
    """The formula with one variable fixed. If the caller gives that one too, only its shape counts."""

    def member(*variables):
        variables = list(variables)
        if len(variables) < formula.__code__.co_argcount:
            variables.insert(index, value)
        variables[index] = np.full(np.shape(variables[index]), value)
        return on_arrays(formula)(*variables)

    return member


def choose(condition, then, otherwise):
    return np.where(condition, then, otherwise).astype(float)


def switched(switch, value):
    """A product that is 0 where the switch is, even if the value is not defined there."""
    return choose(switch, switch * value, 0)


def within(distance, radius):
    """Whether a point is so near a 0/0 that a series stands in for the formula."""
    return (0 <= distance) & (distance < radius)


def step(z):
    return (1 + np.sign(z)) / 2


def round_away(z):
    """Halves go away from 0, where NumPy takes them to the even number."""
    return np.trunc(z) + np.trunc(2 * (z - np.trunc(z)))


def power_derivative(n, z, p):
    """The n-th derivative of z^p."""
    return switched(np.prod(p - np.arange(n)), z ** (p - n))


def erfcx_derivative(n, z):
    """By y^(k+1) = 2 z y^(k) + 2 k y^(k-1): upward for small z, and as a continued fraction where that cancels."""
    upward, lower = special.erfcx(z), -2 / np.sqrt(np.pi)
    for k in range(n):
        upward, lower = 2 * z * upward + lower, 2 * (k + 1) * upward
    ratio, product = 0, 2 / np.sqrt(np.pi)
    for k in range(2 * n + 90, 0, -1):
        ratio = -2 * k / (2 * z - ratio)
        if k <= n:
            product = product * ratio
    return choose(z > 2, product / (2 * z - ratio), upward)


def drops_out(order, p):
    """Whether the Caputo derivative of t^p is 0."""
    return ((p == 0) & (order >= 0)) | ((p == 1) & (order > 1))


def caputo_power(order, p, t):
    """The Caputo derivative of t^p, for an order up to 2. A negative order gives the Riemann-Liouville integral."""
    ratio = special.gamma(1 + p) * special.rgamma(1 + p - order)
    ratio = choose(p < 160, ratio, special.poch(1 + p - order, order))
    return choose(drops_out(order, p), 0, choose(p < 0, np.nan, ratio * t ** (p - order)))


def caputo_mittag_leffler(order, a, b, rate, t):
    """The same for t^(b-1) E_{a,b}(rate t^a), term by term. The terms 1 and t may drop out, which shifts the series."""
    factor = choose(b < 1, np.nan, 1)
    for _ in range(2):
        shifts = drops_out(order, b - 1)
        factor, b = choose(shifts, factor * rate, factor), choose(shifts, b + a, b)
    return switched(factor, t ** (b - 1 - order) * mittag_leffler(a, b - order, rate * t**a))


def mittag_leffler(a, b, z):
    """E_{a,b}(z), the sum of z^k / Gamma(a k + b), for 0 < a <= 2, -10 <= b <= 100 and real z."""
    a, b, z = np.broadcast_arrays(a, b, np.asarray(z, dtype=float))
    value = np.full(z.shape, np.nan)
    known = (0 < a) & (a <= 2) & (-10 <= b) & (b <= 100)
    value[known & np.isinf(z)] = np.maximum(z[known & np.isinf(z)], 0)
    known = known & np.isfinite(z)
    for pair in np.unique(a[known] + 1j * b[known]):
        here = known & (a == pair.real) & (b == pair.imag)
        distinct, places = np.unique(z[here], return_inverse=True)
        value[here] = ml_values(pair.real, pair.imag, distinct)[places]
    return value


def ml_values(a, b, z):
    """For one a and b: the series where it converges soon and does not cancel, and elsewhere the Laplace inversion."""
    if a == 1 and b <= 1 and b == np.floor(b):
        return z ** (1 - b) * np.exp(z)
    k = np.arange(min(400, np.ceil((170 - b) / a)))
    coefficients = special.rgamma(a * k + b)
    value = np.polyval(coefficients[::-1], z)
    near = (z >= (-2 if b < 0 and a > 0.9 else -0.5)) & (z <= max(1, 4 * b) ** a / 2 + 0.25)
    near &= np.abs(coefficients[-1] * z ** k[-1]) <= 1e-18 * np.abs(value)
    # Far out the leading term is taken exactly, since it may vanish and leave only rounding.
    far = (z < -10) & (b < 2)
    value[far] = (ml_inversion(a, b - a, z[far]) - special.rgamma(b - a)) / z[far]
    value[~near & ~far] = ml_inversion(a, b, z[~near & ~far])
    return value


def ml_inversion(a, b, z):
    """An integral along a parabola that keeps clear of the poles s^a = z, and the residues of those outside it."""
    saddle = max(1, b)
    clearance = 0.3 / np.sqrt(max(1, b / 4))
    radius = np.abs(z) ** (1 / a)
    level = choose(z > 0, radius, radius * (1 + np.cos(np.pi / a)) / 2 if a > 1 else 0)
    distance = np.sqrt(level / saddle) - 1
    close = np.abs(distance) < clearance
    value = np.empty(z.shape)
    value[~close] = ml_parabola(a, b, saddle, clearance / 6, z[~close])
    value[close] = ml_parabola(a, b, saddle * ((1 - clearance) / (1 + clearance)) ** 2, clearance / 6, z[close])
    pole = radius * choose(z > 0, 1, np.sin(np.pi * (a - 2) / (2 * a)))
    phase = choose(z > 0, 0, radius * np.sin(np.pi / a) + np.pi * (1 - b) / a)
    size = choose(np.isinf(radius), radius, np.exp(pole + (1 - b) * np.log(radius)) / a)
    return value + choose(distance > -clearance, choose(z > 0, 1, 2) * size * np.cos(phase), 0)


def ml_parabola(a, b, mu, spacing, z):
    """The integral of e^s s^(a-b) / (s^a - z) / (2 pi i) along s = mu (1 + iv)^2, by the trapezoidal rule in v."""
    root = 1 + 1j * np.arange(0, np.sqrt(1 + (42 + 5 * max(0, -b)) / mu) + spacing, spacing)
    s = mu * root**2
    weights = 2 * mu * spacing / np.pi * np.exp(s + (a - b) * np.log(s)) * root
    weights[0] /= 2
    poles = special.expm1(a * np.log(s))
    blocks = np.array_split(z, 1 + z.size // 4096)
    return np.concatenate([(weights / (poles + (1 - block[:, None]))).real.sum(axis=1) for block in blocks])
