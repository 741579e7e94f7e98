"""The elevations of the depth reference, the ground and the sea bed."""

import re

from bedset.formats.headers.items import Items
from bedset.formats.recognition.words import plain
from bedset.formats.reports import Report

_ON_LAND = (-450.0, 5500.0)
_GROUND = re.compile(r"\b(ground|g ?l|terreno|maaiveld|surface level)\b")
_FLOOR = re.compile(r"\b(d ?f|r ?t|m ?r|floor|rotary|mesa)\b")
_SEA = re.compile(r"\b(m ?s ?l|sea|n ?m|mar|nap|lat|ahd)\b")
_KELLY = ("EKB KB ELKB KBE KBEL KB_ELEV ELEV_KB RKB", r"(elev\w* (of )?(the )?)?(kelly|k ?b\b)")
_DECK = (
    "EDF DF ELDF DFE ERT RTE RT_ELEV MR",
    r"(elev\w* (of )?(the )?)?(derrick|drill ?floor|rotary table)",
)
# No rig's floor stands higher above the ground.
_TALLEST_RIG_M = 30.0


def reference_elevation(items: Items, report: Report) -> float | None:
    """The elevation of the point from which the log's depths are measured."""
    measured_from = plain(items.text("LMF LGMEA DREF DMF", r"log\w* measured from"))
    ground = ground_level(items)
    if _GROUND.search(measured_from) and ground is not None:
        return ground
    rig = [items.metres(*names, _ON_LAND) for names in (_KELLY, _DECK)]
    rig = rig[::-1] if _FLOOR.search(measured_from) else rig
    stated = items.metres("EREF ELZ", r"elev\w* of (the )?(depth ref|log zero)", _ON_LAND)
    # EREF is often filled with the permanent datum's elevation, not the depth reference's.
    firsts = [*rig, _above_datum(items, ground), stated] if stated == ground else [stated, *rig]
    found = [value for value in (*firsts, _above_datum(items, ground)) if value is not None]
    elevation = found[0] if found else _plain_elevation(items, ground, report)
    if (
        elevation is not None
        and ground is not None
        and not -1 < elevation - ground < _TALLEST_RIG_M
    ):
        report.warn(
            f"The depth reference is at {elevation:.1f} m and the ground at {ground:.1f} m, which "
            "no rig allows. Check them, and give the right kb_m in a table of wells."
        )
    return elevation


def ground_level(items: Items) -> float | None:
    """On land only: offshore, files give the sea bed as a negative ground level."""
    level = _stated_ground(items)
    return level if level is not None and level > -10 and not _stated_water(items) else None


def water_depth(items: Items) -> float | None:
    level = _stated_ground(items)
    return _stated_water(items) or (-level if level is not None and level <= -10 else None)


def _stated_water(items: Items) -> float | None:
    depth = items.metres("WD WDEP WDEPTH WATD WDMS LDA", "water depth|lamina d", (-4000, 4000))
    return abs(depth) if depth else None


def _stated_ground(items: Items) -> float | None:
    phrase = r"(elev\w* (of )?(the )?)?(ground|g ?l\b)"
    level = items.metres("EGL GL ELGL GLE GLEV GL_ELEV", phrase, (-4000, _ON_LAND[1]))
    if level is None and _GROUND.search(plain(items.text("PDAT PD"))):
        level = items.metres("EPD EPDAT", "", _ON_LAND)
    if level is None and _GROUND.search(plain(items.text("ELEV_TYPE"))):
        level = items.metres("ELEV", "", _ON_LAND)
    return level


def _above_datum(items: Items, ground: float | None) -> float | None:
    """The permanent datum's elevation, plus the depth reference's height above it."""
    height = items.metres("APD APDAT", "", _ON_LAND)
    datum, name = items.metres("EPD EPDAT", "", _ON_LAND), plain(items.text("PDAT PD"))
    if _FLOOR.search(name) or re.search(r"kelly|\bk ?b\b", name):
        return datum and datum + (height or 0)
    if datum is None:
        is_sea = _SEA.search(name) or (not name and "EPD" in items.facts and ground is None)
        datum = 0.0 if is_sea else ground
    if height is None or datum is None:
        return None
    is_whole_elevation = height > _TALLEST_RIG_M and 0 <= height - datum < _TALLEST_RIG_M
    return height if is_whole_elevation else round(datum + height, 6)


def _plain_elevation(items: Items, ground: float | None, report: Report) -> float | None:
    """An item called only "elevation", unless it is the ground's."""
    elevation = items.metres("ELEV ELEVATION ELV DATM", r"(datum |reference )?elevation$", _ON_LAND)
    if elevation is None or elevation == ground:
        return None
    if not items.text("ELEV_TYPE"):
        report.info(f"The header's elevation, {elevation:g} m, was taken as the depth reference's.")
    return elevation
