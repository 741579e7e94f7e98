"""Contacts where the gradients of formation pressure meet."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import combinations, pairwise

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InsufficientData
from bedset.methods.volumetrics.fluids.contacts import ASTRAY_M, Contact

# Gradients in bar/m, of which 0.0981 is a density of 1 g/cm3.
GRADIENTS = {"gas": (0.002, 0.045), "oil": (0.045, 0.09), "water": (0.09, 0.13)}
_COLUMNS = (("oil", "water"), ("gas", "water"), ("gas", "oil", "water"))
_FEWEST, _MOST = 3, 60
_GAUGE_BAR, MOST_SCATTER_BAR = 0.02, 0.3
MOST_DEVIATION_M = 15.0


@dataclass(frozen=True, eq=False)
class Gradient:
    """A line by Theil and Sen's medians, which a supercharged test does not move."""

    depths_m: Array
    bar_per_m: float
    intercept_bar: float
    misses_bar: Array

    @classmethod
    def through(cls, depths_m: Array, pressures_bar: Array) -> "Gradient":
        down_m, rises = depths_m - depths_m[:, None], pressures_bar - pressures_bar[:, None]
        slope = np.median(rises[down_m > 0] / down_m[down_m > 0]) if np.ptp(depths_m) else np.nan
        intercept = np.median(pressures_bar - slope * depths_m)
        misses = np.abs(pressures_bar - intercept - slope * depths_m)
        return cls(depths_m, float(slope), float(intercept), misses)

    def leverage(self, depth_m: float) -> float:
        centred_m = self.depths_m - self.depths_m.mean()
        return float(
            1 / len(centred_m) + (depth_m - self.depths_m.mean()) ** 2 / np.sum(centred_m**2)
        )


@dataclass(frozen=True, eq=False)
class FluidColumn:
    """``gradients`` are by fluid, from the top down. ``water`` is the free-water level."""

    gradients: dict[str, Gradient]
    water: Contact
    gas: Contact | None


def fluid_column(tvdss_m: Array, pressures_bar: Array) -> FluidColumn:
    """The gas, oil and water that fit best. Each needs three tests.

    >>> depths_m = np.array([2000, 2020, 2040, 2060, 2080, 2100.0])
    >>> bars = 210 + np.where(depths_m < 2050, 0.07, 0.1) * (depths_m - 2050)
    >>> round(fluid_column(depths_m, bars).water.tvdss_m, 3)
    2050.0
    """
    some = np.argsort(tvdss_m)[:: len(tvdss_m) // (_MOST + 1) + 1]
    fits = sorted(_fits(tvdss_m[some], pressures_bar[some]), key=_misfit)
    if not fits:
        raise InsufficientData("They do not show a gradient of hydrocarbon over one of water.")
    misses = np.concatenate([line.misses_bar for line in fits[0].values()])
    scatter_bar = max(float(np.percentile(misses, 75)), _GAUGE_BAR)
    *gas, water = (_meeting(*pair, scatter_bar) for pair in pairwise(fits[0].values()))
    if scatter_bar > MOST_SCATTER_BAR or water.deviation_m > MOST_DEVIATION_M:
        raise InsufficientData(
            f"They scatter by {scatter_bar:.2g} bar, and fix it only to {water.deviation_m:.0f} m. "
            "They may be from separate blocks, or from after production began."
        )
    return FluidColumn(fits[0], water, gas[0] if gas else None)


def _fits(depths_m: Array, bars: Array) -> Iterator[dict[str, Gradient]]:
    @cache
    def line(first: int, stop: int) -> Gradient:
        return Gradient.through(depths_m[first:stop], bars[first:stop])

    for fluids in _COLUMNS:
        for cuts in combinations(range(_FEWEST, len(bars) - _FEWEST + 1), len(fluids) - 1):
            spans = list(pairwise([0, *cuts, len(bars)]))
            is_fit = all(
                stop - first >= _FEWEST
                and GRADIENTS[fluid][0] <= line(first, stop).bar_per_m < GRADIENTS[fluid][1]
                for fluid, (first, stop) in zip(fluids, spans, strict=True)
            )
            if is_fit and all(_meet(line(*one), line(*other)) for one, other in pairwise(spans)):
                yield {fluid: line(*span) for fluid, span in zip(fluids, spans, strict=True)}


def _meet(upper: Gradient, lower: Gradient) -> bool:
    depth_m = _meeting(upper, lower, 0.0).tvdss_m
    return bool(upper.depths_m[-1] - ASTRAY_M <= depth_m <= lower.depths_m[0] + ASTRAY_M)


def _meeting(upper: Gradient, lower: Gradient, scatter_bar: float) -> Contact:
    parting = lower.bar_per_m - upper.bar_per_m
    depth_m = (upper.intercept_bar - lower.intercept_bar) / parting
    deviation_m = scatter_bar * np.sqrt(upper.leverage(depth_m) + lower.leverage(depth_m)) / parting
    return Contact("pressures", depth_m, depth_m, float(deviation_m))


def _misfit(lines: dict[str, Gradient]) -> float:
    """Schwarz's criterion, for errors with long tails."""
    misses = np.concatenate([line.misses_bar for line in lines.values()])
    spread_bar = np.clip(misses, _GAUGE_BAR, 3 * MOST_SCATTER_BAR).mean()
    return float(2 * len(misses) * np.log(spread_bar) + 3 * len(lines) * np.log(len(misses)))
