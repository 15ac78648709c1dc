"""A run's results, in a screenful."""

from sysqaly.cli.common import print_table, say
from sysqaly.report import words
from sysqaly.report.comparison import comparison_rows
from sysqaly.study import Results
from sysqaly.study.sections.system import SystemResults

_DIGITS = 4


def print_summary(results: Results) -> None:
    say(results.study.title, "bold")
    if changes := results.study.changes:
        say("Changed: " + ", ".join(f"{key} = {value}" for key, value in changes.items()))
    if results.system:
        _system(results, results.system)
    _published(results)
    if results.system:
        _scenarios(results, results.system)
    say()


def _system(results: Results, system: SystemResults) -> None:
    estimate = system.estimate
    say(f"{words.assumptions(estimate.assumptions)}; method {estimate.method}")
    say()
    rows = [
        ["Attributable QALYs a year", words.number(estimate.attributable_qalys, _DIGITS), ""],
        ["  from longer life", words.number(estimate.longevity_qalys, _DIGITS), ""],
        ["  from better HRQoL", words.number(estimate.hrqol_qalys, _DIGITS), ""],
    ]
    if estimate.currency:
        prices = f"{estimate.price_year} prices"
        net = ", less baseline spending" if system.health_system.baseline_expenditure else ""
        cost = estimate.cost_per_qaly
        rows += [
            [
                "Spending",
                words.money(estimate.expenditure, estimate.currency, _DIGITS),
                prices + net,
            ],
            [
                "Mean cost per QALY",
                words.money(cost, estimate.currency, _DIGITS),
                prices if words.defined(cost) else "no QALYs are gained",
            ],
        ]
    print_table(["", "", ""], rows, "lrl")


def _published(results: Results) -> None:
    if section := results.study.spec.published:
        say()
        print_table(["", "Ours", section.name, "Difference"], comparison_rows(results), "lrrr")


def _scenarios(results: Results, system: SystemResults) -> None:
    estimates = {
        name: each.system.estimate for name, each in results.scenarios.items() if each.system
    }
    no_gap = system.without_hrqol_gap
    shown = [each.attributable_qalys for each in (system.estimate, *estimates.values())]
    if no_gap.attributable_qalys not in shown:
        estimates["With no HRQoL gap"] = no_gap
    if estimates:
        say()
        print_table(
            ["Scenario", "QALYs", "Cost per QALY", "Prices"],
            [
                [
                    name,
                    words.number(each.attributable_qalys, _DIGITS),
                    words.money(each.cost_per_qaly, each.currency, _DIGITS),
                    str(each.price_year or ""),
                ]
                for name, each in estimates.items()
            ],
            "lrrr",
        )
