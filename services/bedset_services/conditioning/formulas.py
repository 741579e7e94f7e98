"""The step `formulas`."""

from collections.abc import Sequence
from dataclasses import replace

from bedset.core.errors import InvalidInput
from bedset.core.families import Family
from bedset.core.logs import Curve
from bedset.core.notes import Severity
from bedset.methods.conditioning.formulas.formula import Formula
from bedset.v1 import conditioning_pb2 as pb
from bedset_services.conditioning.well_in_progress import WellInProgress

MOST_FORMULAS = 100


def formula_of(message: pb.Formula) -> Formula:
    return Formula(message.name, message.expression, message.unit, message.family)


def reads_zones(steps: pb.ConditioningSteps) -> bool:
    return any(name.is_zone for one in steps.formulas for name in formula_of(one).names)


def check_formulas(steps: pb.ConditioningSteps, logged: set[str]) -> None:
    """Refuse one that cannot be read, reads what no well has, or would overwrite a curve."""
    if len(steps.formulas) > MOST_FORMULAS:
        raise InvalidInput(f"There may be up to {MOST_FORMULAS} formulas.", "formulas")
    known = logged | _added_earlier(steps, logged)
    for message in steps.formulas:
        try:
            formula_of(message).require(known)
        except InvalidInput as error:
            raise InvalidInput(f"The formula for {message.name}: {error}", "formulas") from None
        if not message.replace and message.name.casefold() in map(str.casefold, logged):
            raise InvalidInput(
                f"The wells already have {message.name}. Give its formula another name, or "
                "replace = true.",
                "formulas",
            )
        known |= {message.name, message.family} - {""}


def add_formulas(work: WellInProgress, messages: Sequence[pb.Formula]) -> None:
    for message in messages:
        formula = formula_of(message)
        curve, lacking = formula.curve(work.well), ", ".join(formula.lacking(work.well))
        if not curve.count:
            cause = f"the well lacks {lacking}" if lacking else "its formula has no finite answer"
            work.note(f"{message.name} is not computed, since {cause}.")
            continue
        if lacking:
            is_zone = any(name.is_zone and name.text in lacking for name in formula.names)
            severity = Severity.WARNING if is_zone else Severity.INFO
            work.note(f"{message.name} is computed without {lacking}.", severity)
        work.put(_in_place_of(work, curve) if message.replace else curve)
        work.report.computed.append(message.name)


def _in_place_of(work: WellInProgress, curve: Curve) -> Curve:
    """What a formula leaves unsaid of a curve that it replaces stays as it was."""
    old = work.log.find(curve.mnemonic)
    if old is None:
        return curve
    if curve.family or curve.unit not in ("", old.unit):
        return replace(curve, mnemonic=old.mnemonic)
    return replace(old, values=curve.values, description=curve.description)


def _added_earlier(steps: pb.ConditioningSteps, logged: set[str]) -> set[str]:
    endings = ["PREDICTED", "EXTRAPOLATED"] if steps.predict else []
    endings += ["SHIFT"] if steps.shift else []
    added = {f"{name}_{ending}" for name in logged - set(Family) for ending in endings}
    return added | ({"BADHOLE", Family.BAD_HOLE.value} if steps.HasField("bad_hole") else set())
