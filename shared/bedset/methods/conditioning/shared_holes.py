"""Finds wells that share a hole: one well under two names, or a sidetrack and its parent.

Neighbouring wells share their beds, but only one hole shares the wiggles within them. So the test
is on each log's changes from one half metre to the next.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.families import Family
from bedset.core.notes import Note
from bedset.core.wells import Well

STEP_M = 0.5
WINDOW_M = 20.0
LEAST_CORRELATION = 0.95
MOST_OFFSET_M = 40.0  # between two depth references
FARTHEST_HEADS_M = 1000.0
_LOGS = (Family.GAMMA_RAY, Family.BULK_DENSITY, Family.NEUTRON, Family.SONIC)


@dataclass(frozen=True, eq=False)
class HolePrint:
    """The little of a well that the test needs: each log's changes, from measured depth 0."""

    wellhead_m: tuple[float, float]
    changes: dict[Family, Array]


def hole_print(well: Well) -> HolePrint:
    log = well.log
    present = (family for family in _LOGS if family in log)
    return HolePrint(well.wellhead_m, {one: _changes(log.md_m, log[one]) for one in present})


def shared_part(first: HolePrint, second: HolePrint) -> tuple[float, float] | None:
    """The top and base, on the first well's measured depth, of the hole that both logged."""
    if np.hypot(*np.subtract(first.wellhead_m, second.wellhead_m)) > FARTHEST_HEADS_M:
        return None
    common = [family for family in first.changes if family in second.changes]
    for family in common[:2]:
        alike = _alike_windows(first.changes[family], second.changes[family])
        if len(alike):
            return float(alike[0] * WINDOW_M), float((alike[-1] + 1) * WINDOW_M)
    return None


def hole_numbers(prints: Sequence[HolePrint]) -> list[int]:
    """A number for each well, the same for all that share any hole: leave them out together."""
    numbers = list(range(len(prints)))
    for one, other in combinations(range(len(prints)), 2):
        if numbers[one] != numbers[other] and shared_part(prints[one], prints[other]):
            kept, merged = sorted((numbers[one], numbers[other]))
            numbers = [kept if number == merged else number for number in numbers]
    return numbers


def shared_hole_notes(labels: Sequence[str], numbers: Sequence[int]) -> list[Note]:
    """A note for each hole that several of the wells share.

    >>> shared_hole_notes(["A", "B", "A T2"], [0, 1, 0])[0].message
    'A and A T2 share a hole, so the blind test leaves them out together.'
    """
    holes: dict[int, list[str]] = {}
    for label, number in zip(labels, numbers, strict=True):
        holes.setdefault(number, []).append(label)
    ending = "share a hole, so the blind test leaves them out together."
    return [Note(f"{' and '.join(wells)} {ending}") for wells in holes.values() if len(wells) > 1]


def _changes(md_m: Array, values: Array) -> Array:
    """Between the means of successive metres, so that the sampling does not matter."""
    known = np.isfinite(values)
    edges = np.arange(0, max(md_m[-1], 0) + 2 * STEP_M, STEP_M)
    filled = np.interp(md_m, md_m[known], values[known])
    area = np.append(0, np.cumsum(np.diff(md_m) * (filled[1:] + filled[:-1]) / 2))
    at_edges = np.interp(edges, md_m, area, left=np.nan, right=np.nan)
    changes = np.diff(at_edges[2:] - at_edges[:-2])
    changes[np.interp(edges, md_m, known)[1:-2] < 1] = np.nan
    return np.asarray(changes)


def _alike_windows(first: Array, second: Array) -> IntArray:
    """The windows in which two logs are one, at no offset or at that which suits them best."""
    reach, size = round(MOST_OFFSET_M / STEP_M), round(WINDOW_M / STEP_M)
    count = (len(first) // size + 1) * size
    own = np.append(first, np.full(count - len(first), np.nan))
    other = np.full(count + 2 * reach, np.nan)
    other[reach : reach + len(second)] = second[: count + reach]
    agreement = np.correlate(np.sign(np.nan_to_num(other)), np.sign(np.nan_to_num(own)), "valid")
    for start in (reach, int(np.argmax(agreement))):
        shifted = other[start : start + count]
        is_alike = _are_alike(own.reshape(-1, size), shifted.reshape(-1, size))
        if is_alike.any():
            break
    return np.flatnonzero(is_alike)


def _are_alike(ours: Array, theirs: Array) -> Mask:
    """One bed boundary can make a high correlation, so the small changes must agree too."""
    products = ours * theirs
    power = np.sqrt((ours**2).sum(axis=1) * (theirs**2).sum(axis=1))
    in_step = (products > 1e-12).mean(axis=1)
    return np.asarray((products.sum(axis=1) > LEAST_CORRELATION * power) & (in_step > 0.9))
