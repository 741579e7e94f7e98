"""The pictures of [correlation], and the choice of wells for its panels."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from bedset.core.arrays import Array
from bedset.core.errors import InvalidInput, suggestion
from bedset.core.names import match_key
from bedset.core.tables import Table
from bedset.study.run import Run
from bedset.study.sections import Picture
from bedset.study.stages.correlation.figures.panels import panel_figure
from bedset.study.stages.correlation.figures.picks import errors_figure, wells_figure
from bedset.v1 import mapping_pb2 as pb

PANEL_WELLS, PANELS_SHOWN = 8, 6


def pictures(run: Run, response: pb.CorrelateTopsResponse, picks: Table) -> Iterator[Picture]:
    correlated = dict.fromkeys(picks["well"].tolist())
    headers = {well.name: well.header for well in run.wells if well.name in correlated}
    places_m = {n: np.array([h.x_m, h.y_m]) for n, h in headers.items() if h.HasField("x_m")}
    asked = run.settings.correlation.panels or [
        pb.CorrelationPanel(flatten_on=_best_top(response))
    ] * (2 if len(places_m) > PANEL_WELLS else 1)
    lines = []
    for number, panel in enumerate(asked):
        top = _top_named(panel.flatten_on, response)
        having = set(picks["well"][(picks["top"] == top) & np.isfinite(picks["md_m"])].tolist())
        usable = [well for well in correlated if well in having or not top]
        named = [found.name for name in panel.wells for found in run.field.wells(name)]
        for stranger in set(named) - set(correlated):
            raise InvalidInput(
                f"{stranger} was not correlated, so it cannot be in a panel.", "wells"
            )
        lines.append(named or _across(usable, places_m, number % 2))
        hung = f"flattened on {top}" if top else "at their true depths"
        caption = (
            f"Panel {number + 1}: {len(lines[-1])} wells, {hung}. Each log is scaled to its well."
        )
        draw = partial(_panel, run, response, lines[-1], top)
        yield Picture(f"correlation/panel-{number + 1}", caption, draw, number < PANELS_SHOWN)
    if places_m:
        caption = "Picked wells (triangles), the others, and the lines of the panels."
        yield Picture("correlation/wells", caption, partial(wells_figure, places_m, picks, lines))
    if len(tested := picks.rows(np.isfinite(picks["blind_md_m"]))):
        caption = (
            "The error of each given top when its well is hidden. Four in five should lie below "
            "the line; red ones are contradicted."
        )
        yield Picture("correlation/errors", caption, partial(errors_figure, tested))


def _best_top(response: pb.CorrelateTopsResponse) -> str:
    """Of the tops that nearly every well has, the surest."""
    counts = [top.wells.get("given", 0) + top.wells.get("correlated", 0) for top in response.tops]
    common = [top for top, n in zip(response.tops, counts, strict=True) if n >= 0.9 * max(counts)]
    return min(common, key=lambda top: top.median_uncertainty_m).name


def _top_named(name: str, response: pb.CorrelateTopsResponse) -> str:
    names = {match_key(top.name): top.name for top in response.tops}
    if name and match_key(name) not in names:
        hint = suggestion(name, names.values())
        raise InvalidInput(f"There is no top '{name}' to flatten on. {hint}", "flatten_on")
    return names.get(match_key(name), "")


def _across(wells: Sequence[str], places_m: Mapping[str, Array], axis: int) -> list[str]:
    """Wells near even steps along one of the field's two principal axes."""
    placed = [well for well in wells if well in places_m]
    if len(placed) < 2:
        return list(wells[:PANEL_WELLS])
    offsets = np.array([places_m[well] for well in placed])
    offsets -= offsets.mean(axis=0)
    along, aside = (offsets @ np.linalg.svd(offsets, full_matrices=False)[2].T).T[:: 1 - 2 * axis]
    chosen: list[int] = []
    for station in np.linspace(along.min(), along.max(), min(PANEL_WELLS, len(placed))):
        misses = np.hypot(along - station, aside)
        misses[chosen] = np.inf
        chosen.append(int(np.argmin(misses)))
    return [placed[well] for well in sorted(chosen, key=lambda well: along[well])]


def _panel(run: Run, response: pb.CorrelateTopsResponse, names: Sequence[str], top: str) -> Figure:
    return panel_figure(
        [run.field.read_well(name) for name in names],
        [one.name for one in response.tops],
        response.curves,
        run.palette,
        flatten_on=top,
        component=run.settings.correlation.HasField("principal_component"),
    )
