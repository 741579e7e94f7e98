"""The look that all figures share. Import matplotlib through this, and never pyplot."""

import io
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from bedset.study.plots.colours import INK, MUTED

DPI = 110
SAVED_DPI = 1.3 * DPI
FULL_WIDTH, HALF_WIDTH = 10.5, 5.1  # inches; two half-width figures sit side by side in the report

STYLE: dict[Any, Any] = {
    "font.size": 8.5,
    "axes.titlesize": 9.5,
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.6,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-5, 8),
    "text.color": INK,
    "xtick.color": INK,
    "ytick.color": INK,
    "grid.color": "#e3e7eb",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.0,
    "legend.frameon": False,
    "text.parse_math": False,  # A "$" in a well's name is a dollar sign.
    "svg.fonttype": "none",
}
# matplotlib's style is global, and a server runs several studies at once.
_STYLING = threading.RLock()


def new_figure(width: float = HALF_WIDTH, height: float = 4.0) -> Figure:
    return Figure(figsize=(width, height), dpi=DPI, layout="constrained")


@contextmanager
def styled() -> Iterator[None]:
    """The context in which figures are drawn and saved."""
    with _STYLING, matplotlib.rc_context(STYLE):
        yield


def plain_log_ticks(axis: Any) -> None:
    """Label a logarithmic axis 0.1, 1, 10: the default labels need the maths that is turned off."""
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter("")


def save(figure: Figure, target: Path | io.BytesIO, kind: str | None = None) -> None:
    figure.savefig(target, format=kind, dpi=SAVED_DPI)
