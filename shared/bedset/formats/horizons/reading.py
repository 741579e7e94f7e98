"""Reads the formats of horizons and polygons that are not tables, each told by its first lines."""

import re
from collections import defaultdict
from collections.abc import Callable

import numpy as np

from bedset.core.arrays import Array
from bedset.core.units import UNITS, Unit, find_unit
from bedset.formats.coordinates import datum_in, system_in
from bedset.formats.horizons import meshes
from bedset.formats.horizons.levels import Evidence, horizon_part
from bedset.formats.horizons.places import are_degrees, in_field, projected
from bedset.formats.horizons.polygons import polygons_part
from bedset.formats.nulls import without_sentinels
from bedset.formats.options import Kind, Options
from bedset.formats.parts import Part
from bedset.formats.reports import Report
from bedset.formats.tables.cells.containers import table_text
from bedset.formats.tables.sheets.measures import plan_unit

_MARKS = {
    "IRAP": re.compile(r"\s*-996\s+\d+\s"),
    "ZMAP+": re.compile(r"(\s*[!#+].*\n)*\s*@.*,\s*(GRID|DATA|FALT|CNTR|VERT)\b", re.IGNORECASE),
    "ESRI ASCII": re.compile(r"\s*n(cols|rows)\s+\d+\s+n(cols|rows)\s", re.IGNORECASE),
    "CPS-3": re.compile(r"(\s*!.*\n)*\s*FSASCI\s"),
    "Surfer": re.compile(r"\s*DSAA\s"),
    "IESX": re.compile(r"(\s*[!#].*\n)*\s*PROFILE .*TYPE "),
}
_MESHES: dict[str, Callable[[str, Report], meshes.Mesh]] = {
    "IRAP": meshes.irap_text,
    "ESRI ASCII": meshes.esri_ascii,
    "CPS-3": meshes.cps3,
    "Surfer": meshes.surfer,
}
_REAL = r"-?\d*\.\d+(?:[eE][-+]\d\d)?"
# X and Y, a segment and a colour, and the level. OpendTect starts later points with "EOD".
_IESX_POINT = re.compile(rf"(?:EOD)? *({_REAL}) *({_REAL}) +\d+ *\d* +({_REAL})")


def surface_format(data: bytes) -> str:
    """The name of the format; empty for any other file."""
    if data.startswith(meshes.IRAP_MARK):
        return "IRAP"
    head = data[:20_000].replace(b"\0", b"").decode("ascii", errors="ignore")
    lines = "\n".join(filter(None, map(str.strip, head.splitlines()))) + "\n"
    return next((form for form, mark in _MARKS.items() if mark.match(lines)), "")


def read_surface(data: bytes, form: str, options: Options, report: Report) -> list[Part]:
    if options.kind not in ("", Kind.HORIZON, Kind.POLYGONS):
        raise report.refusal(
            f"This is a horizon in {form} format, but was given as {options.kind}."
        )
    if data.startswith(meshes.IRAP_MARK):
        return [_of_mesh(meshes.irap_binary(data, report), options, report)]
    text = "\n".join(table_text(data, options, report).splitlines())
    if form in _MESHES:
        return [_of_mesh(_MESHES[form](text, report), options, report)]
    return _iesx(text, options, report) if form == "IESX" else [_zmap(text, options, report)]


def _of_mesh(mesh: meshes.Mesh, options: Options, report: Report) -> Part:
    if options.kind == Kind.POLYGONS:
        raise report.refusal("This is a grid, but was given as polygons. Give it as a horizon.")
    if not all(mesh.steps) or not np.isfinite([*mesh.origin, *mesh.steps, mesh.rotation_deg]).all():
        raise report.refusal("The grid's header gives its nodes no place. Export it again.")
    x, y = mesh.positions()
    place = _in_metres(x.ravel(), y.ravel(), None, mesh.remarks, options, report)
    values = without_sentinels(mesh.values.ravel())[0]
    return horizon_part(place, values, Evidence("depth", remarks=mesh.remarks), "", options, report)


def _in_metres(
    x: Array, y: Array, unit: Unit | None, remarks: str, options: Options, report: Report
) -> dict[str, Array]:
    if not unit and are_degrees(x, y):
        return projected(x, y, datum_in(remarks[:2000]), options.crs, report)
    own = system_in(remarks[:2000])
    unit = plan_unit(unit, own or options.crs)
    return in_field(
        unit.convert(x, UNITS["m"]), unit.convert(y, UNITS["m"]), own, options.crs, report
    )


def _zmap(text: str, options: Options, report: Report) -> Part:
    remarks = "\n".join(re.findall(r"(?m)^\s*[!#].*", text[:20_000]))
    _, header, body, *_ = [
        *re.split(r"(?m)^\s*@", re.sub(r"(?m)^\s*[!#].*\n", "", text), maxsplit=2),
        "",
    ]
    body = re.sub(r"(?m)^\+ .*", "", body.partition("\n")[2])
    if re.search(r",\s*GRID\b", header.partition("\n")[0], re.IGNORECASE):
        return _of_mesh(meshes.zmap_grid(header, body, remarks, report), options, report)
    names = [line.split(",")[0].strip().upper() for line in header.splitlines()[1:] if line.strip()]
    values = meshes.figures(body, report)
    if len(names) < 2 or not len(values) or len(values) % len(names):
        raise report.refusal("The ZMAP+ points do not fill the columns that its header declares.")
    x, y, *others = np.where(np.abs(values) < 1e29, values, np.nan).reshape(-1, len(names)).T
    columns = dict(zip(names[2:], others, strict=False))
    segments = next((own for name, own in columns.items() if name.startswith("SEG")), None)
    z = next((own for name, own in columns.items() if not name.startswith("SEG")), x * np.nan)
    place = _in_metres(x, y, None, remarks, options, report)
    if segments is None and options.kind != Kind.POLYGONS:
        return horizon_part(place, z, Evidence("depth", remarks=remarks), "", options, report)
    if options.kind == Kind.HORIZON:
        report.warn("The points are parted into lines, and were read as polygons.")
    return polygons_part(place["x_m"], place["y_m"], z, 0 * x if segments is None else segments)


def _iesx(text: str, options: Options, report: Report) -> list[Part]:
    """Each PROFILE line names a horizon, and ends with the units of X and Y and of the level."""
    points: defaultdict[str, list[tuple[str, ...]]] = defaultdict(list)
    name, units, skipped = "", [""] * 2, []
    for number, line in enumerate(text.splitlines(), start=1):
        if line.lstrip().startswith("PROFILE"):
            name, units = line.lstrip()[8:].split("TYPE ")[0].strip(), ["", *line.split()][-2:]
        elif point := _IESX_POINT.match(line):
            points[name].append(point.groups())
        elif re.match(r"(EOD)? +-?\d", line):
            skipped.append(number)
    if skipped or not points:
        message = (
            "The line is not a point of an IESX horizon. The file may be cut short or damaged."
        )
        raise report.refusal(message, next(iter(skipped), 0))
    plan, level = map(find_unit, units)
    parts = []
    for name, own in points.items():
        x, y, z = np.array(own, dtype=np.float64).T
        place = _in_metres(
            x, y, plan if plan and plan.quantity == "length" else None, "", options, report
        )
        evidence = Evidence("time", unit=level)
        parts.append(horizon_part(place, without_sentinels(z)[0], evidence, name, options, report))
    return parts
