"""[maps]. Writes each map as grids, contours and a picture, and runs what else is asked for."""

from collections.abc import Sequence
from functools import partial

from bedset.core.errors import InsufficientData
from bedset.core.notes import Note
from bedset.study.files import write_table
from bedset.study.run import Run
from bedset.study.sections import Section
from bedset.study.stages.maps import depth, on_request, report
from bedset.study.stages.maps.files import format_notes, write_map
from bedset.v1.mapping_results_pb2 import MadeMap
from bedset.wire.reading import given, to_data


def run(run: Run) -> Section:
    settings, section = run.settings.maps, Section("Maps")
    made = _made(run, section)
    for one in made:
        write_map(run, one, partial(report.draw, run, one))
    if made:
        section.findings.append(report.finding(made))
        section.blocks += [*report.pictures(run, made), report.listing(made), report.trends(made)]
        depth.add_ties(run, section, made)
    for volume in settings.depth_volumes:
        depth.add_conversion(run, section, volume)
    section.results["maps"] = [to_data(one) for one in made]
    for matching in settings.alignments:
        on_request.add_alignment(run, section, matching)
    for flow in settings.flow:
        on_request.add_flow(run, section, flow)
    if settings.HasField("proximity"):
        on_request.add_proximity(run, section)
    return section


def _made(run: Run, section: Section) -> Sequence[MadeMap]:
    keys = ("surfaces", "mesh", "horizons", "guides")
    asked = {key: value for key, value in given(run.settings.maps).items() if key in keys}
    try:
        response = run.field.mapping.make_maps(**asked)
    except InsufficientData as error:
        section.notes.append(Note(f"No map was made. {error}"))
        return []
    write_table(run, "zones", run.field.read_table(response.zones))
    section.notes += format_notes(run, response.maps)
    return response.maps
