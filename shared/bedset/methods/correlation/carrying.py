"""Carries the given tops to every well, and tests that by leaving the picked wells out in turn."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.errors import InsufficientData
from bedset.methods.conditioning.shared_holes import hole_numbers
from bedset.methods.correlation import network as pairs
from bedset.methods.correlation.appearance import Appearance
from bedset.methods.correlation.layout import WellLayout, stratigraphic_order
from bedset.methods.correlation.reconciling import Consensus, reconcile
from bedset.methods.correlation.signatures import Signature
from bedset.methods.correlation.statuses import Status, statuses
from bedset.methods.correlation.uncertainty import calibrated_scales, uncertainty
from bedset.methods.correlation.warping import Warp

FOLDS = 10
# A given top is contradicted when it is this many uncertainties, and samples, from its blind pick.
CONTRADICTION, LEAST_CONTRADICTION = 3.0, 12.0

Warps = dict[tuple[int, int], Warp]
Solve = Callable[[Array], Consensus]


@dataclass(frozen=True)
class Pick:
    """``md_m`` is NaN unless the top is given or correlated. For a given top, ``blind_md_m`` is
    where the other wells put it, and ``uncertainty_m`` is that estimate's.
    """

    top: str
    status: Status
    md_m: float
    uncertainty_m: float
    blind_md_m: float = np.nan
    contradicted: bool = False


@dataclass(frozen=True, eq=False)
class Carried:
    """``picks`` has a list for each well, in the order of ``tops``.

    Picked wells that share a hole have the same number in ``holes``.
    """

    tops: list[str]
    picks: list[list[Pick]]
    doubtful_elevations: Mask
    pairs: int
    holes: IntArray


def carry_tops(
    signatures: Sequence[Signature],
    *,
    closed: Sequence[bool] = (),
    unpicked: Sequence[bool] = (),
    neighbours: int = pairs.NEIGHBOURS,
    warp_all: Callable[[list[pairs.Batch]], Iterable[Warps]] = partial(map, pairs.warp_batch),  # noqa: B008
    solve_all: Callable[[Solve, list[Array]], Iterable[Consensus]] = map,
) -> Carried:
    """Every top in every well, though those marked ``closed`` keep to the tops that they have.

    In one marked ``unpicked``, someone has fixed a few tops and said nothing of the others.
    ``warp_all`` and ``solve_all`` may spread work over many cores.
    """
    names = stratigraphic_order([one.tops for one in signatures])
    if not names:
        raise InsufficientData("No well with logs has a top to carry. Give tops in at least one.")
    if len(signatures) < 2:
        raise InsufficientData("Correlation takes two wells with logs, but there is only one.")
    layout, values = WellLayout.of(signatures, names), [one.values for one in signatures]
    linked = pairs.neighbours_of(layout, neighbours)
    warps: Warps = {}
    for found in warp_all(pairs.batches(layout, values, linked)):
        warps |= found
    solve = partial(reconcile, layout, pairs.network_of(layout, linked, warps), Appearance(values))
    holes = _holes(signatures)
    folds = _folds(layout, holes)
    givens = [np.where(hidden[:, None], np.nan, layout.given) for hidden in folds]
    consensus, *others = solve_all(solve, [layout.given, *givens])
    blind, blind_spread = _left_out(layout, folds, others)
    scales = calibrated_scales(blind - layout.given, blind_spread)
    widths = uncertainty(np.where(np.isnan(layout.given), consensus.spread, blind_spread), scales)
    is_closed, is_unpicked = (
        np.array(one or [False] * len(signatures)) for one in (closed, unpicked)
    )
    found_as = statuses(layout, consensus, widths, is_closed, is_unpicked)
    parts = (found_as, consensus.samples, widths, blind)
    picks = [
        list(map(partial(_pick, well), names, *own))
        for well, *own in zip(signatures, *parts, strict=True)
    ]
    return Carried(names, picks, layout.doubtful, len(warps), holes)


def _holes(signatures: Sequence[Signature]) -> IntArray:
    """For each well, the place of the first picked well that shares its hole, or else its own."""
    prints = {place: one.hole for place, one in enumerate(signatures) if one.hole and one.tops}
    picked, holes = np.array(list(prints), dtype=np.int64), np.arange(len(signatures))
    holes[picked] = picked[hole_numbers(list(prints.values()))]
    return holes


def _folds(layout: WellLayout, holes: IntArray) -> list[Mask]:
    """The picked wells that are hidden together, in turn."""
    picked = np.unique(holes[np.isfinite(layout.given).any(axis=1)])
    count = min(FOLDS, len(picked)) if len(picked) > 1 else 0
    return [np.isin(holes, picked[fold::FOLDS]) for fold in range(count)]


def _left_out(
    layout: WellLayout, folds: Sequence[Mask], solved: Sequence[Consensus]
) -> tuple[Array, Array]:
    """Each logged given top as it is carried when its well's tops are hidden, and the spread."""
    blind, spread = np.full((2, *layout.given.shape), np.nan)
    for hidden, found in zip(folds, solved, strict=True):
        blind[hidden], spread[hidden] = found.samples[hidden], found.spread[hidden]
    tested = (layout.given >= -1) & (layout.given <= layout.lengths[:, None]) & np.isfinite(blind)
    return np.where(tested, blind, np.nan), np.where(tested, spread, np.nan)


def _pick(
    well: Signature, top: str, status: Status, sample: float, width: float, blind: float
) -> Pick:
    if status not in (Status.GIVEN, Status.CORRELATED):
        return Pick(top, status, np.nan, np.nan)
    if status is Status.CORRELATED:
        sample = float(np.clip(sample, 0, len(well) - 1))
    md_m, blind_md_m, upper, lower = well.md_at(
        np.array([sample, blind, sample - width, sample + width])
    )
    uncertainty_m = round((lower - upper) / 2, 2)
    if status is Status.CORRELATED:
        return Pick(top, status, _rounded(md_m, well), uncertainty_m)
    contradicted = abs(blind - sample) > max(CONTRADICTION * width, LEAST_CONTRADICTION)
    return Pick(
        top, status, round(md_m, 6), uncertainty_m, round(blind_md_m, 2), bool(contradicted)
    )


def _rounded(md_m: float, well: Signature) -> float:
    """To 5 cm, which is finer than any log, so that a change far off in the field moves few."""
    return round(float(np.clip(round(md_m * 20) / 20, well.md_m[0], well.md_m[-1])), 4)
