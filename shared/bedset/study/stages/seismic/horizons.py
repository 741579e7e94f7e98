"""Horizons that are tracked from the wells' tops: on request, or for maps that would have none."""

from functools import partial
from typing import TYPE_CHECKING

from bedset.core.errors import InsufficientData
from bedset.core.names import slug
from bedset.study.files import write_csv_file
from bedset.study.run import Run
from bedset.study.sections import Listing, Picture, Section
from bedset.v1.seismic_pb2 import TrackedHorizon
from bedset.wire.reading import to_data

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def add_tracks(run: Run, section: Section) -> None:
    settings, survey = run.settings.seismic, run.field.resource("volumes/seismic").attributes
    is_mapped = run.settings.HasField("maps") or run.settings.HasField("volumetrics")
    is_lacking = is_mapped and not run.settings.data.horizons and not survey["is_line"]
    if not settings.track and not is_lacking:
        return
    try:
        found = run.field.seismic.track_horizons(settings.track, tie=settings.tie).horizons
    except InsufficientData:
        if settings.track:
            raise
        return
    unit = "ms" if survey["axis"] == "time" else "m"
    section.results["horizons"] = [to_data(one) for one in found]
    if guides := [one for one in found if one.guides_maps]:
        section.findings.append(
            f"Tracked through the seismic, {guides[0].top} is out by {guides[0].blind_rms:.1f} "
            f"{unit} in a well that is left out; from the wells alone, by "
            f"{guides[0].unguided_blind_rms:.1f} {unit}."
        )
    section.blocks.append(
        Listing(
            f"Horizons tracked from the wells' tops, and their blind RMS errors ({unit})",
            ("Top", "Wells", "Tracked", "From the wells alone", "Fit to guide maps"),
            [
                (
                    *(one.top, one.wells, one.blind_rms or None, one.unguided_blind_rms or None),
                    "yes" if one.guides_maps else "no",
                )
                for one in found
            ],
        )
    )
    for rank, one in enumerate(found):
        name = f"{slug(one.top)}-tracked"
        write_csv_file(run, f"seismic/{name}.csv", run.field.read_table(one.horizon))
        draw = partial(_draw, run, one, bool(survey["is_line"]))
        section.blocks.append(Picture(f"seismic/{name}", f"{one.top}, as tracked", draw, not rank))


def _draw(run: Run, tracked: TrackedHorizon, is_line: bool) -> "Figure":
    from bedset.study.stages.seismic.figures.horizons import draw_horizon

    return draw_horizon(run.field.read_table(tracked.horizon), tracked.top, is_line)
