"""What the report says. Each chapter appears only if the study has what it needs."""

from sysqaly.report import words
from sysqaly.report.chapters.origins import origins
from sysqaly.report.document import Block, Bullets, Document, Heading, KeyFigures, Paragraph, Table
from sysqaly.study import Results


def compose(results: Results) -> Document:
    blocks: list[Block] = []
    if system := results.system:
        estimate = system.estimate
        blocks += [
            Heading("The finding"),
            KeyFigures(
                [
                    (words.number(estimate.attributable_qalys), "QALYs a year"),
                    (words.money(estimate.cost_per_qaly, estimate.currency), "mean cost per QALY"),
                ]
            ),
            Paragraph(f"This assumes {words.assumptions(estimate.assumptions)}."),
            Bullets([Paragraph(warning.message) for warning in results.warnings]),
            *origins(results, system),
        ]
    rows = [[i.wanted.key, str(i.table.source), " ".join(i.table.notes)] for i in results.inputs]
    blocks += [Heading("Inputs"), Table("Inputs", ["Input", "Source", "Notes"], rows, "lll")]
    return Document(results.study.title, "The health sector's QALYs and their mean cost", blocks)
