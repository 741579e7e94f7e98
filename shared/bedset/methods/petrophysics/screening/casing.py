"""Where the tools were in casing, from the marks that steel leaves on them."""

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.methods.petrophysics.screening.windows import lasting, percentile, running_mean, widened

STEEL_US_FT = 57.0
# A run is logged on up into the casing, though seldom further than this.
OVERLAP_M = 150.0
# The rat hole and cement below a shoe spoil the deep tools for a little way more.
BELOW_SHOE_M = 3.0
LEAST_GAP_M = 5.0  # between two runs
_WINDOW_M = 4.0


def rings_as_steel(md_m: Array, sonic: Array, density: Array, neutron: Array) -> Mask:
    """Where the sonic reads steel, in rock that the other logs say is not as tight as that.

    With no other log, steel is told from tight rock by lying at the top of a log of slow rock.
    """
    is_fast = np.abs(sonic - STEEL_US_FT) < 4
    if not is_fast.any():
        return is_fast
    is_fast = lasting(md_m, running_mean(md_m, is_fast, _WINDOW_M) > 0.7, _WINDOW_M)
    is_soft = np.where(np.isnan(density), neutron > 0.3, density < 2.2) & ~(neutron < 0.25)
    known = np.isfinite(sonic)
    start_m = md_m[known][0]
    below = known & ~is_fast & (md_m < start_m + 2 * OVERLAP_M)
    is_in_slow_rock = below.any() and np.median(sonic[below]) > 100
    return np.asarray(is_fast & (is_soft | (is_in_slow_rock & (md_m < start_m + OVERLAP_M))))


def shorted(md_m: Array, deep: Array, medium: Array) -> Mask:
    """Where resistivity is lower than any rock's, or one tool reads steel and the other wildly."""
    least, most = np.fmin(deep, medium), np.fmax(deep, medium)
    signs = (most < 0.05) | ((least < 0.3) & (most > 6 * least))
    if not signs.any():
        return signs
    return widened(md_m, running_mean(md_m, signs, _WINDOW_M) > 0.5, _WINDOW_M / 2)


def in_casing(
    md_m: Array, resistivity: Array, *, signs: Mask, is_soft: Mask, shoe_m: float | None
) -> Mask:
    """The top of each run of resistivity, for as far down as ``signs`` of steel keep coming.

    A resistivity far above that of the rock below is one more sign, in what ``is_soft`` as mud.
    A header's shoe counts only near a run's top: the logs above a deeper one are of an earlier run.
    """
    cased = np.zeros(len(md_m), dtype=bool)
    known = np.isfinite(resistivity)
    logged_m = md_m[known] if known.any() else md_m
    for start_m in logged_m[np.diff(logged_m, prepend=-np.inf) > LEAST_GAP_M]:
        first, last, beyond = np.searchsorted(md_m, start_m + OVERLAP_M * np.arange(3))
        below = resistivity[first:beyond]
        is_wild = resistivity[first:last] > 8 * percentile(below[np.isfinite(below)], 40)
        found = signs[first:last] | (is_wild & is_soft[first:last])
        share = np.cumsum(found) / np.arange(1, len(found) + 1)
        ends_m = md_m[first:last][found & (share >= 0.3)].tolist()
        if shoe_m and start_m < shoe_m < start_m + OVERLAP_M:
            ends_m.append(shoe_m)
        if ends_m:
            cased |= (md_m >= start_m) & (md_m < max(ends_m) + BELOW_SHOE_M)
    return cased
