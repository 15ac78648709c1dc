"""The look that every figure shares."""

from collections.abc import Callable
from functools import cache, wraps
from typing import Any, ParamSpec

import matplotlib as mpl
import seaborn as sns
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter

from sysqaly.report import words

P = ParamSpec("P")

# Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY, YELLOW = PALETTE = (
    "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#F0E442",
)  # fmt: skip
INK, GREY, FAINT = "#1d2730", "#5f6b76", "#e3e7ea"
DASHES = ("-", "--", "-.", ":")
WIDTH = 7.0

_LATIN = ("Arial", "Liberation Sans", "Helvetica")
_JAPANESE = ("Noto Sans CJK JP", "Yu Gothic", "Meiryo", "Hiragino Sans", "IPAexGothic")


@cache
def settings() -> dict[Any, Any]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    latin, japanese = (
        [name for name in names if name in installed] for names in (_LATIN, _JAPANESE)
    )
    return dict(sns.axes_style("whitegrid")) | {
        "font.family": [*latin[:1], "DejaVu Sans", *japanese[:1], "sans-serif"],
        "font.size": 10,
        "text.color": INK,
        "text.parse_math": False,  # a dollar sign is a dollar sign
        "axes.labelcolor": INK,
        "axes.edgecolor": GREY,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.spines.left": False,
        "axes.prop_cycle": mpl.rcsetup.cycler(color=PALETTE),
        "axes.grid.axis": "y",
        "grid.color": FAINT,
        "xtick.bottom": True,
        "xtick.color": GREY,
        "xtick.labelcolor": INK,
        "ytick.labelcolor": INK,
        "legend.frameon": False,
        "legend.fontsize": 9.5,
        "lines.linewidth": 1.8,
        "svg.fonttype": "none",
        "svg.hashsalt": "sysqaly",
    }


def styled(draw: Callable[P, Axes]) -> Callable[P, Axes]:
    """Draw in the house style, without changing the user's own matplotlib settings."""

    @wraps(draw)
    def drawing(*args: P.args, **kwargs: P.kwargs) -> Axes:
        with mpl.rc_context(settings()):
            return draw(*args, **kwargs)

    return drawing


def axes_or_new(ax: Axes | None, height: float = 3.6) -> Axes:
    if ax is None:
        import matplotlib.pyplot as plt

        _, ax = plt.subplots(figsize=(WIDTH, height), layout="constrained")
    return ax


def in_units(axis: Axis, largest: float, what: str, *details: str) -> None:
    """Label an axis, and show its numbers in thousands or millions where that is shorter."""
    size, name = words.scale_for(largest)
    axis.set_major_formatter(FuncFormatter(lambda value, _: words.exact(value / size)))
    said = ", ".join(filter(None, (name, *details)))
    axis.set_label_text(f"{what} ({said})" if said else what)


def legend_above(ax: Axes, columns: int = 4, **entries: Any) -> None:
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1.01), ncols=columns, borderaxespad=0, **entries)
