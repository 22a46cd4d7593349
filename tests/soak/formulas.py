"""Random expressions as trees, with their text and their values by mpmath and by numpy."""

import operator
from fractions import Fraction

import mpmath as mp
import numpy as np
from scipy import special


class Unknown(Exception):
    """The value is beyond what mpmath works out in good time."""


def bounded(function, limit):
    def guarded(*arguments):
        if abs(arguments[-1]) > limit:
            raise Unknown
        return function(*arguments)
    return guarded


def in_doubles(function):
    return lambda *values: function(*(np.asarray(value, float) for value in values)).astype(np.longdouble)


def power(a, b):
    if a != 0 and abs(b * mp.log(abs(a))) > 1e30:
        raise Unknown
    return mp.power(a, b)


def truth(compare):
    return (lambda a, b: mp.mpf(compare(a, b)),
            lambda a, b: np.where(np.isnan(a - b), np.nan, compare(a, b)))


def trunc(a):
    return mp.sign(a) * mp.floor(abs(a))


def log_gamma(a):
    return mp.re(mp.loggamma(a))


def wave(function):
    return bounded(function, mp.mpf(10) ** 300)


def growth(function):
    return bounded(function, 1e30)


# name: (by mpmath, by numpy)
UNARY = {
    "sin": (wave(mp.sin), np.sin), "cos": (wave(mp.cos), np.cos), "tan": (wave(mp.tan), np.tan),
    "sec": (wave(mp.sec), lambda a: 1 / np.cos(a)), "csc": (wave(mp.csc), lambda a: 1 / np.sin(a)),
    "cot": (wave(mp.cot), lambda a: 1 / np.tan(a)),
    "sinc": (wave(mp.sinc), lambda a: np.where(a == 0, 1, np.sin(a) / a)),
    "asin": (mp.asin, np.arcsin), "acos": (mp.acos, np.arccos), "atan": (mp.atan, np.arctan),
    "asec": (lambda a: mp.acos(1 / a), lambda a: np.arccos(1 / a)),
    "acsc": (lambda a: mp.asin(1 / a), lambda a: np.arcsin(1 / a)),
    "acot": (lambda a: mp.pi / 2 - mp.atan(a), lambda a: np.arctan2(1, a)),
    "sinh": (growth(mp.sinh), np.sinh), "cosh": (growth(mp.cosh), np.cosh), "tanh": (growth(mp.tanh), np.tanh),
    "sech": (growth(mp.sech), lambda a: 1 / np.cosh(a)), "csch": (growth(mp.csch), lambda a: 1 / np.sinh(a)),
    "coth": (growth(mp.coth), lambda a: 1 / np.tanh(a)),
    "asinh": (mp.asinh, np.arcsinh), "acosh": (mp.acosh, np.arccosh), "atanh": (mp.atanh, np.arctanh),
    "asech": (lambda a: mp.acosh(1 / a), lambda a: np.arccosh(1 / a)),
    "acsch": (lambda a: mp.asinh(1 / a), lambda a: np.arcsinh(1 / a)),
    "acoth": (lambda a: mp.atanh(1 / a), lambda a: np.arctanh(1 / a)),
    "exp": (growth(mp.exp), np.exp), "expm1": (growth(mp.expm1), np.expm1),
    "exp2": (lambda a: power(2, a), np.exp2),
    "log": (mp.log, np.log), "log10": (mp.log10, np.log10), "log2": (lambda a: mp.log(a, 2), np.log2),
    "log1p": (lambda a: mp.log1p(a) if a > -1 else mp.nan, np.log1p),
    "sqrt": (mp.sqrt, np.sqrt), "cbrt": (lambda a: mp.sign(a) * mp.cbrt(abs(a)), np.cbrt),
    "erf": (bounded(mp.erf, 1e9), in_doubles(special.erf)), "erfc": (bounded(mp.erfc, 1e9), in_doubles(special.erfc)),
    "norm": (bounded(mp.ncdf, 1e9), in_doubles(special.ndtr)),
    "gamma": (growth(mp.gamma), in_doubles(special.gamma)), "lgamma": (growth(log_gamma), in_doubles(special.gammaln)),
    "factorial": (growth(mp.factorial), in_doubles(lambda a: special.gamma(a + 1))),
    "j0": (growth(mp.j0), in_doubles(special.j0)), "j1": (growth(mp.j1), in_doubles(special.j1)),
    "y0": (growth(lambda a: mp.bessely(0, a) if a > 0 else mp.nan), in_doubles(special.y0)),
    "radians": (mp.radians, np.radians), "abs": (abs, np.abs),
}
STEPS = {
    "sign": (mp.sign, np.sign), "floor": (mp.floor, np.floor), "ceil": (mp.ceil, np.ceil),
    "heaviside": (lambda a: (1 + mp.sign(a)) / 2, lambda a: (1 + np.sign(a)) / 2),
    "round": (lambda a: mp.sign(a) * mp.floor(abs(a) + 0.5), lambda a: np.sign(a) * np.floor(abs(a) + 0.5)),
    "trunc": (trunc, np.trunc), "frac": (lambda a: a - trunc(a), lambda a: a - np.trunc(a)),
}
INFIX = {
    "+": (operator.add,) * 2, "-": (operator.sub,) * 2, "*": (operator.mul,) * 2, "/": (operator.truediv,) * 2,
    "^": (power, lambda a, b: np.where(np.isnan(a + b), np.nan, a ** b)),
    "<": truth(operator.lt), ">": truth(operator.gt), "<=": truth(operator.le), ">=": truth(operator.ge),
}
BINARY = {
    "min": (min, np.minimum), "max": (max, np.maximum), "atan2": (mp.atan2, np.arctan2), "hypot": (mp.hypot, np.hypot),
    "mod": (lambda a, b: a - b * mp.floor(a / b), np.mod), "fmod": (lambda a, b: a - b * trunc(a / b), np.fmod),
    "besselj": (growth(mp.besselj), in_doubles(special.jv)),
}
FUNCTIONS = {**UNARY, **STEPS, **INFIX, **BINARY}
COMMON = ["sin", "cos", "tan", "exp", "log", "sqrt", "abs", "atan", "tanh", "gamma"]


def text(tree):
    if isinstance(tree, str):
        return f"({tree})" if tree.startswith("-") else tree
    name, *parts = tree[0], *map(text, tree[1:])
    return f"({parts[0]}{name}{parts[1]})" if name in INFIX else f"{name}({','.join(parts)})"


def parts_of(tree):
    return [] if isinstance(tree, str) else [tree] + [part for operand in tree[1:] for part in parts_of(operand)]


def exactly(tree, x):
    """The value at mpmath's present precision. Raises ArithmeticError where it is not real."""
    if isinstance(tree, str):
        if tree in ("x", "pi"):
            return x if tree == "x" else +mp.pi
        number = Fraction(tree)
        return mp.mpf(number.numerator) / number.denominator
    if tree[0] == "piecewise":
        return exactly(tree[2] if exactly(tree[1], x) != 0 else tree[3], x)
    try:
        value = FUNCTIONS[tree[0]][0](*(exactly(part, x) for part in tree[1:]))
    except ValueError as pole:
        raise ArithmeticError from pole
    if isinstance(value, mp.mpc) or not mp.isfinite(value):
        raise ArithmeticError
    return value


def roughly(tree, x):
    """Values in extended precision, which only tell where to look."""
    if isinstance(tree, str):
        return x if tree == "x" else np.full_like(x, np.arctan2(np.longdouble(0), -1) if tree == "pi"
                                                  else np.longdouble(tree))
    parts = [roughly(part, x) for part in tree[1:]]
    if tree[0] == "piecewise":
        return np.where(np.isnan(parts[0]), np.nan, np.where(parts[0] != 0, parts[1], parts[2]))
    return np.asarray(FUNCTIONS[tree[0]][1](*parts), np.longdouble)


def constant(rng):
    kind = rng.random()
    if kind < 0.5:
        return str(rng.randint(1, 7))
    if kind < 0.85:
        return f"{rng.uniform(0.1, 5):.{rng.randint(1, 3)}f}"
    return "pi" if kind < 0.92 else f"{rng.randint(1, 9)}e{rng.choice([-30, -12, -6, -3, -2, 2, 3, 6, 12, 30])}"


def argument(rng):
    kind = rng.random()
    scaled = ("*", rng.choice(["", "", "-"]) + str(rng.choice([2, 3, 3, 5, 7, 0.1, 0.3, 1.7])), "x")
    if kind < 0.35:
        return "x"
    if kind < 0.5:
        return scaled
    return (rng.choice("+-"), scaled if kind < 0.85 else "x", constant(rng))


def hard_for_doubles(rng, a):
    """Forms that overflow, underflow or cancel on the way to a modest value."""
    big, n = ("*", rng.choice(["30", "200", "1000"]), a), rng.choice(["150", "400"])
    return rng.choice([
        ("/", ("-", "1", ("cos", a)), ("^", a, "2")), ("/", ("-", a, ("sin", a)), ("^", a, "3")),
        ("/", ("-", ("exp", a), "1"), a), ("-", ("sqrt", ("+", ("^", a, "2"), "1")), a),
        ("^", ("+", "1", ("/", "1", a)), a), ("log", ("+", "1", ("exp", big))),
        ("/", ("exp", big), ("+", "1", ("exp", big))), ("/", ("sinh", big), ("cosh", big)),
        ("*", ("exp", ("^", big, "2")), ("erfc", ("abs", big))), ("-", ("+", a, "1e15"), "1e15"),
        ("/", ("gamma", ("+", ("abs", a), n)), ("gamma", ("+", ("abs", a), n + ".5"))),
        ("*", ("exp", ("-", "0", ("^", a, "2"))), ("tan", a)), ("-", "1", ("tanh", a))])


def tree(rng, depth):
    if depth == 0:
        return argument(rng)
    a, b = tree(rng, depth - 1), tree(rng, rng.randrange(depth))
    comparison = (rng.choice(["<", ">", "<=", ">="]), b, constant(rng))
    forms = [
        (5, (rng.choice(COMMON), a)), (4, (rng.choice(list(UNARY)), a)), (3, (rng.choice(list(STEPS)), a)),
        (6, (rng.choice("+-*/"), a, b)), (2, (rng.choice("+-*/"), constant(rng), a)),
        (2, ("^", a, rng.choice(["2", "2", "3", "5", "-1", "-2", "0.5", "1.5", "0.3", "-0.25"]))),
        (0.5, ("^", ("abs", a), b)), (1, (rng.choice(["min", "max", "atan2", "hypot"]), a, b)),
        (1, (rng.choice(["mod", "fmod"]), a, constant(rng))), (1, ("*", comparison, a)),
        (1, ("piecewise", comparison, a, tree(rng, 0))), (0.2, ("besselj", str(rng.randint(2, 9)), a)),
        (1, hard_for_doubles(rng, b))]
    return rng.choices([form for _, form in forms], [weight for weight, _ in forms])[0]


def random_case(rng):
    """A tree, its range, and which axes are logarithmic."""
    formula = tree(rng, rng.choice([1, 1, 2, 2, 2, 3]))
    logx, logy = rng.random() < 0.12, rng.random() < 0.12
    if logx:
        return formula, rng.choice([(0.1, 10), (1e-3, 100), (1e-10, 1), (1, 1e3), (0.01, 5)]), logx, logy
    low = round(rng.uniform(-6, 2), rng.randint(0, 2))
    ranges = [(-10, 10), (-1, 1), (0, 5), (-3, 3), (low, round(low + rng.uniform(1, 9), 1)), (0, 1), (0, 40)]
    return formula, rng.choice(ranges), logx, logy
