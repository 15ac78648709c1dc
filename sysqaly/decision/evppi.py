"""The expected value of partial perfect information, by regression (after Strong et al. 2014)."""

from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import BSpline

from sysqaly.decision.acceptability import acceptability
from sysqaly.decision.strategies import Strategies
from sysqaly.errors import InputError
from sysqaly.inputs import FloatArray
from sysqaly.inputs.ranges import ANY, check_range

_DRAWS_PER_TERM, _MOST_FITTED = 20, 200_000


def evppi(strategies: Strategies, parameters: ArrayLike, thresholds: ArrayLike) -> FloatArray:
    """Money per person at each threshold, for one parameter's draws or a group's rows of draws.

    Costs and effects are regressed on cubic splines of the parameters, with pairwise interactions
    in a group. EVPPI is the EVPI of the fitted values. Noise in the fit biases it slightly upward.

    Example:
        >>> x = np.linspace(-1, 1, 2001)
        >>> draws = Strategies("AB", costs=[0 * x, 0 * x], effects=[0 * x, x])
        >>> evppi(draws, x, thresholds=[100]).round()
        array([25.])
    """
    values = np.atleast_2d(check_range("A parameter", parameters, ANY))
    if values.ndim > 2 or values.shape[1] != strategies.draws:
        raise InputError(f"Each parameter needs a row of {strategies.draws:,} draws.")
    values = values[:, :_MOST_FITTED]
    count = values.shape[1]
    knots = int(np.clip(count**0.2 - 1, 1, 8))
    terms = [np.ones((count, 1)), *(_splines(row, knots) for row in values)]
    for one, other in combinations([_splines(row, 0) for row in values], 2):
        terms.append((one[:, :, None] * other[:, None, :]).reshape(count, -1))
    design = np.hstack(terms)
    if count < _DRAWS_PER_TERM * design.shape[1]:
        raise InputError(f"EVPPI needs at least {_DRAWS_PER_TERM * design.shape[1]:,} draws here.")
    extra = np.vstack(
        [each[:, :count] - each[0, :count] for each in (strategies.costs, strategies.effects)]
    )
    fit = np.linalg.lstsq(design.T @ design, design.T @ extra.T, rcond=1e-12)[0]
    return acceptability(
        Strategies(strategies.names, *np.split((design @ fit).T, 2)), thresholds
    ).evpi


def _splines(values: FloatArray, knots: int) -> FloatArray:
    """A cubic basis with knots at quantiles, less one column for the constant."""
    edges = np.unique(np.quantile(values, np.linspace(0, 1, knots + 2)))
    if len(edges) < 2:
        return np.empty((len(values), 0))
    return BSpline.design_matrix(values, np.pad(edges, 3, mode="edge"), 3).toarray()[:, 1:]
