"""The look that all figures share. No pyplot: it would want a display, and keep every figure."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import matplotlib.style
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

# Okabe and Ito's colours, which the colour-blind can tell apart.
OURS, BEST, PAPER, MUTED = "#0072B2", "#009E73", "#D55E00", "#777777"

_STYLE = {
    "axes.axisbelow": True,
    "axes.edgecolor": "#999999",
    "axes.grid": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": "medium",
    "figure.labelsize": "medium",
    "font.size": 10,
    "grid.color": "#e8e8e8",
    "legend.frameon": False,
    "xtick.color": "#999999",
    "xtick.labelcolor": "#222222",
    "ytick.color": "#999999",
    "ytick.labelcolor": "#222222",
}


@contextmanager
def drawing(path: Path, title: str, width: float, height: float) -> Iterator[Figure]:
    """An empty figure, sized in inches, that is saved to `path` when the block ends."""
    with matplotlib.style.context(["default", _STYLE]):
        figure = Figure(figsize=(width, height), layout="constrained")
        figure.suptitle(title, x=0.01, horizontalalignment="left", fontweight="bold")
        yield figure
        figure.savefig(path, dpi=130)


def plain_log_ticks(axis: Axis, most: int) -> None:
    """1, 2, 5, 10 rather than powers of ten; only the decades when more than `most` would show."""
    low, high = axis.get_view_interval()
    locator = LogLocator(subs=(1, 2, 5))
    if sum(low <= tick <= high for tick in locator.tick_values(low, high)) > most:
        locator = LogLocator(numticks=most + 1)
    axis.set_major_locator(locator)
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    axis.set_minor_formatter(NullFormatter())
