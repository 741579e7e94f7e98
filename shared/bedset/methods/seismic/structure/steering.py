"""Corrects the seismic's geological time so that each picked horizon has one age.

Reflections wander from the layers where beds thin and interfere, and may slip a cycle at a fault.
A horizon does neither, but its picks are noisy. So it may be smoothed, and trusted only in part.
"""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from bedset.core.arrays import Array, Array32
from bedset.methods.seismic.structure.geological_time import sampled
from bedset.methods.seismic.structure.lattice import Lattice
from bedset.methods.seismic.structure.misties import Misties

# The thickness between horizons varies more gently than the structure that they share.
THICKNESS_WIDTHS = 2.0
# Picks that a smooth surface misses by this many times the usual are at a fault, and stay.
FAULT_MISSES = 6.0


@dataclass(frozen=True, eq=False)
class Steering:
    """``ages`` are those of the horizons, and NaN for one that is not used.

    ``trust`` is the share of the correction that is made, after the picks are smoothed over
    ``width`` traces. If ``proportional``, the layers between two horizons are parallel to them.
    """

    ages: Array
    width: float = 0.0
    trust: float = 1.0
    proportional: bool = False
    misties: Misties | None = None

    def __call__(self, dated: Array32, picks: Array32, positions_m: Array) -> Array32:
        """``picks`` are in samples, with a column a horizon, and NaN where there is none."""
        samples = np.arange(dated.shape[1], dtype=np.float32)
        picks = picks + self.misties.at(positions_m) if self.misties else picks
        order = np.argsort(self.ages)[: np.count_nonzero(np.isfinite(self.ages))]
        ages, picks = self.ages[order].astype(np.float32), picks[:, order]
        if not len(ages):
            return dated
        is_picked = (picks >= 0) & (picks <= samples[-1])
        picks = np.where(is_picked, picks, 0)
        errors = ages - sampled(dated, np.arange(len(dated)), picks)
        for row in np.flatnonzero(~is_picked.all(axis=1)):
            own = is_picked[row]
            errors[row] = np.interp(ages, ages[own], errors[row, own]) if own.any() else 0
            picks[row, ~own] = samples_of_ages(dated[row], (ages - errors[row])[~own])
        picks = np.maximum.accumulate(picks, axis=1)
        steered = dated + _through(picks, errors, samples)
        if self.proportional:
            between = (samples > picks[:, :1]) & (samples < picks[:, -1:])
            steered = np.where(between, _through(picks, ages[None], samples), steered)
        return np.asarray(dated + np.float32(self.trust) * (steered - dated))


def samples_of_ages(dated: Array32, ages: Array | Array32) -> Array:
    """Where one trace reaches these ages, in samples."""
    return np.asarray(np.interp(ages, np.maximum.accumulate(dated), np.arange(len(dated))))


def horizon_ages(dated: Array32, picks: Array32) -> Array:
    """The usual age of each horizon in some traces; NaN if it crosses none of them."""
    is_picked = (picks >= 0) & (picks <= dated.shape[1] - 1)
    found = sampled(dated, np.arange(len(dated)), np.where(is_picked, picks, 0))
    pairs = zip(found.T, is_picked.T, strict=True)
    return np.array([np.median(ages[own]) if own.any() else np.nan for ages, own in pairs])


def smoothed_picks(picks: Array32, lattice: Lattice, width: float) -> Array32:
    """The picks of every trace, with their noise smoothed away and their faults kept."""
    if not width:
        return picks
    shared = picks.mean(axis=1)
    if np.count_nonzero(np.isfinite(shared)) < 0.9 * np.isfinite(picks).any(axis=1).sum():
        return np.column_stack([_smoothed(own, lattice, width) for own in picks.T])
    thickness = [_smoothed(own - shared, lattice, THICKNESS_WIDTHS * width) for own in picks.T]
    smooth = _smoothed(shared, lattice, width)[:, None] + np.column_stack(thickness)
    return np.where(np.isfinite(smooth), smooth, picks)


def _through(picks: Array32, values: Array32, samples: Array32) -> Array32:
    """Straight lines down each trace through values at its picks, held beyond them."""
    out = np.zeros((len(picks), len(samples)), np.float32) + values[:, :1]
    for upper in range(picks.shape[1] - 1):
        top, base = picks[:, upper, None], picks[:, upper + 1, None]
        shares = ((samples - top) / np.maximum(base - top, 1e-3)).clip(0, 1)
        out += shares * (values[:, upper + 1, None] - values[:, upper, None])
    return out


def _smoothed(values: Array32, lattice: Lattice, width: float) -> Array32:
    """A parabola fitted about each cell, along each axis in turn, which keeps dips and folds."""
    held = lattice.numbers >= 0
    picked = np.where(held, values[lattice.numbers], np.nan).astype(np.float64)
    if np.isnan(picked).all():
        return values
    smooth = _parabolas(_parabolas(picked, width).T, width).T
    misses = np.abs(smooth - picked)
    excess = ndimage.maximum_filter(np.nan_to_num(misses), int(2 * width) | 1)
    excess /= FAULT_MISSES * np.nanmedian(misses) + 1e-9
    out = values.copy()
    out[lattice.numbers[held]] = (picked + (smooth - picked) / (1 + np.minimum(excess, 9) ** 8))[
        held
    ]
    return out


def _parabolas(rows: Array, width: float) -> Array:
    places = np.arange(-int(3 * width), int(3 * width) + 1) / width
    known = np.isfinite(rows)

    def moment(values: Array, power: int) -> Array:
        taps = np.exp(-(places**2) / 2) * places**power
        return np.asarray(ndimage.correlate1d(values, taps, mode="constant")[known])

    if rows.shape[1] < 3:
        return rows
    a, b, c, d, e = (moment(known.astype(np.float64), power) for power in range(5))
    c2, e = c + 1e-9, e + 1e-9
    cofactors = c2 * e - d * d, c * d - b * e, b * d - c * c2
    sums = (moment(np.nan_to_num(rows), power) for power in range(3))
    out = rows.copy()
    out[known] = sum(x * y for x, y in zip(cofactors, sums, strict=True))
    out[known] /= a * cofactors[0] + b * cofactors[1] + c * cofactors[2]
    return out
