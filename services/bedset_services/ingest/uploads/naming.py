"""Gives each piece of an upload the name under which it will be stored."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from bedset.core.errors import InvalidInput, NotFound, suggestion
from bedset.core.names import match_key, slug
from bedset.core.wells import WellHeader
from bedset.core.wording import counted, some
from bedset.formats.options import Kind
from bedset.formats.reports import stem
from bedset.formats.tables.headings.titles import namesake
from bedset_services.ingest.uploads.readings import Piece, Reading
from bedset_services.ingest.uploads.roster import Roster, names_shared_by_api
from bedset_services.runtime.wells import parts as part

_ONE_A_WELL = {
    Kind.WELLS: part.HEADER,
    Kind.TOPS: part.TOPS,
    Kind.SURVEYS: part.TRAJECTORY,
    Kind.CHECKSHOTS: part.CHECKSHOTS,
    Kind.PRESSURES: part.PRESSURES,
}
_COLLECTIONS = {Kind.VOLUME: "volumes", Kind.HORIZON: "horizons", Kind.POLYGONS: "polygons"}


@dataclass(frozen=True, eq=False)
class Placed:
    """``name`` is within the field. ``well`` is an id, or empty for a volume or horizon."""

    reading: Reading
    piece: Piece
    name: str
    well: str = ""


def place(readings: Sequence[Reading], roster: Roster, add_wells: bool) -> list[Placed]:
    """Logs come first, since they make the wells that tables name."""
    placed = _logs([reading for reading in readings if reading.kind == Kind.LOGS], roster)
    # Tables of wells come next, since they may give the API numbers that the others go by.
    for reading in sorted(readings, key=lambda reading: reading.kind != Kind.WELLS):
        if reading.kind in _COLLECTIONS:
            placed += _of_no_well(reading)
        elif reading.kind != Kind.LOGS:
            placed += _rows(reading, roster, add_wells)
    for reading in readings:
        placed += _beside_log(reading, placed) if reading.kind == Kind.LOGS else []
    return _with_distinct_names(placed)


def _of_no_well(reading: Reading) -> Iterator[Placed]:
    """Of several horizons in one file, each takes its own name."""
    told = reading.source.file.id
    for piece in reading.pieces:
        is_alone = len(reading.pieces) == 1
        title = (told or stem(reading.report.name)) if is_alone else f"{told} {piece.title}"
        yield Placed(reading, piece, f"{_COLLECTIONS[reading.kind]}/{slug(title)}")


def _beside_log(reading: Reading, placed: Sequence[Placed]) -> list[Placed]:
    """The tables of a LAS 3.0 file go to the well of its log, unless another file gives them."""
    tables = [piece for piece in reading.pieces if piece.kind != Kind.LOGS]
    if not tables:
        return []
    well = next(one.well for one in placed if one.reading is reading)
    given = {one.piece.kind: one.reading.report.name for one in placed if one.well == well}
    for kind in given.keys() & {piece.kind for piece in tables}:
        reading.report.info(f"Its {kind} were left out, since {given[kind]} has the well's.")
    return [_in_well(reading, piece, well) for piece in tables if piece.kind not in given]


def _in_well(reading: Reading, piece: Piece, well: str) -> Placed:
    own = _ONE_A_WELL.get(piece.kind) or part.CORES + slug(stem(reading.report.name))
    return Placed(reading, piece, f"wells/{well}/{own}", well)


def _logs(readings: Sequence[Reading], roster: Roster) -> list[Placed]:
    logs = [(reading, piece) for reading in readings for piece in reading.pieces]
    logs = [(reading, piece) for reading, piece in logs if piece.kind == Kind.LOGS]
    shared = names_shared_by_api([piece.header for _, piece in logs])
    headers = [_log_header(reading, piece, shared) for reading, piece in logs]
    placed: dict[int, Placed] = {}
    # The surest identities go first, so that the order of the files does not matter.
    doubts = [(roster.is_aliased(header), not header.uwi, not header.api) for header in headers]
    for number in sorted(range(len(logs)), key=doubts.__getitem__):
        reading, piece = logs[number]
        try:
            well, header = roster.join(headers[number])
        except InvalidInput as error:
            raise reading.report.refusal(str(error)) from error
        if reading.source.file.well:
            known = roster.index.headers[well]
            header = replace(header, name=known.name, uwi=known.uwi)
        name = f"wells/{well}/{part.LOGS}{slug(stem(reading.report.name))}"
        name += "-file" * name.endswith(part.COMPUTED_LOGS)
        placed[number] = Placed(reading, replace(piece, header=header), name, well)
    return [placed[number] for number in range(len(logs))]


def _log_header(reading: Reading, piece: Piece, shared_names: set[str]) -> WellHeader:
    header, told = piece.header, reading.source.file.well
    if told:
        if len({one.header.identity for one in reading.pieces}) > 1:
            raise reading.report.refusal("The file holds several wells, so cannot take 'well'.")
        is_own = match_key(told) in (match_key(header.name), match_key(header.uwi))
        return header if is_own else replace(header, name=told, uwi="", api="")
    if not header.identity:
        name = stem(reading.report.name)
        reading.report.warn(f"The file names no well, so it was called '{name}'. Give its 'well'.")
        return replace(header, name=name)
    if match_key(header.name) in shared_names and not header.uwi:
        reading.report.info("Another well has this name, so the API number is used as its UWI.")
        return replace(header, uwi=header.api)
    return header


def _rows(reading: Reading, roster: Roster, add_wells: bool) -> Iterator[Placed]:
    report, strangers = reading.report, []
    is_of_one_well = len({piece.header.identity for piece in reading.pieces}) == 1
    for piece in reading.pieces:
        header = _sole_well(reading, piece, roster) if is_of_one_well else piece.header
        header = header if header.identity else _implied(reading, roster, add_wells)
        found = roster.matches_in_short(header)
        if not found and add_wells:
            found = [roster.join(WellHeader(header.name, header.uwi, api=header.api))[0]]
        if len(found) == 1:
            if piece.kind == Kind.WELLS and header.api:
                known = roster.index.headers[found[0]]
                roster.index.add(found[0], known.filled_from(WellHeader(api=header.api)))
            yield _in_well(reading, piece, found[0])
        elif found:
            message = f"'{header.identity}' could be any of {len(found)} wells, so its rows were"
            report.warn(f"{message} left out. Name the well by its UWI.", piece.line)
        else:
            strangers.append(piece)
    if strangers:
        names = [piece.header.identity for piece in strangers]
        report.warn(
            f"The rows of {counted(len(names), 'well')} match no log, and were left out: "
            f"{some(names, 12)}. If one is another spelling, add it to 'well_aliases'.",
            strangers[0].line,
        )


def _sole_well(reading: Reading, piece: Piece, roster: Roster) -> WellHeader:
    """The well of a table that names just one; blank if the user names another."""
    told, own = reading.source.file.well, roster.matches_in_short(piece.header)
    if not told or (own and own == roster.matches_in_short(WellHeader(told))):
        return piece.header
    if own:
        reading.report.warn(f"The file is of {piece.header.identity}, but was given to {told}.")
    return WellHeader()


def _implied(reading: Reading, roster: Roster, add_wells: bool) -> WellHeader:
    """The well of rows that name none: the request's, the file's namesake, or the only one."""
    told, wells = reading.source.file.well, roster.index.headers
    header = WellHeader(told or stem(reading.report.name))
    if roster.matches_in_short(header):
        return header
    if not told and (
        well := namesake(
            reading.report.name, lambda name: roster.matches_in_short(WellHeader(name))
        )
    ):
        reading.report.info(f"By its name, the file is of {wells[well].identity}.")
        return wells[well]
    if add_wells:
        return header
    if told:
        hint = suggestion(told, map(roster.index.label, wells))
        raise NotFound(f"{reading.report.name}: There is no well '{told}'. {hint}", "well")
    if len(wells) != 1:
        raise reading.report.refusal("The table names no well. Add a well column, or give 'well'.")
    [only] = wells.values()
    reading.report.info(f"The table names no well, and was given to the only one, {only.identity}.")
    return only


def _with_distinct_names(placed: Sequence[Placed]) -> list[Placed]:
    """Runs and cores that share a name are numbered. Tops and headers will be joined."""
    first: dict[str, Placed] = {}
    distinct = []
    for one in placed:
        kind, name, copy = one.piece.kind, one.name, 1
        while name in first and kind in (Kind.LOGS, Kind.CORE):
            copy += 1
            name = f"{one.name}-{copy}"
        if name in first and kind not in (Kind.TOPS, Kind.WELLS):
            remedy = "Give each an 'id'." if kind in _COLLECTIONS else "Keep one."
            message = f"{name} is also given by {first[name].reading.report.name}. {remedy}"
            raise one.reading.report.refusal(message, one.piece.line)
        first.setdefault(name, one)
        distinct.append(replace(one, name=name))
    return distinct
