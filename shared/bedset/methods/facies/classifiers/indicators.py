"""Methods that sort samples by one indicator, and need no labels: DRDN and spectral facies."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bedset.core.arrays import Array, IntArray, runs
from bedset.core.errors import InvalidInput
from bedset.core.wells import Well
from bedset.methods.facies.classifiers.classifier import (
    Classifier,
    Fit,
    Problem,
    commonest,
    likeliest,
    one_hot,
    require_within,
)
from bedset.methods.facies.features.inputs import (
    DENSITY,
    GAMMA,
    NEUTRON,
    Curves,
    Inputs,
    read_curve,
)
from bedset.methods.facies.features.windows import smoothed
from bedset.methods.facies.labels import NO_FACIES, Legend
from bedset.methods.facies.samples import Samples


class _Indicator(Classifier):
    """Its classes keep their own names, or with labels each takes its commonest facies."""

    @property
    @abstractmethod
    def class_names(self) -> tuple[str, ...]: ...

    @abstractmethod
    def classes(self, values: Array) -> IntArray: ...

    def own_facies(self, labelled: Legend) -> tuple[str, ...]:
        return () if labelled.names else self.class_names

    def fit(self, samples: Samples, problem: Problem) -> Fit:
        count = len(self.class_names)
        if not len(samples):
            return {"facies": np.arange(count)}
        classes = self.classes(samples.values)
        facies = commonest(classes, count, samples, samples.thickness_m)
        return {
            "facies": np.where(facies == NO_FACIES, np.bincount(samples.facies).argmax(), facies)
        }

    def predict(self, fit: Fit, samples: Samples, problem: Problem) -> Array:
        facies = np.append(fit["facies"], NO_FACIES)[self.classes(samples.values)]
        return one_hot(facies, problem.facies)


@dataclass(frozen=True)
class Drdn(_Indicator):
    """Sand, silt or shale by the density-neutron separation (Oliveira 2020, section 3.2.1)."""

    name = "drdn"

    sand_below: float = -0.5
    shale_above: float = 0.5

    def __post_init__(self) -> None:
        require_within("shale_above", self.shale_above, self.sand_below, np.inf)

    @property
    def class_names(self) -> tuple[str, ...]:
        return ("sand", "silt", "shale")

    def logs(self, chosen: tuple[str, ...]) -> tuple[str, ...]:
        return (DENSITY.value, NEUTRON.value)

    def reader(self, inputs: Inputs) -> Curves:
        return Curves(("drdn",))

    def classes(self, values: Array) -> IntArray:
        return np.asarray(1 - (values[:, 0] < self.sand_below) + (values[:, 0] > self.shale_above))


@dataclass(frozen=True)
class Bands:
    """Reads a curve's local amplitude in each band of wavelength, the shortest first."""

    curve: str
    wavelengths_m: tuple[float, ...]

    def __call__(self, well: Well) -> Array:
        log, values = well.log, read_curve(well.log, self.curve)
        amplitudes = np.full((len(log), len(self.wavelengths_m) + 1), np.nan)
        for run in runs(np.isfinite(values)):
            for piece in np.split(np.arange(len(log))[run], np.flatnonzero(log.gaps[run]) + 1):
                if len(piece) > 3:
                    amplitudes[piece] = self._amplitudes(log.md_m[piece], values[piece])
        return amplitudes

    def _amplitudes(self, md_m: Array, values: Array) -> Array:
        grid, step = np.linspace(md_m[0], md_m[-1], len(md_m), retstep=True)
        even = np.interp(grid, md_m, values - values.mean())
        spectrum = np.fft.fft(np.concatenate([even, even[::-1]]))  # mirrored, so no end is a step
        wavenumbers = np.fft.fftfreq(len(spectrum), step)
        edges = [np.inf, *(1 / length for length in self.wavelengths_m), 0.0]
        bands = ((wavenumbers <= high) & (wavenumbers > low) for high, low in pairwise(edges))
        envelopes = (2 * np.abs(np.fft.ifft(spectrum * band))[: len(grid)] for band in bands)
        sampled = np.column_stack([np.interp(md_m, grid, envelope) for envelope in envelopes])
        return smoothed(md_m, sampled, self.wavelengths_m[0])


@dataclass(frozen=True)
class Spectral(_Indicator):
    """The band with the greatest local amplitude names the facies (Bucheb 1991, 5.1.1)."""

    name = "spectral"

    curve: str = GAMMA.value
    wavelengths_m: Sequence[float] = (1.0, 3.0, 10.0)

    def __post_init__(self) -> None:
        if not all(short < long for short, long in pairwise([0, *self.wavelengths_m])):
            raise InvalidInput("'wavelengths_m' must be above 0 and increase.", "wavelengths_m")

    @property
    def class_names(self) -> tuple[str, ...]:
        first, last = self.wavelengths_m[0], self.wavelengths_m[-1]
        middle = (f"cycles of {a:g}-{b:g} m" for a, b in pairwise(self.wavelengths_m))
        return (f"cycles under {first:g} m", *middle, f"cycles over {last:g} m")

    def logs(self, chosen: tuple[str, ...]) -> tuple[str, ...]:
        return (self.curve,)

    def reader(self, inputs: Inputs) -> Bands:
        return Bands(self.curve, tuple(self.wavelengths_m))

    def classes(self, values: Array) -> IntArray:
        return likeliest(values)
