"""The step `predict`: what a predictor may read, training it, and filling a well with it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from bedset.core.arrays import Mask
from bedset.core.errors import InsufficientData
from bedset.core.families import LOGARITHMIC, ROCK_MEASUREMENTS, Family
from bedset.core.logs import Curve, Log
from bedset.core.notes import Severity
from bedset.core.rivals import MODELLED_RANK
from bedset.methods.conditioning.prediction.features import DEPTH, GAMMA_INDEX
from bedset.methods.conditioning.prediction.target import Target
from bedset.methods.conditioning.shared_holes import shared_hole_notes
from bedset.v1 import conditioning_pb2 as pb
from bedset_services.conditioning.well_in_progress import WellInProgress
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.parts import LOGS, WellRef

if TYPE_CHECKING:
    from bedset.methods.conditioning.prediction.training import Training

# A blind error of over this share of the curve's own spread is no skill to speak of.
NO_SKILL = 0.9
_EXTRAPOLATED_SHARE_TO_WARN = 0.2
_USUAL_INPUTS = [family.value for family in ROCK_MEASUREMENTS if family != Family.DENSITY_POROSITY]


def suites_of(wells: Iterable[WellRef], wanted: pb.PredictCurve) -> list[list[str]]:
    """The different sets of inputs that the wells without the curve have."""
    keys = list(wanted.inputs) or _USUAL_INPUTS
    lacking = (well for well in wells if not well.has_curve(wanted.curve))
    suites = {tuple(key for key in keys if _has(well, key)) for well in lacking}
    return [list(suite) for suite in sorted(suites - {()})]


def allowed_inputs(
    task: Task,
    wells: Sequence[WellRef],
    log: Log,
    wanted: pb.PredictCurve,
    suites: Sequence[Sequence[str]],
) -> list[str]:
    """Those named, or the logs that teachers and pupils both have; never what betrays the curve."""
    like = log.curve(wanted.curve)
    target = Target(like.mnemonic, like.unit, like.family)
    usual = [key for key in _USUAL_INPUTS if any(_has(well, key) for well in wells)]
    usual = [key for key in usual if any(key in suite for suite in suites or [usual])]
    inputs = []
    for key in dict.fromkeys(wanted.inputs or usual):
        if key not in (DEPTH, GAMMA_INDEX) and not any(_has(well, key) for well in wells):
            task.note(f"No well that has {wanted.curve} has {key}, so it is not an input.")
        elif not any(map(target.is_betrayed_by, _curves_called(wells, key))):
            inputs.append(key)
        elif wanted.inputs:
            task.note(f"{key} would give {wanted.curve} away, so it is not an input.")
    if not inputs:
        raise InsufficientData(
            f"The wells with and without {wanted.curve} share no other log to predict it from.",
            "predict.inputs",
        )
    return inputs


def described(task: Task, training: "Training", curve: str) -> pb.CurvePredictor:
    examples, predictor = training.examples, training.predictor
    task.notes += shared_hole_notes(examples.labels, examples.holes)
    if training.blind_rms > NO_SKILL * training.spread > 0:
        task.note(
            f"{curve} is predicted with a blind error of {training.blind_rms:.3g}, which is little "
            f"or no better than taking its mean ({training.spread:.3g}). Do not rely on it."
        )
    return pb.CurvePredictor(
        curve=curve,
        mnemonic=predictor.target.mnemonic,
        unit="decades" if predictor.target.family in LOGARITHMIC else predictor.target.unit,
        inputs=predictor.inputs,
        wells=len(examples.labels),
        method=" + ".join(predictor.fits),
        left_out="wells" if len(set(examples.holes)) > 1 else "depth blocks",
        blind_rms=training.blind_rms,
        spread=training.spread,
        blind_rms_by_well=training.by_well,
        blind_rms_by_method=training.by_method,
        blind_rms_without={", ".join(gap): error for gap, error in training.without.items()},
    )


def fill_by_prediction(work: WellInProgress, wanted: Sequence[pb.PredictCurve]) -> None:
    from bedset.methods.conditioning.prediction.predictor import CurvePredictor

    measured = work.well  # One prediction never feeds another.
    for step, state in zip(wanted, work.predictors, strict=True):
        guess = CurvePredictor.from_state(state).predict(measured)
        curve = _to_fill(work.log, step.curve, guess.curve)
        lacking = np.isnan(curve.values) | (~work.log.good_hole & step.in_bad_hole)
        filled = lacking & np.isfinite(guess.curve.values)
        if curve.count and curve.mnemonic not in work.log:
            work.put(curve)
        if filled.any():
            work.put(curve.with_values(np.where(filled, guess.curve.values, curve.values)))
            _flag(work, curve.mnemonic, filled, guess.is_beyond & filled)
        if not curve.count and not filled.any():
            work.note(f"{step.curve} is not predicted, since the well has none of its inputs.")
        elif not curve.count and guess.lacking:
            work.note(
                f"{step.curve} is predicted without {', '.join(guess.lacking)}.", Severity.INFO
            )


def _to_fill(log: Log, key: str, guess: Curve) -> Curve:
    """The well's own curve, or an empty one named as in the training wells.

    A measurement that the well has under another mnemonic is copied, but an interpretation is not:
    its PHIT need not mean what their PHIF does.
    """
    if key in log:
        return log.curve(key).on_limestone()
    empty = guess.with_values(np.full(len(log), np.nan))
    if guess.mnemonic in log:
        return replace(empty, mnemonic=f"{guess.mnemonic}_2")
    if guess.family not in log:
        return empty
    values = log[guess.family] if guess.family in ROCK_MEASUREMENTS else empty.values
    return replace(empty, values=values, rank=MODELLED_RANK)


def _flag(work: WellInProgress, mnemonic: str, filled: Mask, is_beyond: Mask) -> None:
    thickness_m = work.log.thickness_m
    work.report.predicted_m[mnemonic] = round(float(thickness_m[filled].sum()), 2)
    for ending, flags in (("PREDICTED", filled), ("EXTRAPOLATED", is_beyond)):
        name, about = f"{mnemonic}_{ending}", f"1 where {mnemonic} is {ending.lower()}"
        if flags.any():
            flags = flags | (work.log.values_or_nan(name) > 0)
            work.put(Curve(name, flags.astype(float), description=about))
    if is_beyond.any():
        work.report.extrapolated_m[mnemonic] = round(float(thickness_m[is_beyond].sum()), 2)
    if (share := is_beyond.sum() / filled.sum()) > _EXTRAPOLATED_SHARE_TO_WARN:
        work.note(
            f"{share:.0%} of the predicted {mnemonic} rests on logs unlike any in training. "
            f"See {mnemonic}_EXTRAPOLATED."
        )


def _has(well: WellRef, key: str) -> bool:
    stands_in = key == Family.BULK_DENSITY and well.has_curve(Family.DENSITY_POROSITY)
    return stands_in or well.has_curve(key)


def _curves_called(wells: Sequence[WellRef], key: str) -> list[Curve]:
    """The curves, without their values, that a mnemonic or family stands for in these wells."""
    if key in set(Family):
        return [Curve("", np.empty(0), family=Family(key))]
    logs = (log for well in wells for log in well.under(LOGS))
    abouts = (about for log in logs for about in log.attributes["curves"])
    named = (about for about in abouts if about["mnemonic"].casefold() == key.casefold())
    return [Curve.described(about, np.empty(0)) for about in named]
