"""Checks across a health system's inputs. Each may be sound alone, and still be the wrong one."""

from collections.abc import Iterator

import numpy as np

from sysqaly.errors import listing
from sysqaly.inputs import SEXES
from sysqaly.inputs.years import parse_period
from sysqaly.study.notices import Notice
from sysqaly.study.spending import spending_year
from sysqaly.study.study import Study
from sysqaly.system import HealthSystem


def check_system(study: Study, system: HealthSystem) -> Iterator[Notice]:
    yield from _spending_year(study, system)
    yield from _mortality(system)
    yield from _unused_settings(study)


def _spending_year(study: Study, system: HealthSystem) -> Iterator[Notice]:
    spent = parse_period(spending_year(study))
    lived = parse_period(study.spec.year or system.population.year)
    if spent and lived and spent not in lived:
        yield Notice(
            "spending-year",
            f"The spending is for {spent}, but the QALYs are for {lived}. "
            "The cost per QALY divides one year's money by another year's health.",
        )


def _mortality(system: HealthSystem) -> Iterator[Notice]:
    now, then = (t.life_expectancy[:, 0] for t in (system.life_table, system.baseline_life_table))
    outlived = system.demography.surviving_share > 1 + 1e-9
    if np.all(then > now):
        yield Notice(
            "tables-swapped",
            f"Life expectancy is higher at baseline ({then.mean():.1f} years) than now "
            f"({now.mean():.1f}). Are `life_table` and `baseline_life_table` swapped?",
        )
    elif outlived.any():
        where = [
            f"{sex}s from age {ages[0]} to {ages[-1]}"
            for sex, ages in zip(SEXES, map(np.flatnonzero, outlived), strict=True)
            if len(ages)
        ]
        yield Notice(
            "baseline-survival-higher",
            f"Survival was better at baseline than now at some ages ({listing(where)}). "
            "Those ages count against the health sector.",
        )


def _unused_settings(study: Study) -> Iterator[Notice]:
    attribution = study.spec.attribution
    if attribution and attribution.discount_rate and attribution.method != "deaths-averted":
        yield Notice(
            "discount-rate-unused",
            f'The discount rate has no effect: "{attribution.method}" counts one year\'s QALYs. '
            'Only "deaths-averted" looks ahead.',
        )
    unused = (
        attribution and study.spec.data.baseline_hrqol and attribution.hrqol_gap != "from-norms"
    )
    if unused and study.scenario_name is None:
        yield Notice(
            "baseline-norms-unused",
            '`baseline_hrqol` has no effect unless `hrqol_gap = "from-norms"`.',
        )
