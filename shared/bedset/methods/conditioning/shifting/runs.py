"""Which curves are compared and which move together, and moving them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InvalidInput
from bedset.core.families import POSITIONS, RESISTIVITIES, Family
from bedset.core.logs import Curve, Log
from bedset.methods.conditioning.resampling import SAME_DEPTH_M, at_depths
from bedset.methods.conditioning.shifting.matching import Shift

# What one sonde measures, and so has at one depth.
_TOOLS = (
    (
        Family.BULK_DENSITY,
        Family.DENSITY_POROSITY,
        Family.DENSITY_CORRECTION,
        Family.PHOTOELECTRIC,
    ),
    (Family.NEUTRON,),
    (Family.SONIC, Family.SHEAR_SONIC),
    RESISTIVITIES[:3],
)


@dataclass(frozen=True, eq=False)
class Pairing:
    """Two logs of one curve each to compare, and the mnemonics that move with the first."""

    moving: Log
    reference: Log
    moved: list[str]


def pairing(
    run: Log, others: Sequence[Log], curve: str, reference: str, together: Sequence[str] = ()
) -> Pairing | None:
    """How to match a run's curve; None if no run has the reference.

    A reference in another run moves this whole run, on their gamma rays if both have one. A
    reference in the same run moves the curve's tool. Naming ``together`` moves only those.
    """
    own = run.curve(curve)
    beside = [other for other in others if reference in other and _overlap_m(run, other) > 0]
    if beside and not (together and reference in run):
        other = max(beside, key=lambda other: _overlap_m(run, other))
        fixed = other.curve(reference)
        moved = moving_curves(run, curve, together, is_whole_run=True)
        for family in (fixed.family, Family.GAMMA_RAY):
            if family in run and family in other and run.curve(family).mnemonic in moved:
                own, fixed = run.curve(family), other.curve(family)
                break
        return Pairing(Log(run.md_m, (own,)), Log(other.md_m, (fixed,)), moved)
    if reference not in run or (fixed := run.curve(reference)).mnemonic == own.mnemonic:
        return None
    moved = [name for name in moving_curves(run, curve, together) if name != fixed.mnemonic]
    return Pairing(Log(run.md_m, (own,)), Log(run.md_m, (fixed,)), moved)


def moving_curves(
    run: Log, curve: str, together: Sequence[str], *, is_whole_run: bool = False
) -> list[str]:
    """The curve and those named; else its tool, or all that the run has but the well's path."""
    if together:
        named = (run.curve(key).mnemonic for key in (curve, *together) if key in run)
        return list(dict.fromkeys(named))
    own = run.curve(curve)
    if is_whole_run:
        return [one.mnemonic for one in run.curves if one.family not in POSITIONS]
    tool = next((tool for tool in _TOOLS if own.family in tool), ())
    return [c.mnemonic for c in run.curves if c.mnemonic == own.mnemonic or c.family in tool]


def tied(from_md_m: Sequence[float], to_md_m: Sequence[float]) -> Shift:
    """The shift through tie points.

    >>> tied([100, 200], [101, 203]).at(np.array([50, 152, 300]))
    array([1., 2., 3.])
    """
    ties = np.array(sorted(zip(from_md_m, to_md_m, strict=True)), dtype=float)
    if not np.isfinite(ties).all() or np.any(np.diff(ties, axis=0) <= 0):
        raise InvalidInput("Tie points must be depths that neither repeat nor cross.", "ties")
    return Shift(*ties.T)


def shifted(run: Log, moved: Sequence[str], shift: Shift, name: str) -> Log:
    """The run with some curves moved, and with the shift added to its curve ``name``."""
    md_m = _lengthened(run, shift)
    shift_m = shift.at(md_m)
    leaving = Log(run.md_m, tuple(one for one in run.curves if one.mnemonic in moved))
    arrived = at_depths(leaving, md_m - shift_m).curves
    log = at_depths(run, md_m)
    total_m = shift_m + np.nan_to_num(log.values_or_nan(name))
    return log.with_curves(*arrived, Curve(name, total_m, "m", description="Added to depth"))


def _lengthened(run: Log, shift: Shift) -> Array:
    """The run's depths, and more at its step where readings would move off an end."""
    if not run.step_m:
        return run.md_m
    ends_m = run.md_m[[0, -1]]
    moves_m = np.interp(ends_m, shift.from_md_m, shift.to_md_m - shift.from_md_m)
    above, below = (np.arange(run.step_m, m + SAME_DEPTH_M, run.step_m) for m in moves_m * [-1, 1])
    return np.concatenate([ends_m[0] - above[::-1], run.md_m, ends_m[1] + below])


def _overlap_m(one: Log, other: Log) -> float:
    return float(min(one.md_m[-1], other.md_m[-1]) - max(one.md_m[0], other.md_m[0]))
