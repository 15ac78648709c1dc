"""Health outcomes: utilities, QALYs, DALYs, EQ-5D values and the QALY shortfall."""

from sysqaly.outcomes.burden import dalys
from sysqaly.outcomes.eq5d import ValueSet
from sysqaly.outcomes.profiles import qalys
from sysqaly.outcomes.severity import Shortfall, quality_adjusted_life_expectancy, shortfall
from sysqaly.outcomes.utilities import (
    from_disability_weight,
    rating_scale,
    standard_gamble,
    time_trade_off,
)

__all__ = [
    "Shortfall",
    "ValueSet",
    "dalys",
    "from_disability_weight",
    "qalys",
    "quality_adjusted_life_expectancy",
    "rating_scale",
    "shortfall",
    "standard_gamble",
    "time_trade_off",
]
