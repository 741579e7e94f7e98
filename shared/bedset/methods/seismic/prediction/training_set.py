"""The wells' samples of the target, beside the attributes at the same places."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Array32, IntArray
from bedset.methods.seismic.attributes.features import features_of, lagged
from bedset.methods.seismic.attributes.names import TIME
from bedset.methods.seismic.attributes.trace_attributes import Traces
from bedset.methods.seismic.prediction.kriging import Layers
from bedset.methods.seismic.structure.geological_time import Structure

MOST_FOLDS = 8


@dataclass(frozen=True, eq=False)
class WellSamples:
    """Along a well's path, an entry for every seismic sample; the target is NaN where unused."""

    label: str
    position_m: Array
    target: Array
    attributes: Mapping[str, Array32]
    ages: Array32 | None = None

    @property
    def used(self) -> IntArray:
        return np.flatnonzero(np.isfinite(self.target))


def along_well(
    label: str,
    target: Array,
    traces: Traces,
    positions_m: Array,
    path: IntArray,
    attributes: Sequence[str],
    structure: Structure | None,
) -> WellSamples:
    """``path`` says which of the traces, at ``positions_m``, the well is in at each sample."""
    samples = np.arange(len(path))
    return WellSamples(
        label,
        positions_m[path[np.isfinite(target)]].mean(axis=0),
        target,
        {name: traces[name][path, samples] for name in (TIME, *attributes)},
        structure.ages(traces.samples, positions_m)[path, samples] if structure else None,
    )


class TrainingSet:
    """All wells' samples in one column, well after well.

    ``design`` has a constant, and then ``lags`` columns for each of the standardised ``features``,
    of which time is the first. ``layers`` are keyed by whether they follow the structure.
    """

    def __init__(self, wells: Sequence[WellSamples], transforms: Sequence[str], lags: int) -> None:
        self.wells, self.lags = wells, lags
        used = [well.used for well in wells]
        self.samples = np.concatenate(used)
        self.well_of = np.repeat(np.arange(len(wells)), list(map(len, used)))
        self.target = np.concatenate([well.target[well.used] for well in wells])
        by_name = {
            name: np.array([well.attributes[name] for well in wells])
            for name in wells[0].attributes
        }
        self.features = [
            feature
            for name, values in by_name.items()
            for feature in features_of(name, values[self.well_of, self.samples], transforms)
        ]
        self.design = np.ones((len(self.target), 1 + lags * len(self.features)), np.float32)
        self.centres, self.spreads = np.zeros((2, len(self.features)))
        for number, feature in enumerate(self.features):
            values = lagged(feature.of(by_name[feature.attribute]), lags)
            values = values[self.well_of, self.samples].astype(np.float64)
            centre, spread = values[:, lags // 2].mean(), values[:, lags // 2].std() or 1.0
            self.design[:, 1 + lags * number :][:, :lags] = (values - centre) / spread
            self.centres[number], self.spreads[number] = centre, spread
        positions = np.array([well.position_m for well in wells])
        self.layers = {False: Layers(positions, [own.astype(np.float64) for own in used])}
        if ages := [w.ages[w.used].astype(np.float64) for w in wells if w.ages is not None]:
            self.layers[True] = Layers(positions, ages)

    def rows(self, wells: Sequence[int]) -> IntArray:
        """The rows of wells that are given in increasing order."""
        starts = self.layers[False].starts
        return np.concatenate([np.arange(starts[well], starts[well + 1]) for well in wells])

    def folds(self, wells: Sequence[int]) -> IntArray:
        """The fold of each of those rows: whole wells, or thirds of a well that is alone."""
        rows = self.rows(wells)
        if len(wells) == 1:
            return np.arange(len(rows)) * 3 // len(rows)
        return np.asarray(np.searchsorted(wells, self.well_of[rows]) % MOST_FOLDS)
