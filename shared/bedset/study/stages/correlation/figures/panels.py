"""Correlation panels: wells side by side, with their zones joined."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bedset.core.arrays import Array
from bedset.core.names import match_key
from bedset.core.wells import Well
from bedset.methods.conditioning.blocking import first_component
from bedset.methods.conditioning.resampling import averageable
from bedset.study.plots.colours import ALERT, INK, MUTED, Palette
from bedset.study.plots.style import FULL_WIDTH, new_figure

TRACK = 0.7  # of the distance from one well to the next
MOST_POINTS = 1500
_CURVE_COLOURS = ("#2e7d32", "#1769aa")


def panel_figure(
    wells: Sequence[Well],
    tops: Sequence[str],
    curves: Sequence[str],
    palette: Palette,
    *,
    flatten_on: str = "",
    component: bool = False,
) -> Figure:
    """The first two ``curves``, or the first principal component of all, on vertical depth."""
    figure = new_figure(FULL_WIDTH, 6.4)
    axes = figure.subplots()
    depths = np.array([_top_depths(well, tops) for well in wells])
    datums = _datums(depths, tops.index(flatten_on)) if flatten_on else np.zeros(len(wells))
    depths -= datums[:, None]
    logged = [well.tvdss_at(well.log.md_m) - at for well, at in zip(wells, datums, strict=True)]
    known = (
        depths[np.isfinite(depths)] if np.isfinite(depths).sum() > len(wells) else np.hstack(logged)
    )
    margin = max(0.08 * np.ptp(known), 10)
    limits = known.max() + margin, known.min() - margin
    for place, (well, depth_m) in enumerate(zip(wells, logged, strict=True)):
        _track(axes, place, depth_m, _traces(well, curves, component), limits)
        _picks(axes, place, well, datums[place])
    axes.set_xticks(np.arange(len(wells)) + TRACK / 2, [_heading(well) for well in wells], size=6.5)
    axes.tick_params(axis="x", top=False, bottom=False, labeltop=True, labelbottom=False)
    reference = flatten_on or "sea level"
    axes.set(
        xlim=(-0.05, len(wells) - 0.25), ylim=limits, ylabel=f"Vertical depth below {reference} (m)"
    )
    _zones(axes, depths, np.array([own[-1] for own in logged]), tops, palette)
    _distances(axes, wells)
    _legend(figure, ["first principal component"] if component else curves[:2])
    return figure


def _distances(axes: Axes, wells: Sequence[Well]) -> None:
    below = axes.get_xaxis_transform()
    for place, (one, other) in enumerate(pairwise(wells)):
        if np.isfinite(apart_m := np.hypot(*(_middle(one) - _middle(other)))):
            middle, text = place + (1 + TRACK) / 2, f"{apart_m / 1000:.1f} km"
            axes.text(middle, -0.02, text, size=6.5, ha="center", transform=below)


def _legend(figure: Figure, curves: Sequence[str]) -> None:
    keys = [
        Line2D([], [], color=colour, label=f"{curve.replace('_', ' ')}, rising to the right")
        for curve, colour in zip(curves, _CURVE_COLOURS, strict=False)
    ]
    keys.append(Line2D([], [], color=INK, linewidth=1.6, label="given top"))
    keys.append(Line2D([], [], color=ALERT, marker="|", label="correlated top and its uncertainty"))
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys))


def _top_depths(well: Well, tops: Sequence[str]) -> Array:
    own = {match_key(top.name): top.md_m for top in reversed(well.tops)}
    return well.tvdss_at(np.array([own.get(match_key(name), np.nan) for name in tops]))


def _datums(depths: Array, top: int) -> Array:
    """The top's depth in each well; where it is missing, as the well's other tops imply it."""
    own = depths[:, top]
    offsets = np.array([_median(other - own) for other in depths.T])
    implied = np.array([_median(well - offsets) for well in depths])
    return np.where(np.isnan(own), np.nan_to_num(implied, nan=np.nan_to_num(_median(own))), own)


def _median(values: Array) -> float:
    return float(np.nanmedian(values)) if np.isfinite(values).any() else np.nan


def _traces(well: Well, curves: Sequence[str], component: bool) -> list[Array]:
    blank = np.full(len(well.log), np.nan)
    values = [averageable(well.log.curve(key)) if key in well.log else blank for key in curves]
    there = [own for own in values if own is not blank]
    if not component or not there:
        return values[:2]
    scores = np.nan_to_num(first := first_component(there))
    # A component's sign is arbitrary, so in every well it is made to follow the first log.
    return [first * np.sign(scores @ np.nan_to_num(there[0] - np.nanmean(there[0])))]


def _track(
    axes: Axes, place: int, depth_m: Array, traces: Sequence[Array], limits: tuple[float, float]
) -> None:
    shown = (depth_m < limits[0]) & (depth_m > limits[1])
    every, width = int(shown.sum()) // MOST_POINTS + 1, TRACK / len(traces)
    for number, values in enumerate(traces):
        own = values[shown][::every]
        if np.isfinite(own).any():
            low, high = np.nanpercentile(own, (1, 99))
            across = np.clip((own - low) / (high - low or 1), -0.05, 1.05) * 0.9 + 0.05 + number
            line = place + width * across, depth_m[shown][::every]
            axes.plot(*line, color=_CURVE_COLOURS[number], linewidth=0.5)


def _picks(axes: Axes, place: int, well: Well, datum_m: float) -> None:
    for top in well.tops:
        reach = top.uncertainty_m or 0.0
        upper, at, lower = well.tvdss_at(top.md_m + np.array([-reach, 0, reach])) - datum_m
        if top.source == "given":
            axes.plot([place, place + TRACK], [at, at], color=INK, linewidth=1.6)
        else:
            middle = place + TRACK / 2
            across = [place, place + TRACK, np.nan, middle, middle]
            axes.plot(across, [at, at, np.nan, upper, lower], color=ALERT, linewidth=1.0)


def _zones(axes: Axes, depths: Array, ends: Array, tops: Sequence[str], palette: Palette) -> None:
    """A zone that a well lacks between two others wedges out. ``ends`` are the logs' bases."""
    across = np.add.outer(np.arange(len(depths)), (0, TRACK)).ravel()
    below = np.fmin.accumulate(depths[:, ::-1], axis=1)[:, ::-1]
    surfaces = np.where(np.isnan(np.fmax.accumulate(depths, axis=1)), np.nan, below)
    ends = np.fmax(ends, np.fmax.reduce(depths, axis=1))[:, None]
    bases = np.hstack([np.fmin(below[:, 1:], ends), ends])
    line_m, label_m = np.ptp(axes.get_ylim()) / 50, -np.inf
    for name, own, top, base in zip(tops, depths.T, surfaces.T, bases.T, strict=True):
        if np.isfinite(own).any():
            edges = np.repeat(top, 2), np.repeat(base, 2)
            axes.fill_between(across, *edges, color=palette.zone(name), linewidth=0, zorder=0)
            axes.plot(across, edges[0], color=MUTED, linewidth=0.6, zorder=1)
            label_m = max(top[np.isfinite(top)][-1], label_m + line_m)
            axes.text(
                1.005, label_m, name, size=7, va="center", transform=axes.get_yaxis_transform()
            )


def _middle(well: Well) -> Array:
    return np.ravel(well.position_at(well.log.md_m[[len(well.log) // 2]]))


def _heading(well: Well) -> str:
    return well.label if len(well.label) <= 20 else f"{well.label[:19]}…"
