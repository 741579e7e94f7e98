"""What stands around the tracks of a log plot: titles, scales and vertical depths."""

import numpy as np
from matplotlib.axes import Axes

from bedset.core.arrays import Array
from bedset.core.logs import Curve
from bedset.core.wells import Well
from bedset.study.plots.log_scales import Scale


def add_vertical_depths(first: Axes, last: Axes, well: Well) -> None:
    """On the right, level with each tick of measured depth, which holds for a climbing hole too."""
    base_m, top_m = first.get_ylim()
    ticks_m = np.array([tick for tick in first.get_yticks() if top_m <= tick <= base_m])
    tvdss_m = well.tvdss_at(ticks_m)
    digits = 0 if base_m - top_m > 300 else 1
    axis = last.secondary_yaxis("right")
    axis.set_yticks(ticks_m, [f"{depth:.{digits}f}" for depth in tvdss_m])
    doubts = ["no survey"] * (well.trajectory.source == "vertical")
    doubts += ["no elevation"] * (well.header.kb_m is None)
    axis.set_ylabel("TVDSS (m)" + f", with {' and '.join(doubts)}" * bool(doubts))


def rulings(scale: Scale) -> Array:
    if scale.logarithmic:
        return scale.place(np.logspace(-2, 4, 7))
    return np.linspace(0, 1, 5)


def add_title(axes: Axes, text: str, rotation: float = 90) -> None:
    axes.text(
        0.5,
        1.006,
        text,
        transform=axes.transAxes,
        size=7,
        rotation=rotation,
        ha="center",
        va="bottom",
    )


def add_scale_heading(axes: Axes, line: int, scale: Scale, curve: Curve, predicted: bool) -> None:
    """A curve's name over its unit, between the values at its track's edges."""
    height = 1.004 + 0.036 * line
    name = curve.mnemonic[:14] + (" (predicted)" if predicted else "")
    texts = (
        (0.02, "left", f"{scale.left:g}"),
        (0.5, "center", f"{name}\n{curve.unit}"),
        (0.98, "right", f"{scale.right:g}"),
    )
    for x, side, text in texts:
        axes.text(
            x,
            height,
            text,
            transform=axes.transAxes,
            ha=side,
            va="bottom",
            size=6.5,
            color=scale.colour,
        )
