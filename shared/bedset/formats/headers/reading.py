"""A well's header, from the items that LAS, DLIS and LIS share."""

from dataclasses import replace

from bedset.core.families import Family
from bedset.core.headers import WellHeader
from bedset.core.logs import Log
from bedset.core.spellings import api_key, is_placeholder
from bedset.core.trajectory import implied_elevation
from bedset.formats.headers.elevations import (
    ground_level,
    reference_elevation,
    water_depth,
    with_labelled_elevations,
)
from bedset.formats.headers.holes import with_hole
from bedset.formats.headers.items import Items
from bedset.formats.headers.places import with_place
from bedset.formats.options import Options
from bedset.formats.reports import Report


def well_header(items: Items, log: Log, options: Options, report: Report) -> WellHeader:
    """A fact that cannot be true, such as a temperature of 0 or -999, is left out."""
    items = with_labelled_elevations(items)
    uwi = items.text("UWI UWID")
    if uwi and is_placeholder(uwi):
        report.info(f"The UWI '{uwi}' identifies no well, and was left out.")
        uwi = ""
    numbers = [fact.value.strip() for fact in items.find("API APIN APINUM API_NO", r"api (n|code)")]
    if numbers and not any(map(api_key, numbers)):
        report.info(f"'{numbers[0][:40]}' is no API number, and was left out.")
    header = WellHeader(
        items.text("WELL WN"),
        uwi,
        api=next(filter(api_key, numbers), ""),
        company=items.text("COMP CN OPER"),
        field=items.text("FLD FN FIELD"),
        ground_level_m=ground_level(items),
        water_depth_m=water_depth(items),
    )
    header = replace(
        header, kb_m=_checked_elevation(reference_elevation(items, report), log, report)
    )
    return with_hole(with_place(header, items, options.crs, report), items)


def _checked_elevation(stated: float | None, log: Log, report: Report) -> float | None:
    """A log with vertical depths from both the rig and the sea gives the elevation too."""
    implied = implied_elevation(log) if Family.TVD in log else None
    if not implied or not -450 < implied < 5500:
        return stated
    if stated is None:
        report.info(f"The depth reference's elevation, {implied:g} m, is from the depth curves.")
        return implied
    if abs(stated - implied) > 1:
        report.warn(
            f"The header's elevation, {stated:g} m, was used, but the depth curves imply "
            f"{implied:g} m. If they are right, give it as kb_m in a table of wells."
        )
    return stated
