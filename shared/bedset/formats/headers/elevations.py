"""The elevations of the depth reference, the ground and the sea bed."""

import re

from bedset.formats.headers.items import Fact, Items
from bedset.formats.recognition.words import plain
from bedset.formats.reports import Report

_ON_LAND = (-450.0, 5500.0)
_GROUND = re.compile(r"\b(ground|g ?l|terreno|maaiveld|surface level)\b")
_FLOOR = re.compile(r"\b(d ?f|r ?t|m ?r|floor|rotary|mesa)\b")
_SEA = re.compile(r"\b(m ?s ?l|sea|n ?m|mar|nap|lat|ahd)\b")
_ELEVATION_OF, _NOT_A_HEIGHT = r"(elev\w* (of )?(the )?)?", r"(?!.*(height|above (the )?g|to g))"
_KELLY = (
    "EKB KB ELKB KBE KBEL KBELEV ELEVKB RKB",
    rf"{_ELEVATION_OF}(kelly|k ?b\b){_NOT_A_HEIGHT}",
)
_DECK = (
    "EDF DF ELDF DFE ERT RTE RT_ELEV MR",
    rf"{_ELEVATION_OF}(derrick|drill ?floor|rotary table){_NOT_A_HEIGHT}",
)
_REFERENCE = (
    "EREF ELZ",
    r"(elev\w* of (the )?(depth ref|log zero)|(depth ref\w*|log zero) elev)"
    r"(?!.*above (the )?(perm|g))",
)
# No rig's floor stands higher above the ground.
_TALLEST_RIG_M = 30.0


def with_labelled_elevations(items: Items) -> Items:
    """The items, with one for each part of an elevation such as "KB 1298 GL 1293" or "1293 GL"."""
    facts = dict(items.facts)
    for fact in items.find("ELEV ELEVATION"):
        label, figure = r"\b(?P<label>KB|DF|GL)\b", r"(?P<figure>\d[\d.,]*\d'?)"
        is_figure_first = fact.value.strip()[0].isdigit()
        pattern = rf"{figure}\s*{label}" if is_figure_first else rf"{label}\W*{figure}"
        for part in re.finditer(pattern, fact.value.upper()):
            facts.setdefault(f"E{part['label']}", Fact(part["figure"], fact.unit))
    return Items(facts, items.depth_unit) if len(facts) > len(items.facts) else items


def reference_elevation(items: Items, report: Report) -> float | None:
    """The elevation of the point from which the log's depths are measured."""
    measured_from = plain(items.text("LMF LGMEA DREF DMF", r"log\w* measured from"))
    ground = ground_level(items)
    if _GROUND.search(measured_from) and ground is not None:
        return ground
    rig = [items.metres(*names, _ON_LAND) for names in (_KELLY, _DECK)]
    rig = rig[::-1] if _FLOOR.search(measured_from) else rig
    stated = items.metres(*_REFERENCE, _ON_LAND)
    stated_first = [stated, *rig, _above_datum(items, ground)]
    # EREF is often filled with the permanent datum's elevation, not the depth reference's.
    ordered = [*stated_first[1:], stated] if stated == ground else stated_first
    found = [value for value in ordered if value is not None]
    if not found:
        return _plain_elevation(items, ground, report)
    if found[0] < -10 or re.fullmatch(r"m ?s ?l|(mean )?sea level", measured_from):
        report.warn(
            f"The depth reference is taken to be at {found[0]:g} m, though by the header it is not "
            "above the sea. If that is wrong, give kb_m in a table of wells."
        )
    return found[0] if ground is None or ground < 0 else _on_a_rig(found, ground, report)


def _on_a_rig(elevations: list[float], ground: float, report: Report) -> float:
    """The first of the elevations that stands a rig's height above the ground."""
    for elevation in elevations:
        if -1 < elevation - ground < _TALLEST_RIG_M:
            return elevation
    first = elevations[0]
    fault = f"The depth reference is given as {first:.1f} m and the ground as {ground:.1f} m"
    remedy = "If that is wrong, give kb_m in a table of wells."
    if 0 < first < _TALLEST_RIG_M / 2 < ground / 2:
        report.warn(f"{fault}, so it was taken as a height above the ground. {remedy}")
        return round(ground + first, 6)
    report.warn(f"{fault}, which no rig allows. The first was used. {remedy}")
    return first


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
    phrase = rf"{_ELEVATION_OF}(ground|g ?l\b)"
    level = items.metres("EGL GL ELGL GLE GLEV GLELEV", phrase, (-4000, _ON_LAND[1]))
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
