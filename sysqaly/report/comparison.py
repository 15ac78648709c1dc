"""Our figures beside published ones, in words."""

from sysqaly.report import words
from sysqaly.study import Results


def comparison_rows(results: Results) -> list[list[str]]:
    """For each published figure: its name, ours, theirs, and the difference."""
    summary, rows = results.summary(), []
    for row in results.published.to_dict("records"):
        section, *rest = row["key"].split(".")
        counted = rest[-1].endswith("qalys") or rest[-1] == "population"
        currency = None if counted else summary[section].get("currency")
        rows.append(
            [
                ", ".join(map(words.label, rest)),
                words.money(row["ours"], currency, 4),
                words.money(row["published"], currency, None),
                words.percent(row["relative_difference"], 1, signed=True),
            ]
        )
    return rows
