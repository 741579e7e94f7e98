"""Follows a top away from the wells, along the layer of the seismic in which most have it."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Array32, rms
from bedset.methods.seismic.structure.geological_time import sampled
from bedset.methods.seismic.structure.steering import samples_of_ages
from bedset.methods.seismic.structure.surfaces import Surface

LEAST_WELLS_TO_JUDGE, MOST_WELLS_JUDGED = 3, 60
LEAST_GAIN = 0.1


@dataclass(frozen=True)
class Track:
    """A top's age, and its RMS errors in samples in wells that are left out; NaN with too few.

    ``blind_rms`` is of the tracked layer, corrected by the other wells' misties, and
    ``unguided_rms`` of a surface through the other wells alone.
    """

    age: float
    blind_rms: float
    unguided_rms: float

    @property
    def is_useful(self) -> bool:
        return self.blind_rms < (1 - LEAST_GAIN) * self.unguided_rms


def find_track(dated: Array32, samples: Array, positions_m: Array) -> Track:
    """``dated`` has the ages of each well's trace, and ``samples`` says where its top is."""
    ages = sampled(dated, np.arange(len(dated)), samples[:, None].astype(np.float32))[:, 0]
    age = float(np.median(ages))
    if len(samples) < LEAST_WELLS_TO_JUDGE:
        return Track(age, np.nan, np.nan)
    misties = samples - tracked(dated, np.array([age]))[:, 0]
    return Track(age, _blind_rms(positions_m, misties), _blind_rms(positions_m, samples))


def tracked(dated: Array32, ages: Array) -> Array:
    """Where each trace reaches each age, in samples; NaN if that is beyond its ends."""
    samples = np.array([samples_of_ages(own, ages) for own in dated])
    return np.where((samples > 0) & (samples < dated.shape[1] - 1), samples, np.nan)


def _blind_rms(positions_m: Array, values: Array) -> float:
    known = np.flatnonzero(np.isfinite(values))
    if len(known) < 2:
        return np.nan
    misses = []
    for well in known[:: len(known) // MOST_WELLS_JUDGED + 1]:
        others = known[known != well]
        surface = Surface(positions_m[others], values[others])
        misses.append(surface.at(positions_m[[well]])[0] - values[well])
    return rms(np.array(misses))
