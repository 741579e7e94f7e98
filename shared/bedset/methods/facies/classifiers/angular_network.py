"""The angular competitive network on the Vsh-L-K plot (Santos 2014)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.wells import Well
from bedset.methods.facies.classifiers.classifier import (
    Classifier,
    Fit,
    Problem,
    Reader,
    one_hot,
    require_within,
)
from bedset.methods.facies.features.crossplots import MINERALS, gamma_index, mineral_points
from bedset.methods.facies.features.inputs import DENSITY, GAMMA, NEUTRON, SONIC, Curves, Inputs
from bedset.methods.facies.labels import NO_FACIES, Legend
from bedset.methods.facies.samples import Samples

SHALE = "shale"
_SHALE_SEPARATION = 0.25  # of neutron and density porosity, on the limestone scale
_WIDEST_CLEAN_SEPARATION = 0.2  # anhydrite has 0.17
_AXES = 3
# L and K are blind to porosity, and anhydrite this light would have over a fifth.
_LIGHTEST_ANHYDRITE = 2.55


@dataclass(frozen=True)
class VshLK:
    """Reads linear shale volume, L and K, and then the shaliness and density that bar minerals.

    A sample that lacks one has none.
    """

    clean_gapi: float | None = None
    shale_gapi: float | None = None

    def __call__(self, well: Well) -> Array:
        logs = Curves((GAMMA.value, "l", "k", NEUTRON.value, DENSITY.value))(well)
        gamma_ray, l_values, k_values, neutron, density = logs.T
        index = gamma_index(gamma_ray, self.clean_gapi, self.shale_gapi)
        separation = neutron - (2.71 - density) / 1.71
        shaliness = (index + np.clip(separation / _SHALE_SEPARATION, 0, 1)) / 2
        shaliness[separation > _WIDEST_CLEAN_SEPARATION] = 1
        points = np.column_stack([index, l_values, k_values, shaliness, density])
        return np.where(np.isfinite(points).all(axis=1, keepdims=True), points, np.nan)


@dataclass(frozen=True)
class AngularNetwork(Classifier):
    """A neuron at each facies' mean, and at each mineral. The greatest cosine wins.

    Cosines within ``tie`` of the greatest are settled by distance, since dolomite and anhydrite
    lie at one angle. With other ``axes`` than Vsh, L and K there are no minerals.

    Clay draws a sample towards the heavy minerals, so none competes in rock whose shaliness is over
    ``shale_above``. That goes to a labelled facies or, with no labels, to shale.
    """

    name = "angular_network"

    least_cosine: float = 0.95
    greatest_cosine: float = 1.0
    tie: float = 1e-4
    minerals: bool = True
    clean_gapi: float | None = None
    shale_gapi: float | None = None
    axes: Sequence[str] = ()
    shale_above: float = 0.4

    def __post_init__(self) -> None:
        require_within("greatest_cosine", self.greatest_cosine, -1, 1)
        require_within("least_cosine", self.least_cosine, -1, self.greatest_cosine)
        require_within("tie", self.tie, 0, 1)
        require_within("shale_above", self.shale_above, 0, 1)
        if self.clean_gapi is not None and self.shale_gapi is not None:
            require_within("shale_gapi", self.shale_gapi, self.clean_gapi + 1, np.inf)

    def logs(self, chosen: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(self.axes) or (GAMMA.value, DENSITY.value, NEUTRON.value, SONIC.value)

    def reader(self, inputs: Inputs) -> Reader:
        return Curves(tuple(self.axes)) if self.axes else VshLK(self.clean_gapi, self.shale_gapi)

    def own_facies(self, labelled: Legend) -> tuple[str, ...]:
        if self.axes or not self.minerals:
            return ()
        return tuple(MINERALS) if labelled.names else (*MINERALS, SHALE)

    def fit(self, samples: Samples, problem: Problem) -> Fit:
        samples = samples.rows(np.asarray(np.isfinite(samples.values).all(axis=1)))
        points = samples.values[:, : len(self.axes) or _AXES]
        facies = np.unique(samples.facies).tolist()
        neurons = [points[samples.facies == place].mean(axis=0) for place in facies]
        fit: dict[str, Any] = {}
        if self.own_facies(problem.legend):
            shale = NO_FACIES if facies else problem.legend.place(SHALE)
            fit["shale"] = np.array([shale], dtype=np.int64)
            facies += map(problem.legend.place, MINERALS)
            neurons += mineral_points().values()
        fit["neurons"] = np.reshape(neurons, (len(facies), points.shape[1]))
        return fit | {"facies": np.array(facies, dtype=np.int64)}

    def predict(self, fit: Fit, samples: Samples, problem: Problem) -> Array:
        neurons = fit["neurons"]
        if not len(neurons):
            return np.full((len(samples), problem.facies), np.nan)
        points, barred = samples.values[:, : neurons.shape[1]], self._barred(fit, samples)
        cosines = np.where(barred, -np.inf, np.minimum(_unit(points) @ _unit(neurons).T, 1.0))
        best = cosines.max(axis=1)
        distances = np.sum(neurons**2, axis=1) - 2 * points @ neurons.T
        winner = np.where(cosines >= best[:, None] - self.tie, distances, np.inf).argmin(axis=1)
        accepted = (best >= self.least_cosine) & (best <= self.greatest_cosine)
        facies = np.where(accepted, fit["facies"][winner], NO_FACIES)
        if "shale" in fit:
            facies[barred.all(axis=1)] = fit["shale"][0]
        return one_hot(facies, problem.facies)

    def _barred(self, fit: Fit, samples: Samples) -> Mask:
        """By sample and neuron. A fit with no minerals, or of the first release, bars nothing."""
        barred = np.zeros((len(samples), len(fit["neurons"])), dtype=bool)
        if "shale" in fit:
            shaliness, density = samples.values[:, _AXES:].T
            minerals = barred[:, -len(MINERALS) :]
            minerals[shaliness > self.shale_above] = True
            minerals[density < _LIGHTEST_ANHYDRITE, list(MINERALS).index("anhydrite")] = True
        return barred


def _unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-300))
