"""Running a study's [attribution] section."""

import math
import statistics
from dataclasses import dataclass
from typing import Any

import pandas as pd

from sysqaly.inputs import SEXES, ByAgeSex
from sysqaly.inputs.records import Records
from sysqaly.sensitivity import Track
from sysqaly.study import economy
from sysqaly.study.comparators import Comparator
from sysqaly.study.economy import relative_costs
from sysqaly.study.notices import Notice
from sysqaly.study.sections.ladder import THIS_STUDY, Ladder, build_ladder
from sysqaly.study.sections.system_checks import check_system
from sysqaly.study.sections.system_sensitivity import SystemSensitivity, explore_system
from sysqaly.study.spending import spending_year
from sysqaly.study.study import Study
from sysqaly.system import METHODS, Estimate, HealthSystem
from sysqaly.system.series import Series

QALYS = (
    "observed_qalys",
    "counterfactual_qalys",
    "attributable_qalys",
    "longevity_qalys",
    "hrqol_qalys",
)


@dataclass(frozen=True, eq=False)
class SystemResults:
    """The estimate under the study's assumptions, and those that must be shown beside it."""

    health_system: HealthSystem
    estimate: Estimate
    without_hrqol_gap: Estimate
    by_age_and_sex: pd.DataFrame
    methods: pd.DataFrame
    expenditure_year: int | None
    gdp_per_head: float | None
    parity: float | None
    ladder: Ladder | None
    sensitivity: SystemSensitivity
    evidence_on_pl: Records
    warnings: tuple[Notice, ...]

    def rungs(self) -> list[Comparator]:
        """The ladder from the lowest figure up, with this study's mean in its place."""
        estimate, rungs = self.estimate, self.ladder.rungs if self.ladder else []
        if estimate.currency and math.isfinite(mean := float(estimate.cost_per_qaly)):
            ours = Comparator(
                THIS_STUDY, "mean", estimate.currency, mean, price_year=estimate.price_year
            )
            rungs = [*rungs, ours]
        return sorted(rungs, key=lambda rung: statistics.geometric_mean(rung.points))

    def series(self) -> dict[str, Series]:
        """Each method's coefficients. There are none if an assumption differs by age or sex."""
        system, assumed = self.health_system, self.estimate.assumptions
        if any(isinstance(value, ByAgeSex) for value in assumed.values()):
            return {}
        rate = float(assumed["discount_rate"])  # type: ignore[arg-type]
        fitted = {m: Series.fit(system.demography, system.hrqol.values, m, rate) for m in METHODS}
        return {method: series for method, series in fitted.items() if series}

    def summary(self) -> dict[str, Any]:
        estimate, system = self.estimate, self.health_system
        now, then = system.expenditure, system.baseline_expenditure
        return {
            "method": estimate.method,
            "assumptions": {
                name: dict(zip(SEXES, value.values, strict=True))
                if isinstance(value, ByAgeSex)
                else value
                for name, value in estimate.assumptions.items()
            },
            **{name: getattr(estimate, name) for name in QALYS},
            "population": system.population.total,
            "expenditure": now and now.amount,
            "expenditure_year": self.expenditure_year,
            "baseline_expenditure": then and then.amount,
            "currency": estimate.currency,
            "price_year": estimate.price_year,
            "cost_per_qaly": estimate.cost_per_qaly,
            **relative_costs(float(estimate.cost_per_qaly), self.gdp_per_head, self.parity),
            "without_hrqol_gap": outcome(self.without_hrqol_gap),
            "methods": self.methods.set_index("method").to_dict("index"),
            **(self.ladder.summary() if self.ladder else {"comparators": []}),
            **self.sensitivity.summary(),
        }

    def tables(self) -> dict[str, pd.DataFrame]:
        tables = {"by_age_and_sex": self.by_age_and_sex, "methods": self.methods}
        return tables | (self.ladder.tables() if self.ladder else {}) | self.sensitivity.tables()


def outcome(estimate: Estimate) -> dict[str, Any]:
    return {name: getattr(estimate, name) for name in ("attributable_qalys", "cost_per_qaly")}


def run_system(study: Study, track: Track) -> SystemResults:
    system, assumed = study.health_system(), study.assumptions()
    with study.at("attribution"):
        by_method = {name: system.estimate(**study.assumptions(method=name)) for name in METHODS}
    estimate = by_method[assumed["method"]]
    warnings = []
    if not estimate.attributable_qalys > 0:
        warnings.append(
            Notice(
                "no-qaly-gain",
                "There is no cost per QALY, because under these assumptions the health sector "
                f"gains no QALYs (attributable QALYs: {estimate.attributable_qalys + 0:,.0f}).",
            )
        )
    if system.expenditure is None:
        warnings.append(
            Notice(
                "no-expenditure",
                "There is no cost per QALY, because the study gives no spending. Add an "
                "[expenditure] section with `amount`, `currency` and `year`.",
            )
        )
    spent, per_head, parity, ladder = system.expenditure, None, None, None
    if spent:
        per_head = economy.gdp_per_head(study, system.population, spent)
        parity = economy.parity(study, spent)
        ladder = build_ladder(study, spent, float(estimate.cost_per_qaly), per_head)
    sensitivity = explore_system(study, estimate, ladder, track)
    warnings = [*check_system(study, system), *warnings, *sensitivity.warnings]
    warnings += sensitivity.draws.warnings if sensitivity.draws else ()
    return SystemResults(
        health_system=system,
        estimate=estimate,
        without_hrqol_gap=system.estimate(**study.assumptions(hrqol_gap=0.0)),
        by_age_and_sex=system.by_age_and_sex(**assumed),
        methods=pd.DataFrame({"method": name} | outcome(e) for name, e in by_method.items()),
        expenditure_year=spending_year(study),
        gdp_per_head=per_head,
        parity=parity,
        ladder=ladder,
        sensitivity=sensitivity,
        evidence_on_pl=study.records("evidence-on-pl"),
        warnings=tuple(warnings),
    )
