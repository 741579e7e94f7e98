"""Refuses impossible steps before any work starts."""

from collections.abc import Iterable, Sequence

from bedset.core.errors import InvalidInput, suggestion
from bedset.core.families import Family
from bedset.methods.conditioning.prediction.features import DEPTH, GAMMA_INDEX
from bedset.v1 import conditioning_pb2 as pb
from bedset.wire.reading import given
from bedset_services.conditioning.formulas import check_formulas
from bedset_services.conditioning.shifting import ties_of
from bedset_services.conditioning.steps import chart_of
from bedset_services.runtime.wells.parts import LOGS, Use, WellRef
from bedset_services.runtime.wells.selection import View

_FURTHEST_TIE_M = 200
_RANGES = {
    ("despike", "width_m"): (0, 10),
    ("despike", "threshold"): (1, 1000),
    ("bad_hole", "washout_in"): (0, 50),
    ("bad_hole", "bit_size_in"): (1, 50),
    ("bad_hole", "density_correction"): (0, 10),
    ("resample", "step_m"): (0.001, 1000),
    ("match_core", "max_shift_m"): (0.1, 50),
    ("plugs", "window_m"): (0.001, 100),
    ("plugs", "max_gap_m"): (0, 1000),
    ("smooth", "window_m"): (0.001, 1000),
    ("detrend", "degree"): (1, 5),
    ("block", "min_thickness_m"): (0.001, 1000),
    ("block", "min_step"): (0, 10),
}


def checked_steps(asked: pb.ConditioningSteps, view: View) -> pb.ConditioningSteps:
    """The steps, with the wells of each chart and shift as resource names."""
    values = given(asked)
    for (step, key), (least, most) in _RANGES.items():
        if not least <= (value := values.get(step, {}).get(key, least)) <= most:
            place = f"{step}.{key}"
            raise InvalidInput(f"{place} must be from {least} to {most}, not {value:g}.", place)
    if asked.block.replace and asked.block.beds == pb.Block.BEDS_CORE:
        raise InvalidInput(
            "Logs blocked on core beds carry the core's facies, so they cannot replace the logs "
            "that facies are learned from. Leave block.replace out.",
            "block.replace",
        )
    if not all(wanted.curve for wanted in asked.predict):
        raise InvalidInput("Each 'predict' needs a curve.", "predict.curve")
    if asked.shift or asked.predict or asked.formulas:
        logged = logged_curves(view.wells(Use.INGESTED_LOGS))
        _check_names(asked, logged)
        check_formulas(asked, logged)
    steps = pb.ConditioningSteps()
    steps.CopyFrom(asked)
    for chart in steps.corrections:
        if not (chart.curve and chart.WhichOneof("condition")):
            raise InvalidInput("A chart needs 'curve', and 'against' or 'value'.", "corrections")
        chart_of(chart)
        chart.wells[:] = _resource_names(view, chart.wells)
    for shift in steps.shift:
        _check_shift(shift)
        shift.wells[:] = _resource_names(view, shift.wells)
    return steps


def logged_curves(wells: Iterable[WellRef]) -> set[str]:
    """The mnemonics and families that have values in any of the wells."""
    logs = (log for well in wells for log in well.under(LOGS))
    curves = [curve for log in logs for curve in log.attributes["curves"] if curve["count"]]
    return {curve[key] for curve in curves for key in ("mnemonic", "family")} - {""}


def _resource_names(view: View, wells: Sequence[str]) -> list[str]:
    return [f"{view.catalog.name}/wells/{id_}" for id_ in sorted(view.ids(wells))]


def _check_names(steps: pb.ConditioningSteps, logged: set[str]) -> None:
    named = [("shift", key) for s in steps.shift for key in (s.curve, s.reference, *s.together)]
    named += [("predict.inputs", key) for wanted in steps.predict for key in wanted.inputs]
    known = {"", DEPTH, GAMMA_INDEX, *Family, *map(str.casefold, logged)}
    for place, key in named:
        if key.casefold() not in known:
            message = f"{place} names {key}, which no well has. {suggestion(key, logged)}"
            raise InvalidInput(message.rstrip(), place)


def _check_shift(shift: pb.ShiftDepths) -> None:
    if not shift.curve:
        raise InvalidInput("Each 'shift' needs a curve.", "shift.curve")
    if shift.HasField("max_shift_m") and not 0.1 <= shift.max_shift_m <= 50:
        message = f"shift.max_shift_m must be from 0.1 to 50, not {shift.max_shift_m:g}."
        raise InvalidInput(message, "shift.max_shift_m")
    if not shift.ties:
        return
    if len(shift.wells) != 1:
        raise InvalidInput("Tie points belong to one well. Name it in 'wells'.", "shift.wells")
    if shift.stretch or shift.reference:
        message = "Tie points take the place of matching. Leave out 'reference' and 'stretch'."
        raise InvalidInput(message, "shift.ties")
    for tie in shift.ties:
        has_both = tie.HasField("from_md_m") and tie.HasField("to_md_m")
        if not (has_both and abs(tie.to_md_m - tie.from_md_m) <= _FURTHEST_TIE_M):
            message = f"A tie point needs from_md_m and to_md_m, within {_FURTHEST_TIE_M} m."
            raise InvalidInput(message, "shift.ties")
    ties_of(shift)
