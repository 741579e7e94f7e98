"""Refuses parameters that cannot be right, or that name what the field does not have."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from bedset.core.errors import InvalidInput, suggestion
from bedset.core.families import Family
from bedset.core.names import same_spelling
from bedset.methods.petrophysics.interpretation.rock import RESULTS
from bedset.methods.petrophysics.parameters.overrides import (
    STEPS,
    FromCurve,
    Linear,
    QuickLook,
    Rule,
    check_order,
    methods_of,
)
from bedset.methods.petrophysics.parameters.zonation import UNKNOWN, UNZONED
from bedset.methods.petrophysics.screening.input_logs import RESISTIVITY
from bedset.v1.calls_pb2 import Selection
from bedset_services.petrophysics.parameters import Tables, rule_of, rules_of
from bedset_services.runtime.wells.loading import load_tops
from bedset_services.runtime.wells.parts import LOGS, Use, WellRef
from bedset_services.runtime.wells.selection import View

READS = Use.LOGS | Use.FACIES | Use.TOPS | Use.TRAJECTORY


def check_tables(
    view: View, selection: Selection, tables: Tables, new_tops: Sequence[str] = ()
) -> None:
    """``tables`` are the field's and then the overrides."""
    field, *overrides = map(rule_of, tables)
    for number, rule in enumerate(overrides, start=1):
        if rule.scope == "field":
            message = f"Override {number} names no zone, facies or well. Move it to 'parameters'."
            raise InvalidInput(message, "overrides")
        check_order({**field.settings, **rule.settings})
    rules = rules_of(tables)
    named = {name for rule in rules for name in rule.settings}
    for water in ("rw", "rmf"):
        if f"{water}_temperature_c" in named and water not in named:
            raise InvalidInput(
                f"'{water}_temperature_c' needs '{water}'.", f"{water}_temperature_c"
            )
    _check_equations(rules)
    check_places(view, rules, new_tops)
    if curves := [*_curves(rules)]:
        _check_curves(view.wells(READS), curves)
    for rule in rules:
        has_points = any(look.points for look in quick_looks([rule]))
        if has_points and len(rule.wells or view.selected(selection, READS)) > 1:
            message = "'points' are depths in one well. Give them in an override for that well."
            raise InvalidInput(message, "points")


def quick_looks(rules: Sequence[Rule]) -> list[QuickLook]:
    return [one for step in STEPS for one in methods_of(rules, step) if isinstance(one, QuickLook)]


def check_places(view: View, rules: Sequence[Rule], new_tops: Sequence[str] = ()) -> None:
    """A zone or a facies that no well has is a slip, which would silently change nothing."""
    zones = [zone for rule in rules for zone in rule.zones]
    facies = [name for rule in rules for name in rule.facies]
    if zones or facies:
        tops = (top.name for well in view.searching(READS) for top in load_tops(view.catalog, well))
        units = (zone.removesuffix(" (undivided)") for zone in zones if zone != UNZONED)
        _require("zone", units, chain(new_tops, tops))
        _require("facies", [name for name in facies if name != UNKNOWN], _facies(view))


def _require(kind: str, wanted: Iterable[str], names: Iterable[str]) -> None:
    """``names`` is read no further than is needed to find all that are wanted."""
    unseen, seen = list(wanted), set()
    for name in names if unseen else ():
        seen.add(name)
        unseen = [one for one in unseen if not same_spelling(one, name)]
        if not unseen:
            return
    for name in unseen:
        raise InvalidInput(f"No well has the {kind} '{name}'. {suggestion(name, seen)}", kind)


def _facies(view: View) -> Iterator[str]:
    for log in (log for well in view.searching(READS) for log in well.under(LOGS)):
        for curve in log.attributes["curves"]:
            if curve["family"] == Family.FACIES and curve["names"]:
                yield from (*curve["names"].values(), *map(str, curve["names"]))
            elif curve["family"] == Family.FACIES:
                codes = view.catalog.log(log)[curve["mnemonic"]].tolist()
                yield from {f"{code:.0f}" for code in codes} - {"nan"}


def _curves(rules: Sequence[Rule]) -> Iterator[tuple[str, str]]:
    """Each setting that names a curve of the wells, and that curve."""
    for rule in rules:
        for name, value in rule.settings.items():
            if name not in STEPS and isinstance(value, str):
                yield name, value
    for step in STEPS:
        for method in methods_of(rules, step):
            if isinstance(method, FromCurve):
                yield step, method.curve
            elif isinstance(method, QuickLook):
                yield from ((step, curve) for curve in method.curves)
            elif isinstance(method, Linear):
                logs = (key for key in method.coefficients if key.lower() not in RESULTS)
                yield from ((step, key.removesuffix("_INPUT")) for key in logs)


def _check_curves(wells: Sequence[WellRef], curves: Iterable[tuple[str, str]]) -> None:
    for name, curve in curves:
        is_derived = curve in (RESISTIVITY, Family.BULK_DENSITY)
        if not is_derived and not any(well.has_curve(curve) for well in wells):
            logs = (log for well in wells for log in well.under(LOGS))
            there = {one["mnemonic"] for log in logs for one in log.attributes["curves"]}
            message = f"'{name}' names the curve '{curve}', which no well has."
            raise InvalidInput(f"{message} {suggestion(curve, there)}", name)


def _check_equations(rules: Sequence[Rule]) -> None:
    for method in methods_of(rules, "porosity"):
        for key in method.coefficients if isinstance(method, Linear) else ():
            if RESULTS.get(key.lower()) not in (None, "shale_volume", "density_porosity"):
                message = f"'porosity' cannot be made of {key}, which is made of it."
                raise InvalidInput(f"{message} A well's own curve is {key}_INPUT.", "porosity")
