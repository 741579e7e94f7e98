"""The step `shift`, which works on a well's runs before they are spliced."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bedset.core.families import Family
from bedset.core.logs import Log
from bedset.core.notes import Severity
from bedset.methods.conditioning.shifting.matching import Shift, match_logs
from bedset.methods.conditioning.shifting.runs import moving_curves, pairing, shifted, tied
from bedset.methods.conditioning.splicing import splice
from bedset.v1 import conditioning_pb2 as pb
from bedset_services.conditioning.well_in_progress import WellInProgress

MAX_SHIFT_M = 5.0


def ties_of(step: pb.ShiftDepths) -> Shift:
    return tied([tie.from_md_m for tie in step.ties], [tie.to_md_m for tie in step.ties])


def shift_runs(work: WellInProgress, steps: Sequence[pb.ShiftDepths]) -> None:
    runs = list(work.runs)
    for step in (step for step in steps if work.name in (step.wells or [work.name])):
        places = [place for place, run in enumerate(runs) if step.curve in run]
        if not places:
            work.note(f"There is no {step.curve} to shift.")
        # From the shortest: a repeat section moves to the main run, which then finds it in place.
        for place in sorted(places, key=lambda place: float(np.ptp(runs[place].md_m))):
            others = [*runs[:place], *runs[place + 1 :]]
            move = _by_ties if step.ties else _by_matching
            runs[place] = move(work, runs[place], others, step)
    work.well = replace(work.well, log=splice(runs))


def _by_ties(work: WellInProgress, run: Log, others: Sequence[Log], step: pb.ShiftDepths) -> Log:
    moved = moving_curves(run, step.curve, step.together, is_whole_run=bool(others))
    report = work.report.depth_shifts.add(curve=run.curve(step.curve).mnemonic, method="ties")
    return _moved(run, moved, ties_of(step), report)


def _by_matching(
    work: WellInProgress, run: Log, others: Sequence[Log], step: pb.ShiftDepths
) -> Log:
    reference, limit_m = step.reference or Family.GAMMA_RAY.value, step.max_shift_m or MAX_SHIFT_M
    pair = pairing(run, others, step.curve, reference, step.together)
    match = pair and match_logs(
        pair.moving, pair.reference, max_shift_m=limit_m, stretch=step.stretch
    )
    if not pair or not match:
        work.note(f"{step.curve} is not shifted, since too little of it lies beside a {reference}.")
        return run
    report = work.report.depth_shifts.add(
        curve=run.curve(step.curve).mnemonic,
        compared=[log.curves[0].mnemonic for log in (pair.moving, pair.reference)],
        method=match.method,
        correlation_before=round(match.before, 3),
        correlation_after=round(match.after, 3),
    )
    if match.is_at_limit:
        work.note(f"{step.curve} is not shifted: it seems over {limit_m:g} m out. See max_shift_m.")
    elif match.method == "none":
        work.note(f"No shift of {step.curve} gains more than chance would.", Severity.INFO)
    return run if match.method == "none" else _moved(run, pair.moved, match.shift, report)


def _moved(run: Log, moved: Sequence[str], shift: Shift, report: pb.DepthShift) -> Log:
    shifts_m = shift.at(run.md_m[np.isfinite(run[report.curve])])
    report.least_m, report.median_m, report.most_m = np.percentile(shifts_m, [0, 50, 100]).round(3)
    report.moved.extend(moved)
    return shifted(run, moved, shift, f"{report.curve}_SHIFT")
