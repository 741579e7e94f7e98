"""The last stage: each well's results as a file, and its logs as a picture."""

from collections.abc import Sequence
from functools import partial

from matplotlib.figure import Figure

from bedset.core.families import Family
from bedset.core.tables import Table
from bedset.study.files import write_csv_file
from bedset.study.plots.logs import log_figure
from bedset.study.run import Run
from bedset.study.sections import Picture, Section
from bedset.v1.resources_pb2 import Well

WELLS_DRAWN = 5


def run(run: Run) -> Section:
    wells = [well for well in run.field.wells() if well.curves]
    files = {well.name: f"wells/{_id(well)}.las" for well in wells}
    feet = run.settings.feet
    tags = {well.name: "ft" * feet + (well.logs_etag or well.etag) for well in wells}
    if changed := [name for name, tag in tags.items() if not run.outputs.keep(files[name], tag)]:
        run.field.ingest.export_wells(
            lambda name: run.outputs.path(files[name]), changed, feet=feet
        )
    write_csv_file(run, "tops.csv", _tops(wells))
    run.palette.reserve(zones=(top.name for well in wells for top in well.tops))
    shown = _examples(wells)
    section = Section("Wells", results={well.label: files[well.name] for well in wells})
    if len(shown) < len(wells):
        section.blocks.append(
            f"Here are {len(shown)} of the {len(wells)} wells. Each well's curves are in the wells "
            f"folder, and bedset plot draws any of them by a name such as wells/{_id(wells[0])}."
        )
    section.blocks += [
        Picture(f"wells/{_id(w)}", _caption(w), partial(_draw, run, w.name), w.name in shown)
        for w in wells
    ]
    return section


def _id(well: Well) -> str:
    return well.name.rpartition("/")[2]


def _is_cored(well: Well) -> bool:
    labelled = any(curve.mnemonic == "FACIES_CORE" and curve.count for curve in well.curves)
    return labelled or "core" in well.parts


def _examples(wells: Sequence[Well]) -> set[str]:
    """A few wells from across the list, cored and uncored."""

    def spread(group: Sequence[Well], count: int) -> set[str]:
        count = min(count, len(group))
        return {group[place * len(group) // count].name for place in range(count)}

    cored = [well for well in wells if _is_cored(well)]
    others = [well for well in wells if not _is_cored(well)]
    chosen = spread(cored, max(3, WELLS_DRAWN - len(others)))
    return chosen | spread(others, WELLS_DRAWN - len(chosen))


def _caption(well: Well) -> str:
    beside = "core" in well.parts and any(c.family == Family.TOTAL_POROSITY for c in well.curves)
    plugs = " Red dots are core plugs." if beside else ""
    return f"The logs and results of {well.label}.{plugs}"


def _draw(run: Run, name: str) -> Figure:
    return log_figure(run.field.read_well(name), run.palette)


def _tops(wells: Sequence[Well]) -> Table:
    rows = [(well.header, top) for well in wells for top in well.tops]
    return Table.of(
        well=[header.name or header.uwi for header, _ in rows],
        uwi=[header.uwi for header, _ in rows],
        top=[top.name for _, top in rows],
        md_m=[top.md_m for _, top in rows],
        source=[top.source for _, top in rows],
        uncertainty_m=[t.uncertainty_m if t.HasField("uncertainty_m") else None for _, t in rows],
        base_md_m=[top.base_md_m if top.HasField("base_md_m") else None for _, top in rows],
        rank=[top.rank for _, top in rows],
    )
