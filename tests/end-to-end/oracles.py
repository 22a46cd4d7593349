"""Approximation problems solved by scipy, to hold splineplot's against."""

import numpy as np
from curves import structure
from harness import evaluate
from scipy import sparse
from scipy.interpolate import BSpline
from scipy.optimize import linprog


def fit(wire, columns, **options):
    """The one curve that is fitted to a map of columns, with the fit's warnings added to it."""
    answer = wire.call("fit", structure(columns, **options))
    [curve] = wire.call("get", answer["id"])["objects"]
    return {**curve, "warnings": answer["warnings"]}


def height(curve, x):
    return evaluate(curve, x)[..., 1]


def basis(curve, u):
    return BSpline.design_matrix(u, np.array(curve["knots"]), curve["degree"])


def error(residuals, norm, weights=1):
    sizes = np.abs(residuals)
    return {"l1": np.sum(weights * sizes), "l2": np.sum(weights * sizes**2), "linf": np.max(weights * sizes)}[norm]


def least_error(design, values, norm, weights=None, positive=None):
    """The least L1 or Linf error, by HiGHS, where `positive` times the points may not be negative."""
    rows, columns = design.shape
    weights = np.ones(rows) if weights is None else weights
    design, values = sparse.diags(weights) @ design, weights * values
    bound = sparse.identity(rows) if norm == "l1" else sparse.csr_matrix(np.ones((rows, 1)))
    blocks = [[design, -bound], [-design, -bound]] + ([] if positive is None else [[-sparse.csr_matrix(positive), None]])
    matrix = sparse.bmat(blocks)
    sides = np.r_[values, -values, np.zeros(matrix.shape[0] - 2 * rows)]
    solution = linprog(np.r_[np.zeros(columns), np.ones(bound.shape[1])], matrix, sides, bounds=(None, None))
    assert solution.success
    return solution.fun
