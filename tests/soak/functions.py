"""Holds the plot of an expression against mpmath, to a pixel of an 800x600 picture."""

import random
import time

import mpmath as mp
import numpy as np
from formulas import INFIX, STEPS, Unknown, exactly, parts_of, random_case, roughly, text
from harness import RemoteError
from scipy.interpolate import BSpline

WIDTH, HEIGHT = 800, 600
SCREENED, DRAWN, SUSPECTS = 4000, 30, 12
LARGEST = 1e298  # beyond this the manual leaves values out, with a note
GAMMAS = "gamma", "lgamma", "factorial"


class Picture:
    """A fitted graph and its function, both in the coordinates that the axes show."""

    def __init__(self, formula, domain, logx, logy, stored):
        self.formula, self.logx, self.logy = formula, logx, logy
        self.domain = np.log10(domain) if logx else np.array(domain, float)
        self.view = np.log10(stored["view"]["y"]) if logy else np.array(stored["view"]["y"])
        # A view may be only a few hundred doubles tall.
        rounding = 64 * np.spacing(max(*abs(self.view), float(logy)))
        self.pixel = np.ptp(self.domain) / WIDTH, max(np.ptp(self.view) / HEIGHT, rounding)
        self.reports = [piece["fit"] for piece in stored["objects"]]
        self.splines = [BSpline(piece["knots"], np.array(piece["points"])[:, 1], piece["degree"])
                        for piece in stored["objects"]]
        self.ends = np.array([(spline.t[0], spline.t[-1]) for spline in self.splines]).reshape(-1, 2)
        sketched = sorted({tuple(pair) for report in self.reports for pair in report.get("sketched", [])})
        self.sketched = np.log10(sketched) if logx and sketched else np.array(sketched)

    def piece_at(self, u):
        index = np.searchsorted(self.ends[:, 0], u, "right") - 1
        return np.where((index >= 0) & (u <= self.ends[index, 1]), index, -1) if self.splines else index

    def curve(self, u):
        values, pieces = np.full(len(u), np.nan), self.piece_at(u)
        for index in np.unique(pieces[pieces >= 0]):
            values[pieces == index] = self.splines[index](u[pieces == index])
        return values

    def rough_part(self, part, u):
        u = u.astype(np.longdouble)
        return roughly(part, 10 ** u if self.logx else u)

    def rough(self, u):
        y = self.rough_part(self.formula, u)
        return np.log10(y) if self.logy else y

    def true(self, u, digits):
        """NaN where there is no value."""
        with mp.workdps(digits):
            try:
                y = exactly(self.formula, mp.power(10, mp.mpf(u)) if self.logx else mp.mpf(u))
            except ArithmeticError:
                return mp.nan
            return y if not self.logy else mp.log10(y) if y > 0 else mp.nan

    def surely(self, u):
        """Raises Unknown where rounding decides the value at any precision, as in floor(x / x)."""
        values = [self.true(u, digits) for digits in (350, 401, 1000)]
        if not all(mp.isnan(y) and mp.isnan(values[0]) or abs(y - values[0]) <= 1e-30 * abs(y) + 1e-320 for y in values):
            raise Unknown
        return values[0]

    def clipped(self, y):
        return np.clip(np.asarray(y, float), *self.view)

    def agree(self, drawn, true):
        drawn, true = self.clipped(drawn), self.clipped(true)
        unseen = [np.isnan(y) | (y == self.view[0]) | (y == self.view[1]) for y in (drawn, true)]
        return (abs(drawn - true) <= self.pixel[1]) | (unseen[0] & unseen[1] & np.isnan(drawn - true))

    def is_named(self, u):
        return any(low <= u <= high for low, high in self.sketched)

    def is_on_a_spike(self, u):
        """Whether the curve leaves the view here, where a part of the formula has a pole too weak for samples."""
        ends = self.ends.ravel()[abs(self.ends.ravel() - u) < self.pixel[0] / 10]
        ends = ends[self.clipped(self.curve(ends)) != self.curve(ends)]
        near = (ends[:, None] + self.pixel[0] / 100 * np.linspace(-1, 1, 3001)).ravel()
        return any(np.any(~(abs(self.rough_part(part, near)) < 10)) for part in parts_of(self.formula))

    def is_wrong_at(self, u):
        """A steep curve is right if it is within a tenth of a pixel sideways."""
        drawn = self.curve(np.array([u]))[0]
        if self.is_named(u) or self.agree(drawn, float(self.true(u, 50))) or self.agree(drawn, float(self.surely(u))):
            return False
        if self.is_on_a_spike(u) or np.isnan(drawn) and abs(self.true(u, 50)) > LARGEST:
            return False
        beside = u + self.pixel[0] * np.linspace(-0.1, 0.1, 5)
        curve, true = self.clipped(self.curve(beside)), self.clipped([float(self.surely(v)) for v in beside])
        return not all(np.isnan(point[2]) and (np.isnan(others).any() or not np.isnan(point).all()) or
                       np.fmin.reduce(others) - self.pixel[1] <= point[2] <= np.fmax.reduce(others) + self.pixel[1]
                       for point, others in ((curve, true), (true, curve)))

    def is_false_at(self, u, index):
        drawn, bound = float(self.splines[index](u)), self.reports[index]["max_error"]
        return abs(self.true(u, 50) - drawn) > bound and abs(self.surely(u) - drawn) > bound

    def has_trouble_at(self, u):
        """Whether a part of the formula turns, steps, ends or has a pole four times within two pixels.
        With an argument beyond 1e15, extended precision cannot tell, and it is taken to."""
        for width in 2, 0.1:
            near = u + self.pixel[0] * width * np.sort(np.random.default_rng(0).uniform(-1, 1, 3000))
            for part in parts_of(self.formula):
                steps = np.nan_to_num(np.sign(np.diff(self.rough_part(part, near))), nan=2)
                if part[0] not in INFIX and np.nanmax(abs(self.rough_part(part[1], near)), initial=0) > 1e15:
                    return True
                poles = part[0] in GAMMAS and np.ptp(np.minimum(self.rough_part(part[1], near), 0))
                if max(np.count_nonzero(steps) * (part[0] in STEPS), np.count_nonzero(np.diff(steps)), poles) >= 4:
                    return True
        true = [float(self.true(v, 50)) for v in u + 2 * self.pixel[0] * np.linspace(-1, 1, 60)]
        turns = np.count_nonzero(np.diff(np.sign(np.nan_to_num(np.diff(true)))))
        return turns >= 8 or not np.isfinite(self.rough(near)).any()


def any_of(test, places):
    for u in places:
        try:
            if test(float(u)):
                return float(u)
        except (Unknown, mp.libmp.NoConvergence):
            pass
    return None


def wrong_place(picture, rng):
    """mpmath judges random places, and those where extended precision suspects a fault."""
    u = picture.domain[0] + np.ptp(picture.domain) * (np.arange(SCREENED) + rng.random(SCREENED)) / SCREENED
    spans = [(spline.t[:-1] + 0.437 * np.diff(spline.t))[np.diff(spline.t) > 1e-8 * np.ptp(picture.domain)]
             for spline in picture.splines]
    everywhere = np.concatenate([u, *spans])
    suspects = everywhere[~picture.agree(picture.curve(everywhere), picture.rough(everywhere))]
    for low, high in picture.sketched:
        suspects = suspects[(suspects < low) | (suspects > high)]
    return any_of(picture.is_wrong_at, [*rng.permutation(suspects)[:SUSPECTS], *rng.choice(u, DRAWN)])


def false_certificate(picture, rng):
    certified = [index for index, report in enumerate(picture.reports) if report["certified"]]
    for index in rng.permutation(certified)[:4]:
        spline = picture.splines[index]
        knots = np.unique(spline.t)
        u = np.concatenate([knots, (knots[:-1, None] + np.diff(knots)[:, None] * rng.random(6)).ravel()])
        worst = u[np.argsort(-np.nan_to_num(abs(spline(u) - picture.rough(u))))[:3]]
        place = any_of(lambda at: picture.is_false_at(at, index), [*worst, knots[0], knots[-1], *rng.choice(u, 2)])
        if place is not None:
            return place
    return None


def is_flattened(picture):
    """Whether the view is so tall that all of 4000 samples lie within a pixel, though they differ."""
    y = picture.rough(picture.domain[0] + np.ptp(picture.domain) * (np.arange(SCREENED) + 0.37) / SCREENED)
    y = np.sort(y[np.isfinite(y)])
    varied = len(y) > 100 and y[-1] - y[0] > 1e-9 * abs(y).max() > 1e-280
    return bool(picture.splines and varied and y[-1] - y[0] < picture.pixel[1])


def needless_sketch(picture, rng):
    for low, high in rng.permutation(picture.sketched)[:4]:
        inner = np.linspace(low + picture.pixel[0], high - picture.pixel[0], 5)
        if inner[0] < inner[-1] and any_of(lambda u: not picture.has_trouble_at(u), inner) is not None:
            return low, high
    return None


def judge(wire, formula, domain, logx, logy):
    """The faults of one plot, and what else is worth counting."""
    structure = {"logx": logx, "logy": logy, "objects": [{"type": "function", "expr": text(formula), "range": domain}]}
    began = time.monotonic()
    try:
        answer = wire.call("fit", structure)
        seconds, notes = time.monotonic() - began, " ".join(answer["warnings"])
        stored = wire.call("get", answer["id"])
        wire.call("remove", answer["id"])
    except RemoteError as error:
        if "on any stretch" not in error.message:
            return {"refused": error.message}, {}
        seconds, notes, stored = 0, error.message, {"objects": [], "view": {"y": [1e-298 if logy else -1e298, 1e298]}}
    picture, rng = Picture(formula, domain, logx, logy, stored), np.random.default_rng(1)
    repaired = any(report.get("repaired") for report in picture.reports)
    with np.errstate(all="ignore"):
        faults = {"wrong": None if "600 digits" in notes else wrong_place(picture, rng),
                  "false certificate": false_certificate(picture, rng),
                  "needless sketch": needless_sketch(picture, rng),
                  "silent sketch": True if len(picture.sketched) and "sketched" not in notes else None}
        flattened = is_flattened(picture)
    facts = {"flattened": flattened,
             "certified": bool(picture.reports) and all(report["certified"] for report in picture.reports),
             "sketched": len(picture.sketched) > 0, "repaired": repaired, "empty": not picture.reports,
             "beyond 600 digits": "600 digits" in notes, "over a second": seconds > 1}
    return {kind: where for kind, where in faults.items() if where is not None}, facts


def random_words_and_case(seed):
    formula, domain, logx, logy = case = random_case(random.Random(seed))
    return f"'{text(formula)}' x={domain[0]}..{domain[1]}{' --logx' * logx}{' --logy' * logy}", case
