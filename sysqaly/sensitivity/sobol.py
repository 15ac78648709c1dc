"""Sobol indices: the share of an output's variance that is owed to each parameter."""

from collections.abc import Callable

import numpy as np

from sysqaly.errors import InputError
from sysqaly.inputs import FloatArray
from sysqaly.sensitivity.draws import Uncertainty
from sysqaly.sensitivity.function import Arrays, Track, untracked


def sobol_indices(
    output: Callable[[Arrays], FloatArray],
    uncertainty: Uncertainty,
    count: int = 2**14,
    chunk: int = 16_384,
    track: Track = untracked,
) -> dict[str, dict[str, float]] | None:
    """First-order and total indices (Saltelli et al. 2010), or None if the output does not vary.

    `count`, a power of two, is the size of each of the scrambled Sobol samples.
    """
    from scipy import stats

    if any(uncertainty.correlations.values()):
        raise InputError("Sobol indices need independent parameters, and these are correlated.")
    parameters = uncertainty.parameters
    edges = np.cumsum([0, *(each.size for each in parameters.values())])
    points = stats.qmc.Sobol(2 * edges[-1], rng=uncertainty.seed).random(count)
    a, b = (
        {
            name: each.quantile(half[:, first:last] if each.size > 1 else half[:, first])
            for (name, each), first, last in zip(parameters.items(), edges, edges[1:], strict=False)
        }
        for half in np.split(np.maximum(points, 1e-12), 2, axis=1)
    )
    samples = [a, b, *(a | {name: b[name]} for name in parameters)]
    steps = [(sample, slice(at, at + chunk)) for sample in samples for at in range(0, count, chunk)]
    values = np.concatenate(
        [
            output({name: drawn[rows] for name, drawn in sample.items()})
            for sample, rows in track(steps, "Sobol indices")
        ]
    ).reshape(len(samples), 1, count)
    if np.ptp(values) <= 1e-12 * np.abs(values).max():
        return None
    if len(parameters) == 1:
        return {name: {"first": 1.0, "total": 1.0} for name in parameters}
    found = stats.sobol_indices(
        func={"f_A": values[0], "f_B": values[1], "f_AB": values[2:]}, n=count
    )
    return {
        name: {"first": float(first), "total": float(total)}
        for name, first, total in zip(parameters, found.first_order, found.total_order, strict=True)
    }
