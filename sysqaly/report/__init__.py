"""Results to figures, figures to one document, and that document to each format."""

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sysqaly.study import Results


def write_report(results: "Results", folder: Path) -> None:
    """Write the figures and documents. The slow libraries load only when this is called."""
    from sysqaly.report.chapters import compose
    from sysqaly.report.drawing import draw_figures
    from sysqaly.report.html import write_html

    document = compose(results)
    draw_figures(document, folder / "figures")
    write_html(document, folder)
