"""Whether a horizon's values are times or depths, and in which unit and sign."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.tables import Table
from bedset.core.units import UNITS, Unit, find_unit
from bedset.core.wells import WellHeader
from bedset.core.wording import counted
from bedset.formats.options import Kind, Options
from bedset.formats.parts import Part
from bedset.formats.reports import Report, stem

LEVEL_COLUMNS = {"time": "twt_ms", "depth": "tvdss_m"}
_SIGNS = {
    "time": re.compile(r"\b(twt+|two ?way|ms|msec|milliseconds|time)\b"),
    "depth": re.compile(r"\b(depths?|tvd(ss|msl)?|elevation|subsea|profundidade)\b"),
}
# A line that says when the file was written speaks of another time.
_DATED = re.compile(r"(?im)^.*(date|creat|written|stamp|\d:\d\d).*$")
_SAID_UNIT = re.compile(r"\b(?:z|depth|vertical)\b[^\n]{0,25}?\b(feet|ft|met(?:er|re)s?|m)\b(?!/)")
_NAMED_UNIT = re.compile(r"\b(feet|ft|met(?:er|re)s|(?<=depth )m|(?<=tvdss )m)\b")
# No reflector lies this early in ms, or this late in seconds.
_SECONDS_BELOW = 15
_DEEPEST_FT = 70_000
_ROUND_NULLS = (0, -1, 999.25, 9999, 9999.99)


@dataclass(frozen=True)
class Evidence:
    """What a file says of its values. ``usual`` is the domain that its format mostly holds."""

    usual: str
    heading: str = ""
    unit: Unit | None = None
    remarks: str = ""


def horizon_part(
    place: Mapping[str, Array],
    values: Array,
    evidence: Evidence,
    name: str,
    options: Options,
    report: Report,
) -> Part:
    """A horizon of the points that have a value, in ms or in metres below sea level."""
    values = _without_nulls(values, report)
    picked = np.isfinite(sum(place.values()) + values)
    if not picked.any():
        raise report.refusal("No point has a position and a value. Check the file.")
    if not picked.all():
        report.info(f"Left out {counted(int(np.sum(~picked)), 'point')} with no pick.")
    domain = _domain(values[picked], evidence, options, report)
    levels = _levels(values, domain or evidence.usual, evidence, options, report, bool(domain))
    table = Table.of(**place, **{LEVEL_COLUMNS[domain or evidence.usual]: levels}).rows(picked)
    return Part(Kind.HORIZON, WellHeader(), table, title=name, is_assumed=not domain)


def _without_nulls(values: Array, report: Report) -> Array:
    """What no time or depth can be, and a round number that stands far from every other value."""
    is_null = np.abs(values) > _DEEPEST_FT
    others = values[np.isfinite(values) & ~is_null & ~np.isin(values, _ROUND_NULLS)]
    for null in _ROUND_NULLS if len(others) > 1 else ():
        if np.abs(others - null).min() > max(np.ptp(others), 0.2 * np.abs(others).min()):
            is_null |= values == null
    for null in np.unique(values[is_null])[:3]:
        report.repair(f"{null:.9g} was read as a point with no pick.")
    return np.where(is_null, np.nan, values)


def _domain(values: Array, evidence: Evidence, options: Options, report: Report) -> str:
    """The user's word, else the unit's, the heading's, the remarks' or the file name's."""
    if options.domain or options.depth_unit:
        return options.domain or "depth"
    if evidence.unit and evidence.unit.quantity in ("time", "length"):
        return "time" if evidence.unit.quantity == "time" else "depth"
    remarks = _DATED.sub("", evidence.remarks)
    sources = {"heading": evidence.heading, "header": remarks, "name": stem(report.name)}
    for source, text in sources.items():
        named = [domain for domain, sign in _SIGNS.items() if sign.search(_words(text))]
        if len(named) == 1:
            if source != "heading":
                report.info(f"By the file's {source}, the horizon is in {named[0]}.")
            return named[0]
    if evidence.usual == "time" and np.abs(values).max() < _SECONDS_BELOW:
        return "time"
    unit = {"time": "two-way time in ms", "depth": "depth below sea level in metres"}[
        evidence.usual
    ]
    other = "depth" if evidence.usual == "time" else "time"
    report.warn(
        f"The file does not say what its values are, and they were taken as {unit}. If they are "
        f"not, give 'domain' as \"{other}\", or 'depth_unit'."
    )
    return ""


def _levels(
    values: Array,
    domain: str,
    evidence: Evidence,
    options: Options,
    report: Report,
    is_stated: bool,
) -> Array:
    wanted = UNITS["ms" if domain == "time" else "m"]
    said = _SAID_UNIT.search(_words(evidence.remarks)) or _NAMED_UNIT.search(
        _words(stem(report.name))
    )
    stated = (find_unit(options.depth_unit), evidence.unit, find_unit(said[1]) if said else None)
    unit = next((one for one in stated if one and one.quantity == wanted.quantity), None)
    if unit is None and domain == "time" and np.nanmax(np.abs(values)) < _SECONDS_BELOW:
        report.warn("The times have no unit, and were taken as s. If they are not, give 'units'.")
        unit = UNITS["s"]
    elif unit is None and domain == "depth" and is_stated and not options.domain:
        report.warn("The depths have no unit, and were taken as metres. If not, give 'depth_unit'.")
    if unit not in (None, wanted):
        report.info(
            f"The {domain}s were converted from {(unit or wanted).symbol} to {wanted.symbol}."
        )
    levels = (unit or wanted).convert(values, wanted)
    is_negative = np.count_nonzero(levels < 0) > np.count_nonzero(levels > 0)
    if is_negative and not (
        domain == "depth" and "tvdss" in _words(evidence.heading) and levels.max() > 0
    ):
        report.repair(f"The {domain}s are negative downwards; their sign was changed.")
        return 0.0 - levels
    return levels


def _words(text: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", text).lower()
