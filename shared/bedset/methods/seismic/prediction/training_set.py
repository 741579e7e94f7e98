"""The wells' samples of the target, beside the attributes at the same places."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Array32, IntArray
from bedset.methods.seismic.attributes.features import Feature, features_of, lagged
from bedset.methods.seismic.inversion.fitting import WellTrace
from bedset.methods.seismic.structure.kriging import Layers

MOST_FOLDS = 8


@dataclass(frozen=True, eq=False)
class WellSamples:
    """Along a well's path, an entry for every seismic sample; the target is NaN where unused."""

    label: str
    target: Array
    attributes: Mapping[str, Array32]
    along: WellTrace

    @property
    def used(self) -> IntArray:
        return np.flatnonzero(np.isfinite(self.target))


class TrainingSet:
    """All wells' samples in one column, well after well.

    ``design`` has a constant, and then ``lags`` columns for each of the standardised ``features``,
    of which time is the first. ``layers`` are keyed by whether they follow the structure.
    ``helpers`` are wells that have an impedance but not the target.

    An attribute that is made from the wells is in ``design`` as it would be without each row's own
    well, and in ``seen`` as it is with it. The first is to predict from, the second to krige from.
    """

    def __init__(
        self,
        wells: Sequence[WellSamples],
        transforms: Sequence[str],
        lags: int,
        helpers: Sequence[WellTrace] = (),
    ) -> None:
        self.wells, self.lags, self.helpers = wells, lags, helpers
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
            values = self._lagged(feature.of(by_name[feature.attribute]))
            centre, spread = values[:, lags // 2].mean(), values[:, lags // 2].std() or 1.0
            self.design[:, 1 + lags * number :][:, :lags] = (values - centre) / spread
            self.centres[number], self.spreads[number] = centre, spread
        self.seen = self.design
        positions = np.array([well.along.position_m for well in wells])
        self.layers = {False: Layers(positions, [own.astype(np.float64) for own in used])}
        if ages := [w.along.ages[w.used].astype(float) for w in wells if w.along.ages is not None]:
            self.layers[True] = Layers(positions, ages)

    @property
    def has_impedance(self) -> bool:
        return any(one.is_logged for one in (*(well.along for well in self.wells), *self.helpers))

    def with_attribute(self, name: str, blind: Array32, seen: Array32) -> "TrainingSet":
        """This set and one more attribute, made from the wells, with a row for each."""
        data, columns = copy(self), self._lagged(blind)
        centre, spread = columns.mean(), columns.std() or 1.0
        data.features = [*self.features, Feature(name)]
        data.centres, data.spreads = (
            np.append(self.centres, centre),
            np.append(self.spreads, spread),
        )
        data.design, data.seen = (
            np.hstack([self.design, (own - centre) / spread], dtype=np.float32)
            for own in (columns, self._lagged(seen))
        )
        return data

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

    def _lagged(self, values: Array32) -> Array:
        return lagged(values, self.lags)[self.well_of, self.samples].astype(np.float64)
