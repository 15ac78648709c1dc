"""Summaries of draws, with their Monte Carlo error."""

from typing import Any

import numpy as np

from sysqaly.inputs import FloatArray

_LEVELS = {"median": 0.5, "lower": 0.025, "upper": 0.975}


def summarise(draws: FloatArray, *, with_mean: bool = True) -> dict[str, Any]:
    """The mean, the median and the 95% interval, with the standard error of each.

    Quantiles are order statistics, so an infinite draw counts without spoiling the rest. Leave
    out the mean for a ratio, whose mean over draws means nothing.
    """
    count, ordered = len(draws), np.sort(draws)
    figures = {"mean": float(draws.mean())} if with_mean else {}
    errors = {"mean": float(draws.std() / np.sqrt(count))} if with_mean else {}
    for name, level in _LEVELS.items():
        spread = np.sqrt(level * (1 - level) / count)  # of the share of draws below the quantile
        ranks = np.ceil(count * np.array([level - spread, level, level + spread])).astype(int)
        below, figures[name], above = ordered[np.clip(ranks, 1, count) - 1].tolist()
        errors[name] = (above - below) / 2
    return figures | {"monte_carlo_error": errors}
