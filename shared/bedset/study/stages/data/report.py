"""The data-quality section: what was read, and what each well has."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from bedset.core.families import ROCK_MEASUREMENTS, Family
from bedset.core.wording import counted
from bedset.study.run import Run
from bedset.study.sections import Listing, Picture, Section
from bedset.v1.calls_pb2 import SEVERITY_INFO, SEVERITY_REPAIR, SEVERITY_WARNING
from bedset.v1.ingest_pb2 import FILE_KIND_VOLUME, FileReport
from bedset.v1.resources_pb2 import CurveInfo, Resource, Well
from bedset.wire.reading import to_data

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SHOWN = (*ROCK_MEASUREMENTS, Family.CALIPER, Family.TOTAL_POROSITY, Family.EFFECTIVE_POROSITY)
_PARTS = {"tops": "tops", "core": "core", "trajectory": "a survey", "checkshots": "checkshots"}
_SEVERITIES = (SEVERITY_INFO, SEVERITY_REPAIR, SEVERITY_WARNING)


def data_section(run: Run, reports: Sequence[FileReport]) -> Section:
    wells = run.wells
    stored = (report.resources[0] for report in reports if report.kind == FILE_KIND_VOLUME)
    volumes = [run.field.resource(reference) for reference in stored]
    section = Section("Data", [_finding(wells, reports), *map(_volume_finding, volumes[:2])])
    if any(curve.family in _SHOWN and curve.count for well in wells for curve in well.curves):
        caption = "How fully each log is recorded, as a share of the well's fullest curve."
        section.blocks.append(Picture("data/coverage", caption, lambda: _draw_coverage(wells)))
    section.blocks += [_wells_listing(wells), _curves_listing(wells), _files_listing(reports)]
    section.results = {
        "wells": [_well_result(well) for well in wells],
        "volumes": {volume.name.rpartition("/")[2]: _shape(volume) for volume in volumes},
        "files": [
            {key: about[key] for key in ("path", "kind", "sha256")}
            for about in map(to_data, reports)
        ],
    }
    return section


def _finding(wells: Sequence[Well], reports: Sequence[FileReport]) -> str:
    logged_m = sum(well.base_md_m - well.top_md_m for well in wells)
    having = Counter(part for well in wells for part in well.parts)
    extras = [f"{having[part]} with {words}" for part, words in _PARTS.items() if having[part]]
    notes = Counter(note.severity for report in reports for note in report.notes)
    return (
        f"Read {counted(len(wells), 'well')}{' (' + ', '.join(extras) + ')' if extras else ''} and "
        f"{logged_m:,.0f} m of log from {counted(len(reports), 'file')}, with "
        f"{counted(notes[SEVERITY_REPAIR], 'repair')} and "
        f"{counted(notes[SEVERITY_WARNING], 'warning')}."
    )


def _shape(volume: Resource) -> dict[str, Any]:
    about: Any = volume.attributes
    counts = {key: int(about[key]) for key in ("traces", "samples")}
    return counts | {key: about[key] for key in ("first", "step", "axis", "is_line")}


def _volume_finding(volume: Resource) -> str:
    shape = _shape(volume)
    last = shape["first"] + shape["step"] * (shape["samples"] - 1)
    unit = "ms" if shape["axis"] == "time" else "m"
    return (
        f"The volume '{volume.name.rpartition('/')[2]}' is a "
        f"{'2D line' if shape['is_line'] else '3D survey'} of {counted(shape['traces'], 'trace')}, "
        f"from {shape['first']:g} to {last:g} {unit} every {shape['step']:g} {unit}."
    )


def _well_result(well: Well) -> dict[str, Any]:
    return {
        "well": well.label,
        **to_data(well.header),
        "top_md_m": well.top_md_m,
        "base_md_m": well.base_md_m,
        "curves": [curve.mnemonic for curve in well.curves],
        "parts": list(well.parts),
    }


def _wells_listing(wells: Sequence[Well]) -> Listing:
    headings = (
        "Well",
        "UWI or API",
        "Top (m)",
        "Base (m)",
        "Curves",
        "X (m)",
        "Y (m)",
        "KB (m)",
        "Also",
    )
    rows = []
    for well in wells:
        header = to_data(well.header)
        place = [f"{header[key]:.0f}" if key in header else None for key in ("x_m", "y_m")]
        extent = (f"{well.top_md_m:.1f}", f"{well.base_md_m:.1f}", len(well.curves))
        also = ", ".join(well.parts)
        rows.append(
            (
                well.header.name,
                well.header.uwi or well.header.api,
                *extent,
                *place,
                header.get("kb_m"),
                also,
            )
        )
    return Listing("The wells", headings, rows)


def _curves_listing(wells: Sequence[Well]) -> Listing:
    uses = Counter(_kind(curve) for well in wells for curve in well.curves if curve.count)
    served = Counter(_kind(curve) for well in wells for curve in _serving(well))
    rows = []
    for key in sorted(uses, key=lambda key: (not key[0], key[0], -served[key], key)):
        family, name, unit, matrix = key
        rows.append((name, family, unit, matrix, uses[key], served[key] if family else None))
    caption = (
        "The curves. Methods find a curve by its family, and take the best of a well's several; "
        "'curve_aliases' gives a curve its family and puts it first."
    )
    return Listing(caption, ("Mnemonic", "Family", "Unit", "Matrix", "Wells", "Serves in"), rows)


def _kind(curve: CurveInfo) -> tuple[str, str, str, str]:
    return curve.family.replace("_", " "), curve.mnemonic, curve.unit, curve.matrix


def _serving(well: Well) -> list[CurveInfo]:
    present = (curve for curve in well.curves if curve.family and curve.count)
    best: dict[str, CurveInfo] = {}
    for curve in sorted(present, key=lambda curve: (curve.rank, -curve.count)):
        best.setdefault(curve.family, curve)
    return list(best.values())


def _files_listing(reports: Sequence[FileReport]) -> Listing:
    rows = []
    for report in reports:
        notes = Counter(note.severity for note in report.notes)
        rows.append((report.path, to_data(report)["kind"], *(notes[one] for one in _SEVERITIES)))
    return Listing("The files", ("File", "Read as", "Notes", "Repairs", "Warnings"), rows)


def _draw_coverage(wells: Sequence[Well]) -> "Figure":
    from bedset.study.stages.data.coverage_figure import coverage

    shares = {family.value: [_share(well, family) for well in wells] for family in _SHOWN}
    present = {family.replace("_", " "): own for family, own in shares.items() if any(own)}
    extents = [(well.top_md_m, well.base_md_m) for well in wells]
    return coverage([well.label for well in wells], extents, present)


def _share(well: Well, family: Family) -> float:
    own = max((curve.count for curve in well.curves if curve.family == family), default=0)
    return own and own / max(curve.count for curve in well.curves)
