"""Each family of distributions: its quantile function, and the ways to state its parameters."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from sysqaly.errors import InputError

Native = tuple[float, ...]


class Family(NamedTuple):
    """`forms` maps the names that may be given together to the family's native parameters."""

    quantile: Callable[..., Any]
    mean: Callable[..., float]
    forms: Mapping[tuple[str, ...], Callable[..., Native]]


def _beta_from_moments(mean: float, sd: float) -> Native:
    if not sd**2 < mean * (1 - mean):
        raise InputError(f"no beta distribution has a mean of {mean:g} and an sd of {sd:g}.")
    size = mean * (1 - mean) / sd**2 - 1
    return mean * size, (1 - mean) * size


def _lognormal_from_moments(mean: float, sd: float) -> Native:
    variance = math.log1p((sd / mean) ** 2)
    return math.log(mean) - variance / 2, math.sqrt(variance)


def _triangular_quantile(p: Any, low: float, mode: float, high: float) -> Any:
    rising = low + np.sqrt(p * (high - low) * (mode - low))
    falling = high - np.sqrt((1 - p) * (high - low) * (high - mode))
    return np.where(p * (high - low) < mode - low, rising, falling)


FAMILIES = {
    "beta": Family(
        lambda p, alpha, beta: special.betaincinv(alpha, beta, p),
        lambda alpha, beta: alpha / (alpha + beta),
        {("alpha", "beta"): lambda alpha, beta: (alpha, beta), ("mean", "sd"): _beta_from_moments},
    ),
    "gamma": Family(
        lambda p, shape, scale: scale * special.gammaincinv(shape, p),
        lambda shape, scale: shape * scale,
        {
            ("shape", "scale"): lambda shape, scale: (shape, scale),
            ("shape", "rate"): lambda shape, rate: (shape, 1 / rate),
            ("mean", "sd"): lambda mean, sd: ((mean / sd) ** 2, sd**2 / mean),
        },
    ),
    "lognormal": Family(
        lambda p, mean_log, sd_log: np.exp(mean_log + sd_log * special.ndtri(p)),
        lambda mean_log, sd_log: float(np.exp(mean_log + sd_log**2 / 2)),
        {
            ("mean_log", "sd_log"): lambda mean_log, sd_log: (mean_log, sd_log),
            ("median", "sd_log"): lambda median, sd_log: (math.log(median), sd_log),
            ("mean", "sd"): _lognormal_from_moments,
        },
    ),
    "normal": Family(
        lambda p, mean, sd: mean + sd * special.ndtri(p),
        lambda mean, sd: mean,
        {("mean", "sd"): lambda mean, sd: (mean, sd)},
    ),
    "triangular": Family(
        _triangular_quantile,
        lambda low, mode, high: (low + mode + high) / 3,
        {("low", "mode", "high"): lambda low, mode, high: (low, mode, high)},
    ),
    "uniform": Family(
        lambda p, low, high: low + p * (high - low),
        lambda low, high: (low + high) / 2,
        {
            ("low", "high"): lambda low, high: (low, high),
            ("mean", "sd"): lambda mean, sd: (mean - 3**0.5 * sd, mean + 3**0.5 * sd),
        },
    ),
}
