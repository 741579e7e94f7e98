"""Checks the wellheads of an upload against each other, and states what was assumed of them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from statistics import median

from bedset.core.headers import WellHeader
from bedset.core.identity import is_same_well
from bedset.core.projection import OTHER_SYSTEM_M, from_degrees, projected
from bedset.core.systems import covers, datum_of, title
from bedset.core.wording import some
from bedset.formats.options import Kind
from bedset.formats.reports import Report
from bedset_services.ingest.uploads.readings import Reading

# No field is this wide; nor is a well of one this many times further out than its others.
_OCEAN_M, _OUTLYING, _NEIGHBOURHOOD_M = 1_000_000.0, 30.0, 100_000.0
_DEGREE_M = 111_200.0


def check_wellheads(readings: Sequence[Reading], known: Mapping[str, WellHeader], crs: str) -> None:
    """``known`` are the field's wells with their names; ``crs`` is the user's word, if any."""
    _compare_runs(readings)
    given, reports = _given(readings)
    if not given and not any(reading.kind == Kind.SURVEYS for reading in readings):
        return
    named = {well: _named(header, known.get(well)) for well, header in given.items()}
    placed, system = projected({**known, **named}, crs)
    _note_true_north(readings, placed, system)
    for well, header in named.items():
        for doubt in _doubts(header, placed[well], system):
            reports[well].warn(f"{header.identity} {doubt}")
    for well, distance_m in _outliers(placed):
        if well in reports:
            reports[well].warn(
                f"{placed[well].identity} lies {distance_m / 1000:,.0f} km from the other wells. "
                "Check the signs, order, unit and system of its position."
            )
    for reading in (reading for reading in readings if reading.kind == Kind.VOLUME):
        own = reading.outputs[0].attributes.get("crs")
        if own and system and own != system:
            message = f"The survey is in {title(own)}, but the wells in {title(system)}."
            reading.report.warn(f"{message} Give the field's 'crs', to bring both into it.")
    _note_degrees(named, reports, system, is_told=bool(crs))


def _note_true_north(
    readings: Sequence[Reading], placed: Mapping[str, WellHeader], system: str
) -> None:
    """Where X and Y are in no known system, nothing says how far the grid is turned."""
    for reading in readings if not system else ():
        surveys = (one for one in reading.outputs if "north" in one.attributes.get("columns", ()))
        wells = [
            placed.get(one.name.split("/")[3]) for one in surveys if reading.kind == Kind.SURVEYS
        ]
        if wells:
            is_mapped = any(well and well.x_m is not None for well in wells)
            say = reading.report.warn if is_mapped else reading.report.info
            say(
                "The azimuths are to true north, and were not turned to the grid's, which may "
                "differ by 3 degrees. Give the field's 'crs' to turn them."
            )


def _note_degrees(
    named: Mapping[str, WellHeader], reports: Mapping[str, Report], system: str, *, is_told: bool
) -> None:
    """One note for the upload, on the wells that only degrees place."""
    in_degrees = [well for well, header in named.items() if header.x_m is None]
    if in_degrees and not system:
        reports[in_degrees[0]].warn(
            f"Only degrees place {some([named[well].identity for well in in_degrees])}, and the "
            "other wells' X and Y are in no known system. Give the field's 'crs' to map them all."
        )
    elif assumed := [well for well in in_degrees if not named[well].datum]:
        is_alone = not is_told and all(
            header.x_m is None and not header.datum for header in named.values()
        )
        say = reports[assumed[0]].info if is_alone else reports[assumed[0]].warn
        names = some([named[well].identity for well in assumed])
        say(
            f"The degrees of {names} name no datum, and were taken to be on "
            f"{title(datum_of(system))}. Another datum would move a well by up to some 200 m."
        )


def _compare_runs(readings: Sequence[Reading]) -> None:
    """Logs that were joined as one well's should agree on where it stands."""
    earlier: dict[str, WellHeader] = {}
    for reading in (reading for reading in readings if reading.kind == Kind.LOGS):
        for well, header in _headers(reading):
            other = earlier.get(well, header)
            if conflict := _conflict(header, other):
                reading.report.warn(
                    f"Another log of {other.identity} gives {conflict}. If they are different "
                    "wells, give each file's 'well'; if not, give the truth in a table of wells."
                )
            elif header.name and other.name and not is_same_well(header.name, other.name):
                reading.report.info(f"By its number, '{header.name}' is the well '{other.name}'.")
            earlier[well] = other.filled_from(header)


def _conflict(header: WellHeader, other: WellHeader) -> str:
    for place in (_on_map, _on_globe):
        here, there = place(header), place(other)
        if here and there and header.crs == other.crs and math.dist(here, there) > OTHER_SYSTEM_M:
            return f"a position {math.dist(here, there) / 1000:,.1f} km from this one's"
    if header.kb_m is not None and other.kb_m is not None and abs(header.kb_m - other.kb_m) > 1:
        return f"an elevation of {other.kb_m:g} m, and this one {header.kb_m:g} m"
    return ""


def _headers(reading: Reading) -> Iterator[tuple[str, WellHeader]]:
    for manifest in (one for one in reading.outputs if "header" in one.attributes):
        yield manifest.name.split("/")[3], WellHeader(**manifest.attributes["header"])


def _on_map(header: WellHeader) -> tuple[float, float] | None:
    return None if header.x_m is None or header.y_m is None else (header.x_m, header.y_m)


def _on_globe(header: WellHeader) -> tuple[float, float] | None:
    """Rough metres east and north, with a degree of longitude as long as it is at 60 degrees."""
    if header.latitude is None or header.longitude is None:
        return None
    return header.longitude * _DEGREE_M / 2, header.latitude * _DEGREE_M


def _given(readings: Sequence[Reading]) -> tuple[dict[str, WellHeader], dict[str, Report]]:
    """The position that the upload gives each well, a table's before a log's, and its report."""
    headers, reports = {}, {}
    for reading in sorted(readings, key=lambda reading: reading.kind != Kind.LOGS):
        for well, header in _headers(reading):
            if header.x_m is not None or header.latitude is not None:
                headers[well], reports[well] = header, reading.report
    return headers, reports


def _named(header: WellHeader, known: WellHeader | None) -> WellHeader:
    return WellHeader(known.name, known.uwi, api=known.api).filled_from(header) if known else header


def _doubts(given: WellHeader, placed: WellHeader, crs: str) -> Iterator[str]:
    if not crs:
        return
    if placed.x_m is None or placed.y_m is None or not covers(crs, placed.x_m, placed.y_m):
        yield f"lies outside {title(crs)}. Check its position, and the field's 'crs'."
    elif given.x_m is not None and given.y_m is not None and (other := from_degrees(given, crs)):
        stated = (placed.x_m, placed.y_m) if given.crs else (given.x_m, given.y_m)
        if (gap_m := math.dist(stated, other)) > OTHER_SYSTEM_M:
            used = "degrees" if math.dist((placed.x_m, placed.y_m), other) < 1 else "X and Y"
            yield f"has X and Y {gap_m / 1000:,.1f} km from its degrees. Its {used} were used."


def _outliers(headers: Mapping[str, WellHeader]) -> Iterator[tuple[str, float]]:
    found: dict[str, float] = {}
    for place_of in (_on_map, _on_globe):
        places = {well: place for well, header in headers.items() if (place := place_of(header))}
        if len(places) < 2:
            continue
        # The middle well by each axis, so that of two wells one is the other's measure.
        middle = [sorted(axis)[len(places) // 2] for axis in zip(*places.values(), strict=True)]
        distances = {well: math.dist(place, middle) for well, place in places.items()}
        usual_m = median(distances.values()) if len(places) > 3 else math.inf
        limit_m = min(_OCEAN_M, max(_OUTLYING * usual_m, _NEIGHBOURHOOD_M))
        found |= {well: distance for well, distance in distances.items() if distance > limit_m}
    yield from found.items()
