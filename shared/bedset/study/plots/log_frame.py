"""What stands around the curves of a log plot: its tracks, titles, scales and vertical depths.

All tracks share one pair of axes in a fixed layout, which draws in a third of the time.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.transforms import offset_copy
from numpy.typing import ArrayLike

from bedset.core.arrays import Array
from bedset.core.logs import Curve
from bedset.core.wells import Well
from bedset.study.plots.colours import MUTED
from bedset.study.plots.log_scales import Scale
from bedset.study.plots.style import FULL_WIDTH, new_figure

_HEIGHT, _HEADINGS, _MARGIN, _LEGEND_ROW = 8.2, 1.0, 0.75, 0.19  # inches
_LEGEND_COLUMNS = 7
_GAP = 0.02  # between tracks, as a share of a track of curves


@dataclass(frozen=True)
class Track:
    axes: Axes
    left: float
    width: float

    def x(self, place: ArrayLike) -> Array:
        """Where a place lies that runs from 0 at the track's left edge to 1 at its right."""
        return np.asarray(self.left + self.width * np.asarray(place))

    def add_title(self, text: str, rotation: float = 90) -> None:
        self._write(0.5, 1.006, text, size=7, rotation=rotation, ha="center")

    def add_scale(self, line: int, scale: Scale, curve: Curve, predicted: bool) -> None:
        """A curve's name over its unit, between the values at the edges."""
        name = curve.mnemonic[:14] + (" (predicted)" if predicted else "")
        texts = (
            (0.02, "left", f"{scale.left:g}"),
            (0.5, "center", f"{name}\n{curve.unit}"),
            (0.98, "right", f"{scale.right:g}"),
        )
        for place, side, text in texts:
            self._write(place, 1.004 + 0.036 * line, text, ha=side, size=6.5, color=scale.colour)

    def _write(self, place: float, height: float, text: str, **style: Any) -> None:
        above = self.axes.get_xaxis_transform()
        self.axes.text(float(self.x(place)), height, text, transform=above, va="bottom", **style)


def new_tracks(widths: Sequence[float]) -> tuple[Figure, list[Track]]:
    figure = new_figure(FULL_WIDTH, _HEIGHT)
    figure.set_layout_engine("none")
    axes = figure.add_axes((0, 0, 1, 1), xticks=[], autoscale_on=False)
    lefts = np.cumsum([0, *np.add(widths, _GAP)]).tolist()
    axes.set(xlim=(0, max(lefts[-1] - _GAP, 0.1)))
    tracks = [Track(axes, left, width) for left, width in zip(lefts, widths, strict=False)]
    edges = np.ravel([track.x([0, 1]) for track in tracks])
    axes.vlines(edges, 0, 1, MUTED, lw=0.6, zorder=6, transform=axes.get_xaxis_transform())
    return figure, tracks


def add_surround(figure: Figure, well: Well, legend: Mapping[str, str]) -> None:
    """The title, the legend and the depths, once the tracks are drawn."""
    [axes] = figure.axes
    foot = 0.2 + _LEGEND_ROW * np.ceil(len(legend) / _LEGEND_COLUMNS)
    side, height = _MARGIN / FULL_WIDTH, 1 - (foot + _HEADINGS) / _HEIGHT
    axes.set_position((side, foot / _HEIGHT, 1 - 2 * side, height))
    axes.set_ylabel("Measured depth (m)")
    _add_vertical_depths(axes, well)
    figure.suptitle(well.label, x=0.01, y=0.995, ha="left", fontweight="bold")
    if legend:
        patches = [Patch(color=colour, label=name) for name, colour in legend.items()]
        figure.legend(handles=patches, loc="lower center", ncols=_LEGEND_COLUMNS, borderaxespad=0.2)


def rulings(scale: Scale) -> Array:
    if scale.logarithmic:
        return scale.place(np.logspace(-2, 4, 7))
    return np.linspace(0, 1, 5)


def _add_vertical_depths(axes: Axes, well: Well) -> None:
    """On the right, level with each tick of measured depth, which holds for a climbing hole too."""
    base_m, top_m = axes.get_ylim()
    ticks_m = np.array([tick for tick in axes.get_yticks() if top_m <= tick <= base_m])
    tvdss_m = well.tvdss_at(ticks_m)
    digits = 0 if base_m - top_m > 300 else 1
    beside = offset_copy(
        axes.get_yaxis_transform(), axes.get_figure(root=True), x=5, units="points"
    )
    for tick_m, depth_m in zip(ticks_m, tvdss_m, strict=True):
        axes.text(1, tick_m, f"{depth_m:.{digits}f}", transform=beside, va="center")
    axes.tick_params(right=True)
    doubts = ["no survey"] * (well.trajectory.source == "vertical")
    doubts += ["no elevation"] * (well.header.kb_m is None)
    label = "TVDSS (m)" + f", with {' and '.join(doubts)}" * bool(doubts)
    axes.text(1.068, 0.5, label, transform=axes.transAxes, rotation=90, va="center")
