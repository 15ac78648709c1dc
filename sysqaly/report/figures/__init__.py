"""The report's figures. Each takes results and an optional matplotlib Axes, and returns the Axes.

Example:
    >>> import sysqaly
    >>> results = sysqaly.run(sysqaly.load_study("uk-2022"))
    >>> sysqaly.figures.parts_by_age(results).get_ylabel()
    'Attributable QALYs (thousands)'
"""

from sysqaly.report.figures.comparators import ladder, marginal_cost
from sysqaly.report.figures.countries import cost_against_gdp, qalys_by_year, qalys_per_head
from sysqaly.report.figures.decision import acceptability_curves, plane
from sysqaly.report.figures.sensitivity import cost_map, draws, sobol, tornado
from sysqaly.report.figures.system import parts_by_age, qalys_by_age
from sysqaly.report.figures.valuation import (
    life_year_value,
    qol_paths,
    value_by_age,
    value_measures,
)

__all__ = [
    "acceptability_curves",
    "cost_against_gdp",
    "cost_map",
    "draws",
    "ladder",
    "life_year_value",
    "marginal_cost",
    "parts_by_age",
    "plane",
    "qalys_by_age",
    "qalys_by_year",
    "qalys_per_head",
    "qol_paths",
    "sobol",
    "tornado",
    "value_by_age",
    "value_measures",
]
