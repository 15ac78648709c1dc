"""Grids, one-way ranges, roots, draws and Sobol indices, for any function of named arrays."""

from sysqaly.sensitivity.distributions import Distribution
from sysqaly.sensitivity.draws import Uncertainty
from sysqaly.sensitivity.function import Arrays, Function, Track, untracked
from sysqaly.sensitivity.grid import Grid, parse_values
from sysqaly.sensitivity.intervals import summarise
from sysqaly.sensitivity.one_way import roots, tornado
from sysqaly.sensitivity.sobol import sobol_indices

__all__ = [
    "Arrays",
    "Distribution",
    "Function",
    "Grid",
    "Track",
    "Uncertainty",
    "parse_values",
    "roots",
    "sobol_indices",
    "summarise",
    "tornado",
    "untracked",
]
