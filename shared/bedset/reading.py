"""One call from a file to its wells, with no server and no store."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from bedset.core.errors import InvalidInput, NotFound
from bedset.core.logs import Log
from bedset.core.notes import warn_of
from bedset.core.tables import Table
from bedset.core.tops import tops_in
from bedset.core.wells import Well, WellHeader
from bedset.formats.options import Kind, Options
from bedset.formats.parts import Part
from bedset.formats.reading import read_file
from bedset.formats.reports import Report, stem
from bedset.methods.conditioning.splicing import splice

_OF_WELLS = (Kind.LOGS, Kind.WELLS, Kind.TOPS, Kind.CORE, Kind.SURVEYS, Kind.CHECKSHOTS)


def read_wells(
    path: str | Path,
    *,
    kind: str = "",
    depth_unit: str = "",
    units: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str = "",
    curve_aliases: Mapping[str, str] | None = None,
) -> list[Well]:
    """The wells in a file of logs, tops, core, surveys, checkshots or wellheads.

    The options are those of a study's files. A doubt is a Python warning. To join many files into
    a field, with the checks across them, upload them.
    """
    path = Path(path).expanduser()
    if not path.is_file():
        raise NotFound(f"{path} is not a file.")
    report = Report(path.name)
    told = Options(kind, depth_unit, units or {}, columns or {}, sheet)
    found = read_file(path, replace(told, curve_aliases=curve_aliases or {}), report)
    if not isinstance(found, list) or any(part.kind not in _OF_WELLS for part in found):
        raise InvalidInput(f"{path.name} holds seismic, a horizon or polygons, and no wells.")
    warn_of(report.notes)
    by_well: defaultdict[str, list[Part]] = defaultdict(list)
    for part in found:
        by_well[part.header.identity or stem(path.name)] += [part, *part.beside]
    return [_well(identity, parts) for identity, parts in by_well.items()]


def _well(identity: str, parts: Sequence[Part]) -> Well:
    def table(kind: Kind) -> Table:
        own = (part.value for part in parts if part.kind == kind)
        return Table.concatenate([value for value in own if isinstance(value, Table)])

    header = WellHeader()
    for part in parts:
        header = header.filled_from(part.header)
    log = splice([part.value for part in parts if isinstance(part.value, Log)])
    tops = tuple(sorted(tops_in(table(Kind.TOPS)), key=lambda top: top.md_m))
    well = Well(header, log, tops, table(Kind.CORE), table(Kind.SURVEYS))
    checkshots = well.at_measured_depth(table(Kind.CHECKSHOTS))
    return replace(well, checkshots=checkshots, label=header.name or identity)
