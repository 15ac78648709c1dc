"""Running a study's [decision] section."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from sysqaly.decision import Strategies, budget_impact, evppi, incremental_analysis
from sysqaly.errors import InputError, listing, unknown
from sysqaly.inputs import FloatArray
from sysqaly.sensitivity import Arrays, Track
from sysqaly.study.exploring import Draws, draw, one_way, uncertainty_of
from sysqaly.study.model import parameter_key
from sysqaly.study.notices import Notice
from sysqaly.study.sections.decision_model import DecisionSetup, decision_model, strategies_in
from sysqaly.study.sections.decision_results import DecisionResults, analyse
from sysqaly.study.sections.system import SystemResults
from sysqaly.study.sections.thresholds import Threshold, ThresholdFinder
from sysqaly.study.sections.valuation import ValuationResults
from sysqaly.study.spending import price_year
from sysqaly.study.study import Study

_FEWEST_FOR_EVPPI = 500


def run_decision(
    study: Study, system: SystemResults | None, valuation: ValuationResults | None, track: Track
) -> DecisionResults:
    setup, model = DecisionSetup(study), decision_model(study)
    given, stated = setup.given, setup.strategies({})
    currency = given.currency or (system.estimate.currency if system else None)
    year = given.price_year or price_year(study)
    count = study.spec.uncertainty.draws if study.spec.uncertainty else 1
    finder = ThresholdFinder(
        study, currency, year, system, valuation, stated.draws if stated.draws > 1 else count
    )
    thresholds: list[Threshold] = []
    for number, entry in enumerate(given.thresholds):
        with study.at("decision", "thresholds", str(number)):
            thresholds += finder.find(entry)

    first = thresholds[0].value
    benefits = stated.mean().net_monetary_benefit(first)[:, 0]
    ranking = np.argsort(-benefits, kind="stable")[:2]

    def lead(outputs: Arrays) -> FloatArray:
        best, runner_up = strategies_in(outputs).net_monetary_benefit(first)[ranking[[0, -1]]]
        return best - runner_up

    draws = draw(study, uncertainty_of(study, "decision", model), model, lead, track)
    drawn = strategies_in(draws.outputs) if draws else stated if stated.draws > 1 else None
    return replace(
        analyse(stated, drawn, thresholds),
        currency=currency,
        price_year=year,
        effect_unit=given.effect_unit,
        perspectives={k: incremental_analysis(setup.strategies({}, k)) for k in given.perspectives},
        draws=draws,
        evppi=_evppi(setup, draws, drawn, thresholds) if draws and drawn else None,
        contest=[stated.names[i] for i in ranking],
        lead=float(np.ptp(benefits[ranking])),
        tornado=one_way(study, "decision", decision_model, lead, draws),
        budget_impact=_budget_impact(setup, thresholds),
        warnings=(*_warnings(setup, stated, thresholds, year), *(draws.warnings if draws else ())),
    )


def _evppi(
    setup: DecisionSetup, draws: Draws, drawn: Strategies, thresholds: list[Threshold]
) -> pd.DataFrame | None:
    if draws.count < _FEWEST_FOR_EVPPI:
        return None
    fixed = [each for each in thresholds if each.health_per_money is None]
    sample, rows = draws.uncertainty.sample(draws.count), []
    with setup.study.at("decision", "evppi_groups"):
        groups = {name: [key] for key, name in draws.names.items()}
        for name, members in setup.given.evppi_groups.items():
            groups[name] = [parameter_key(setup.study, member) for member in members]
            if not members or set(groups[name]) - sample.keys():
                raise InputError(f"each parameter in '{name}' needs a distribution.")
        for name, keys in groups.items():
            values = evppi(drawn, [sample[key] for key in keys], [each.value for each in fixed])
            rows += [(name, t.name, t.value, v) for t, v in zip(fixed, values, strict=True)]
    return pd.DataFrame(rows, columns=["parameter", "threshold", "value", "evppi"])


def _budget_impact(setup: DecisionSetup, thresholds: list[Threshold]) -> pd.DataFrame | None:
    """A row for each threshold and year. A tree's costs all fall in a patient's first year."""
    if (given := setup.given.budget_impact) is None:
        return None
    with setup.study.at("decision", "budget_impact"):
        for name in {given.new, given.current} - setup.given.strategies.keys():
            raise InputError(unknown("strategy", name, setup.given.strategies))
        new, current = (
            [
                setup.payoff(name, {}, year + 1).cost(setup.categories())
                for year in range(len(given.uptake))
            ]
            for name in (given.new, given.current)
        )
        extra = np.diff(np.subtract(new, current), prepend=0)
        tables = [
            budget_impact(given.patients, given.uptake, extra, each.value).assign(
                threshold=each.name
            )
            for each in thresholds
        ]
    return pd.concat(tables, ignore_index=True)


def _warnings(
    setup: DecisionSetup, stated: Strategies, thresholds: list[Threshold], year: int | None
) -> Iterator[Notice]:
    given, markov = setup.given, setup.given.markov
    if markov and markov.cost_discount_rate != markov.effect_discount_rate:
        yield Notice(
            "discount-rates-differ",
            f"Costs are discounted at {markov.cost_discount_rate:.2%} and effects at "
            f"{markov.effect_discount_rate:.2%}, so the result depends on when a programme starts.",
        )
    if setup.unused:
        yield Notice(
            "settings-unused", f"The model has no use for {listing(sorted(setup.unused))}."
        )
    table = incremental_analysis(stated)
    if tied := list(table["strategy"][table["tied_with"].notna()]):
        yield Notice("strategies-tied", f"{listing(tied)} each have a twin in cost and effect.")
    if stale := [
        f"{t.name} ({t.price_year})" for t in thresholds if t.price_year not in (None, year)
    ]:
        yield Notice(
            "price-years-differ",
            f"The costs are at {year or 'unstated'} prices, and these thresholds could not be "
            f"brought to them: {listing(stale)}.",
        )
    if given.effect_unit != "QALY" and any(each.kind != "stated" for each in thresholds):
        yield Notice(
            "threshold-unit",
            f"The effect is per {given.effect_unit}, but some thresholds are per QALY.",
        )
    counted = {name for categories in given.perspectives.values() for name in categories}
    costs = (
        {k for name in given.strategies for k in setup.payoff(name, {}).costs} if counted else ()
    )
    if left_out := sorted(set(costs) - counted):
        yield Notice("costs-uncounted", f"No perspective counts {listing(left_out)}.")
