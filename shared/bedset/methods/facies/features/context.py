"""A sample in its setting: each log at several depth scales, the zone and the position.

All scales are in metres, so a model carries over to wells of another sampling.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Array32, IntArray, Mask
from bedset.core.families import Family
from bedset.core.logs import Log
from bedset.core.names import match_key
from bedset.core.wells import Well
from bedset.methods.facies.features import crossplots
from bedset.methods.facies.features.inputs import (
    DENSITY,
    NEUTRON,
    RESISTIVITY,
    SONIC,
    Curves,
    Inputs,
    has_rock_logs,
    read_curve,
)
from bedset.methods.facies.features.windows import Windows, moving_quantiles

_SCALES = 16  # the columns that `_at_scales` gives for each curve
_ZONE, _PLACE, _HIDE_SHARE = "zone", "place", 0.15

# Pairs of logs whose difference or ratio says more of lithology than either does.
_PAIRS: tuple[tuple[Callable[[Array, Array], Array], str, str], ...] = (
    (crossplots.l_parameter, DENSITY, SONIC),
    (crossplots.k_parameter, NEUTRON, SONIC),
    (lambda density, sonic: density / np.maximum(sonic, 1), DENSITY, SONIC),
    (lambda neutron, sonic: neutron - (sonic - 55) / 134, NEUTRON, SONIC),
)


@dataclass(frozen=True)
class Context:
    """Reads a well's features. A sample where no tool measured the rock has none."""

    inputs: Inputs

    def __call__(self, well: Well) -> Array32:
        log = well.log
        signals = Curves(self._signals)(well)
        scaled = _at_scales(log.md_m, signals) if self.inputs.along_depth else [signals]
        columns = [*scaled, *self._paired(log)]
        if self.inputs.zones:
            columns += _in_zone(well, self.inputs.zones)
        if self.inputs.position:
            columns += [well.tvdss_at(log.md_m), *well.position_at(log.md_m)]
        features = np.column_stack([column.astype(np.float32) for column in columns])
        features[~(np.isfinite(signals).any(axis=1) | has_rock_logs(log))] = np.nan
        return features

    @property
    def sources(self) -> list[set[str]]:
        """For each column, the logs or other facts that it is made from."""
        signals = [{DENSITY.value, NEUTRON.value} if s == "drdn" else {s} for s in self._signals]
        pairs = [{first, second} for _, first, second in self._pairs]
        invasion = [{RESISTIVITY}] * (RESISTIVITY in self.inputs.curves)
        zone = [{_ZONE}] * 3 * bool(self.inputs.zones)
        place = [{"depth"}, {_PLACE}, {_PLACE}] * self.inputs.position
        scales = _SCALES if self.inputs.along_depth else 1
        return [*signals * scales, *pairs, *invasion, *zone, *place]

    @property
    def of_the_rock(self) -> Mask:
        """The columns other than the map position and the zone."""
        return np.array([own.isdisjoint((_ZONE, _PLACE)) for own in self.sources])

    def disturbed(self, features: Array32, jitter: float, random: np.random.Generator) -> Array32:
        """Features as another well might give them: with noise, and with whole logs missing.

        Wells differ in tools, mud and calibration, so a model fitted to exact values learns
        the wells and not the rock. ``jitter`` is in units of each feature's spread.
        """
        sources = self.sources
        noise = jitter * centre_and_spread(features)[1] * [_ZONE not in own for own in sources]
        result = random.standard_normal(features.shape, dtype=np.float32)
        result *= noise.astype(np.float32)
        result += features
        # The first log is nearly always run, while many wells have no tops.
        shares = {self.inputs.curves[0]: _HIDE_SHARE / 3, _ZONE: 0.5}
        for source in sorted(set().union(*sources) - {"depth"}):
            rows = random.random(len(result)) < shares.get(source, _HIDE_SHARE)
            result[np.ix_(rows, np.array([source in own for own in sources]))] = np.nan
        return result

    @property
    def _signals(self) -> tuple[str, ...]:
        curves = self.inputs.curves
        return (*curves, "drdn") if {DENSITY, NEUTRON} <= set(curves) else curves

    @property
    def _pairs(self) -> list[tuple[Callable[[Array, Array], Array], str, str]]:
        return [pair for pair in _PAIRS if set(pair[1:]) <= set(self.inputs.curves)]

    def _paired(self, log: Log) -> list[Array]:
        columns = [formula(read_curve(log, a), read_curve(log, b)) for formula, a, b in self._pairs]
        if RESISTIVITY in self.inputs.curves:
            deep, medium = Family.DEEP_RESISTIVITY, Family.MEDIUM_RESISTIVITY
            columns.append(read_curve(log, deep) - read_curve(log, medium))
        return columns


def centre_and_spread(features: Array32) -> tuple[Array, Array]:
    """Each column's median, and its deviation as judged from the 10th and 90th percentiles."""
    ordered = np.sort(features[:: len(features) // 4000 + 1], axis=0)
    last = np.maximum(np.isfinite(ordered).sum(axis=0) - 1, 0)
    places = np.rint(np.outer([0.0, 0.1, 0.5, 0.9, 1.0], last)).astype(int)
    least, low, middle, high, most = np.nan_to_num(np.take_along_axis(ordered, places, axis=0))
    width = np.where(high > low, high - low, most - least).astype(np.float64) / 2.56
    return middle.astype(np.float64), np.where(width > 0, width, 1.0)


def drawn(facies: IntArray, count: int, balance: float = 0.0) -> tuple[IntArray, Array]:
    """Evenly spaced rows, with repeats if they are few, and the weight that each stands for.

    A facies is drawn in proportion to its share raised to ``1 - balance``.
    """
    chance = np.bincount(facies)[facies] ** -balance
    running = np.cumsum(chance) / chance.sum()
    rows = np.searchsorted(running, (np.arange(count) + 0.5) / count).astype(np.int64)
    return rows, chance.mean() / chance[rows]


def _at_scales(md_m: Array, values: Array) -> list[Array]:
    level, square = Windows(md_m, values), Windows(md_m, values**2)
    columns = [values, np.column_stack([_rank(column) for column in values.T])]
    for length_m in (1, 5, 30):
        columns.append(np.sqrt(np.maximum(square.mean(length_m) - level.mean(length_m) ** 2, 0)))
    for length_m in (1, 5, 30, 150):
        columns.append(values - moving_quantiles(md_m, values, length_m, 0.5)[0])
    for length_m in (50, 300):
        low, high = moving_quantiles(md_m, values, length_m, 0.05, 0.95)
        columns.append((values - low) / np.where(high > low, high - low, np.nan))
    return [
        *columns,
        level.mean(2),
        level.mean(10),
        level.between(15, 0) - values,
        level.between(0, 15) - values,
        level.between(0, 0.5) - level.between(0.5, 0),
    ]


def _rank(values: Array) -> Array:
    """The share of the well's samples that read less."""
    ordered = np.sort(values[np.isfinite(values)])
    return np.where(
        np.isnan(values), np.nan, np.searchsorted(ordered, values) / (len(ordered) or 1)
    )


def _in_zone(well: Well, order: tuple[str, ...]) -> list[Array]:
    """The zone's place in the column, and the distances to its top and to its base."""
    md_m, places = well.log.md_m, {name: place for place, name in enumerate(order)}
    columns = np.full((3, len(md_m)), np.nan)
    for zone in well.zones:
        inside = zone.contains(md_m)
        columns[0, inside] = places.get(match_key(zone.name), np.nan)
        columns[1, inside] = md_m[inside] - zone.top_md_m
        if np.isfinite(zone.base_md_m):
            columns[2, inside] = zone.base_md_m - md_m[inside]
    return list(columns)
