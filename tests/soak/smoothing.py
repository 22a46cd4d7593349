"""Automatic smoothing of few noisy rows, against scipy's make_smoothing_spline."""

import random

import numpy as np
from curves import fit_one, spline
from scipy.interpolate import make_smoothing_spline


def random_words_and_case(seed):
    choose = random.Random(seed)
    rng = np.random.default_rng(choose.getrandbits(32))
    count, length, noise = choose.randint(15, 50), choose.choice([2 * np.pi, 10]), choose.choice([0.1, 0.2, 0.3])
    x = np.sort(rng.uniform(0, length, count))
    return f"{seed}: {count} rows on 0..{length:.3g}, noise {noise}", (x, np.sin(x) + rng.normal(0, noise, count))


def judge(wire, x, y):
    dense = np.linspace(x[0], x[-1], 400)
    try:
        theirs = make_smoothing_spline(x, y)
    except ValueError:
        return {}, {"too ill-conditioned for scipy": True}
    errors = [np.sqrt(np.mean((curve(dense) - np.sin(dense)) ** 2))
              for curve in (spline(fit_one(wire, [x, y], method="smooth")), theirs)]
    return {"twice scipy's error": errors} if errors[0] >= 2 * errors[1] else {}, {"errors": errors}


def judge_all(results):
    errors = np.array([facts["errors"] for _, _, facts in results if "errors" in facts])
    ours, theirs = errors.mean(axis=0)
    print(f"mean error {ours:.4f} against scipy's {theirs:.4f}; at worst {np.max(errors[:, 0] / errors[:, 1]):.2f} times")
    return ours <= theirs
