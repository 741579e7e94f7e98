"""What [maps] does on request: bed alignments, flow sections and a proximity equation."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from bedset.core.names import slug
from bedset.core.wording import counted
from bedset.study.files import write_picture, write_table
from bedset.study.plots.maps import map_figure, proximity_figure
from bedset.study.run import Run
from bedset.study.sections import Listing, Picture, Section
from bedset.study.stages.maps.figures.bed_alignments import alignment_figure
from bedset.study.stages.maps.figures.flow import flow_figure
from bedset.study.stages.maps.files import write_map
from bedset.v1 import mapping_pb2 as pb
from bedset.v1.mapping_methods_pb2 import BedMatching, FlowSection
from bedset.v1.mapping_results_pb2 import ColumnBed
from bedset.wire.reading import given, to_data

ALIGNMENTS_SHOWN = 2


def add_alignment(run: Run, section: Section, matching: BedMatching) -> None:
    found = run.field.mapping.align_beds(**given(matching))
    results = section.results.setdefault("alignments", [])
    results.append({"zone": matching.zone, **_results(found)})
    pair = f"{found.first.label} and {found.second.label}" + f" in {matching.zone}" * bool(
        matching.zone
    )
    name, count = f"maps/beds-{len(results)}-{slug(pair)}", len(found.alignments)
    run.palette.reserve(facies=(b.facies for b in (*found.first.beds, *found.second.beds)))
    for number in range(count):
        caption = (
            f"The beds of {pair}: alignment {number + 1} of {'over ' * found.more}{count} at the "
            f"least cost, {found.cost:.2f}. The outer strips are the secondary facies."
        )
        draw = partial(alignment_figure, found, number, run.palette)
        section.blocks.append(
            Picture(f"{name}-{number + 1}", caption, draw, number < ALIGNMENTS_SHOWN)
        )
    write_picture(run, name, partial(alignment_figure, found, 0, run.palette))
    rows = [
        (_beds(found.first.beds, match.first), _beds(found.second.beds, match.second), match.cost)
        for match in found.alignments[0].matches
    ]
    headings = (found.first.label, found.second.label, "Cost")
    section.blocks.append(Listing(f"The first alignment of {pair}", headings, rows))


def add_flow(run: Run, section: Section, asked: FlowSection) -> None:
    found = run.field.mapping.simulate_flow(**given(asked))
    section.results.setdefault("flow", []).append(_results(found))
    used, name = found.section, f"maps/{slug(found.section.name)}"
    along = np.percentile([one.horizontal_md for one in found.realisations], (10, 50, 90))
    down = np.percentile([one.vertical_md for one in found.realisations], (10, 50, 90))
    section.findings.append(
        f"With {found.realisations[0].shale_share:.0%} shale in sand of "
        f'{used.sand_permeability_md:.3g} mD, the section "{used.name}" passes {along[1]:.3g} mD '
        f"along it and {down[1]:.3g} mD down it."
    )

    def draw() -> Figure:
        return flow_figure(run.field.read_grid(found.grid), found.well_distances_m)

    write_picture(run, name, draw)
    caption = (
        "One random section, with streamlines (blue) and equal potentials (red), a tenth apart. "
        "Dark shales are seen in the wells or correlated between them; pale ones are random."
    )
    section.blocks += [
        Picture(name, caption, draw),
        Listing(
            f"Effective permeability over {counted(len(found.realisations), 'random section')}",
            (
                "Direction",
                "10th percentile (mD)",
                "Median (mD)",
                "90th percentile (mD)",
                "Flat layers (mD)",
            ),
            [("Along", *along, found.arithmetic_md), ("Down", *down, found.harmonic_md)],
        ),
    ]


def add_proximity(run: Run, section: Section) -> None:
    settings = run.settings.maps
    found = run.field.mapping.fit_proximity(mesh=given(settings.mesh), **given(settings.proximity))
    section.results["proximity"] = _results(found)
    wells = run.field.read_table(found.table)
    write_table(run, "proximity", wells)
    if not found.HasField("map"):
        return
    section.findings.append(
        f"A proximity equation in {counted(len(found.coefficients), 'variable')} gives the "
        f"distance to the field's edge with a blind error of {found.blind_rms_m:,.0f} m, against "
        f"a spread of {found.spread_m:,.0f} m."
    )

    def draw() -> Figure:
        grid, points = run.field.read_grid(found.map.grid), run.field.read_table(found.map.table)
        outline_m = np.array([(point.x_m, point.y_m) for point in found.outline])
        return map_figure(grid, points, "Proximity", "Predicted distance (m)", outline_m)

    write_map(run, found.map, draw)
    terms = [("Constant", found.intercept_m), *sorted(found.coefficients.items())]
    caption = "The distance to the field's edge (red) that the equation predicts; negative inside."
    tested = "Each well's distance, by an equation that was chosen and fitted without it."
    section.blocks += [
        Picture("maps/proximity", caption, draw),
        Picture("maps/proximity-errors", tested, partial(proximity_figure, wells)),
        Listing("The proximity equation", ("Variable", "Metres for each unit"), terms),
    ]


def _beds(column: Sequence[ColumnBed], chosen: Sequence[int]) -> str:
    beds = (column[place] for place in chosen)
    return " + ".join(f"{bed.facies} {bed.thickness_m:.1f} m" for bed in beds) or "pinched out"


def _results(
    response: pb.AlignBedsResponse | pb.SimulateFlowResponse | pb.FitProximityResponse,
) -> dict[str, object]:
    return {key: value for key, value in to_data(response).items() if key != "receipt"}
