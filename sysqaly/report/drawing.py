"""Drawing a document's figures to files."""

import warnings
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure as Canvas

from sysqaly.report.document import Document
from sysqaly.report.figures.style import WIDTH, settings


def draw_figures(document: Document, folder: Path) -> None:
    folder.mkdir()
    with mpl.rc_context(settings()), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        for figure in document.figures:
            canvas = Canvas(figsize=(WIDTH, figure.height), dpi=170, layout="constrained")
            agg: Any = FigureCanvasAgg(canvas)
            figure.draw(canvas.add_subplot())
            agg.print_png(folder / f"{figure.name}.png", metadata={"Software": None})
            canvas.set_layout_engine(None)  # it has been laid out once, which is the slow part
            canvas.savefig(folder / f"{figure.name}.svg", metadata={"Date": None, "Creator": None})
