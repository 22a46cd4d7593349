"""Fits awkward rows by a random method, and holds the stored curve to what was promised."""

import random
import time

import numpy as np
from curves import structure
from harness import RemoteError, evaluate

# Refusals that name a conflict between the rows and the options.
FAIR_REFUSALS = ("cannot be met", "data is not", "is negative", "would enclose nothing", "no curve of this",
                 "conditions on its shape",
                 "too unevenly spaced")


def places(rng, count):
    kind = rng.integers(7)
    even = np.linspace(0, 1, count)
    x = [even, rng.random(count), np.exp(12 * even) / 1e5, np.where(even < 0.5, even / 10, even),
         np.round(even * count / 2) / count + rng.choice([1e-3, 1e-6]) * rng.random(count),
         np.cumsum(rng.lognormal(0, 2, count)), np.round(rng.random(count), 2)][kind]
    return np.sort(x) / np.max(x)


def values(rng, x):
    kind = rng.integers(8)
    y = [np.sin(7 * x), (x > rng.uniform(0.3, 0.7)) * 1.0, np.exp(12 * x) / 1e5, abs(x - 0.4), np.sqrt(x),
         (np.arange(len(x)) == len(x) // 3) * 1.0, np.round(3 * x), 1 / (1 + 400 * (x - 0.5) ** 2)][kind]
    return y + rng.choice([0, 0, 0.01, 0.2]) * rng.normal(size=len(x))


def options(choose, graph):
    method = choose.choice(["approximate"] * 4 + ["smooth"] * 3 + ["fair", "fair", "interpolate", "auto", "tension",
                                                                   "hermite", "monotone", "positive", "convex"])
    fit = {"method": method, "as": "graph" if graph else "path"}
    if method in ("approximate", "smooth", "fair", "interpolate"):
        fit["degree"] = choose.choice([1, 2, 3, 3, 3, 4, 5, 7])
    if method != "auto" and choose.random() < 0.2:
        fit["ends"] = "closed"
    elif method == "interpolate":
        fit["ends"] = choose.choice(["natural", "not-a-knot"])
    if method in ("approximate", "fair"):
        fit.update(choose.choice([{"segments": choose.choice([3, 5, 12, 40])}, {"tolerance": choose.choice([0.2, 0.02])}]))
    if method in ("approximate", "smooth"):
        fit["norm"] = choose.choice(["l2", "l2", "l1", "linf"])
        if graph and "ends" not in fit and choose.random() < 0.35:
            fit["shape"] = choose.choice(["positive", "increasing", "monotone", "convex", "concave"])
        elif "segments" in fit and choose.random() < 0.2:
            fit["rational"] = True
    return fit


def random_words_and_case(seed):
    choose = random.Random(seed)
    rng = np.random.default_rng(choose.getrandbits(32))
    x = places(rng, choose.choice([4, 6, 12, 12, 30, 60, 200]))
    y = values(rng, x)
    x = choose.choice([0, 0, 0, 1.7e9]) + x * choose.choice([1, 10, 3e5])
    fit = options(choose, graph=choose.random() < 0.8)
    return f"{seed}: {len(x)} rows, {fit}", (x, y, fit)


def dense_points(curve):
    knots = np.unique(curve["knots"])
    u = np.unique(np.clip(knots[:-1, None] + np.diff(knots)[:, None] * np.linspace(0, 1, 41), knots[0], knots[-1]))
    return u, evaluate(curve, u)


def bulge(x, y):
    """How far the values rise above their lower convex hull."""
    hull = []
    for point in zip(x - x[0], y):
        while len(hull) > 1 and ((hull[-1][1] - hull[-2][1]) * (point[0] - hull[-2][0]) >=
                                 (point[1] - hull[-2][1]) * (hull[-1][0] - hull[-2][0])):
            hull.pop()
        hull.append(point)
    return np.max(y - np.interp(x - x[0], *np.transpose(hull)))


def shape_defect(shape, x, y):
    fall, rise = np.max(np.maximum.accumulate(y) - y), np.max(y - np.minimum.accumulate(y))
    if shape in ("convex", "concave", "either"):
        return min(bulge(x, sign * y) for sign in {"convex": [1], "concave": [-1], "either": [1, -1]}[shape])
    return {"positive": -y.min(), "increasing": fall, "monotone": min(fall, rise)}.get(shape, 0)


def largest_error(curve, x, y, points):
    """Vertical for a graph; for a path, to the nearest of its dense points, less what lies between those."""
    if curve.get("graph"):
        inside = (x >= curve["knots"][0]) & (x <= curve["knots"][-1])
        return abs(evaluate(curve, x[inside])[:, 1] - y[inside]).max()
    gaps = np.linalg.norm(np.diff(points, axis=0), axis=1)
    room = np.maximum(np.r_[gaps, 0], np.r_[0, gaps])
    return max((np.linalg.norm(points - row, axis=1) - room).min() for row in zip(x, y))


def faults_of(curve, notes, x, y, fit):
    u, points = dense_points(curve)
    sizes = [max(np.ptp(column), 1e-9 * abs(column).max(), 1e-300) for column in (x, y)]
    swing = max(max(column.min() - own.min(), own.max() - column.max()) / size
                for column, own, size in list(zip((x, y), points.T, sizes))[bool(curve.get("graph")):])
    shape = fit.get("shape", {"convex": "either", "positive": "positive", "monotone": "monotone"}.get(fit["method"]))
    shaped = curve.get("graph") and "ends" not in fit
    defect = shape_defect(shape, u, points[:, 1]) / sizes[1] if shaped else 0
    miss = largest_error(curve, x, y, points) / fit["tolerance"] if "tolerance" in fit else 0
    return {"silent swing": swing > 0.6 and "swings far" not in notes and swing,
            "broken shape": defect > 1e-5 and defect,
            "missed tolerance": miss > 1.001 and "not met" not in notes and "up to rounding" not in notes and miss}


def judge(wire, x, y, fit):
    began = time.monotonic()
    try:
        answer = wire.call("fit", structure([x, y], **fit))
    except RemoteError as error:
        fair = error.code == "usage" or any(words in error.message for words in FAIR_REFUSALS)
        return {} if fair else {"refused": error.message}, {"refused": True}
    seconds, notes = time.monotonic() - began, " ".join(answer["warnings"])
    curves = [curve for curve in wire.call("get", answer["id"])["objects"] if curve["type"] == "nurbs"]
    faults = {kind: size for curve in curves for kind, size in faults_of(curve, notes, x, y, fit).items() if size}
    approximates = fit["method"] in ("approximate", "smooth") or "segments" in fit or "tolerance" in fit
    return faults, {"stiffened": "slight penalty" in notes,
                    "passed through the rows": "auto does" in notes and "would" in notes,
                    "interpolants that swing": "swings far" in notes and not approximates,
                    "approximations that swing": "swings far" in notes and approximates, "over a second": seconds > 1}
