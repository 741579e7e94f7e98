"""Joining the runs of a well into one log."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bedset.core.arrays import Array, nearest
from bedset.core.families import ROCK_MEASUREMENTS, Family
from bedset.core.logs import Curve, Log
from bedset.core.rivals import MODELLED_RANK, ranked
from bedset.methods.conditioning.resampling import BLOCKED_STEP_M, at_depths


def splice(logs: Sequence[Log]) -> Log:
    """One log from several runs (Bucheb 1991, ch. 2).

    The run with the most rock measurements keeps its depths and values; the others add depths
    outside it and fill what it lacks. A curve continues one of the same mnemonic and unit, or else
    one of its family, so RHOZ carries on where RHOB stops. Where they overlap, both are kept, and
    the better by rank serves.
    """
    if not logs:
        return Log(np.empty(0))
    main, *others = sorted(logs, key=breadth, reverse=True)
    for run in others:
        md_m = _joint_depths(main, run)
        main = _merged(at_depths(main, md_m), at_depths(run, md_m))
    return main


def overlay(log: Log, results: Log) -> Log:
    """A log with computed curves laid over it. An input curve in their way becomes NAME_INPUT."""
    computed = at_depths(results, log.md_m).curves
    mnemonics = {curve.mnemonic for curve in computed}
    families = {curve.family for curve in computed}

    def set_aside(curve: Curve) -> Curve:
        if curve.mnemonic in mnemonics:
            return replace(curve, mnemonic=f"{curve.mnemonic}_INPUT", family=Family.UNKNOWN)
        return replace(curve, family=Family.UNKNOWN) if curve.family in families else curve

    return Log(log.md_m, tuple(map(set_aside, log.curves))).with_curves(*computed)


def breadth(log: Log) -> tuple[bool, int, int, float]:
    """Ranks runs by breadth and then by length, so that a finely sampled extra does not lead."""
    counts = {c.family: c.count for c in log.curves if c.family in ROCK_MEASUREMENTS and c.count}
    return (
        not log.is_blocked,
        round(sum(counts.values()) * log.step_m),
        len(log.curves),
        -log.step_m,
    )


def _joint_depths(main: Log, run: Log) -> Array:
    if not len(main):
        return run.md_m
    if main.is_blocked:
        return np.union1d(main.md_m, run.md_m)
    md_m = _along_beds(run, main) if run.is_blocked else run.md_m
    top, base = main.cells_m
    closest = nearest(main.md_m, md_m)
    outside = (md_m < top[closest]) | (md_m > base[closest])
    return np.union1d(main.md_m, md_m[outside])


def _along_beds(beds: Log, main: Log) -> Array:
    """Depths at the main run's step, wherever a blocked log has a code."""
    step = max(main.step_m, BLOCKED_STEP_M)
    first, last = np.ceil((beds.md_m[[0, -1]] - main.md_m[0]) / step)
    sampled = at_depths(beds, main.md_m[0] + np.arange(first, last) * step)
    codes = [curve.values for curve in sampled.curves if curve.is_discrete]
    return np.asarray(sampled.md_m[np.isfinite(codes).any(axis=0)])


def _merged(main: Log, run: Log) -> Log:
    for curve in run.curves:
        twin = next((c for c in main.curves if c.mnemonic == curve.mnemonic), None)
        if twin and is_same_curve(twin, curve):
            main = main.with_curves(_filled(*sorted((twin, curve), key=standing)))
            continue
        kin = ranked(main.curves, curve.family) if curve.family != Family.FACIES else []
        if kin and kin[0].unit == curve.unit and curve is ranked(run.curves, curve.family)[0]:
            if standing(curve) < standing(kin[0]):
                curve = _filled(curve, kin[0])
            else:
                main = main.with_curves(_filled(kin[0], curve))
        main = main.with_curves(replace(curve, mnemonic=_unused(curve.mnemonic, main)))
    return main


def is_same_curve(first: Curve, second: Curve) -> bool:
    """Whether two runs' curves of one mnemonic are one curve."""
    return (first.unit, first.names, first.family) == (second.unit, second.names, second.family)


def standing(curve: Curve) -> tuple[bool, int]:
    return not curve.count, curve.rank


def _filled(curve: Curve, other: Curve) -> Curve:
    if other.rank >= MODELLED_RANK > curve.rank:
        return curve
    if curve.scale != other.scale:
        if not np.any(np.isnan(curve.values) & np.isfinite(other.values)):
            return curve
        curve, other = curve.on_limestone(), other.on_limestone()
    return curve.with_values(np.where(np.isnan(curve.values), other.values, curve.values))


def _unused(mnemonic: str, log: Log) -> str:
    taken = {curve.mnemonic for curve in log.curves}
    spellings = (mnemonic, *(f"{mnemonic}_{number}" for number in range(2, len(taken) + 3)))
    return next(spelling for spelling in spellings if spelling not in taken)
