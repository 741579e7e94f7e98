"""The angular competitive network on the Vsh-L-K plot (Santos 2014)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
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


@dataclass(frozen=True)
class VshLK:
    """Reads linear shale volume, L and K. A sample that lacks one has none."""

    clean_gapi: float | None = None
    shale_gapi: float | None = None

    def __call__(self, well: Well) -> Array:
        points = Curves((GAMMA.value, "l", "k"))(well)
        points[:, 0] = gamma_index(points[:, 0], self.clean_gapi, self.shale_gapi)
        return np.where(np.isfinite(points).all(axis=1, keepdims=True), points, np.nan)


@dataclass(frozen=True)
class AngularNetwork(Classifier):
    """A neuron at each facies' mean, and at each mineral. The greatest cosine wins.

    Cosines within ``tie`` of the greatest are settled by distance, since dolomite and anhydrite
    lie at one angle. With other ``axes`` than Vsh, L and K there are no minerals.
    """

    name = "angular_network"

    least_cosine: float = 0.95
    greatest_cosine: float = 1.0
    tie: float = 1e-4
    minerals: bool = True
    clean_gapi: float | None = None
    shale_gapi: float | None = None
    axes: Sequence[str] = ()

    def __post_init__(self) -> None:
        require_within("greatest_cosine", self.greatest_cosine, -1, 1)
        require_within("least_cosine", self.least_cosine, -1, self.greatest_cosine)
        require_within("tie", self.tie, 0, 1)
        if self.clean_gapi is not None and self.shale_gapi is not None:
            require_within("shale_gapi", self.shale_gapi, self.clean_gapi + 1, np.inf)

    def logs(self, chosen: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(self.axes) or (GAMMA.value, DENSITY.value, NEUTRON.value, SONIC.value)

    def reader(self, inputs: Inputs) -> Reader:
        return Curves(tuple(self.axes)) if self.axes else VshLK(self.clean_gapi, self.shale_gapi)

    def own_facies(self, labelled: Legend) -> tuple[str, ...]:
        return tuple(MINERALS) if self.minerals and not self.axes else ()

    def fit(self, samples: Samples, problem: Problem) -> Fit:
        samples = samples.rows(np.asarray(np.isfinite(samples.values).all(axis=1)))
        facies = np.unique(samples.facies).tolist()
        neurons = [samples.values[samples.facies == place].mean(axis=0) for place in facies]
        for mineral in self.own_facies(problem.legend):
            facies.append(problem.legend.place(mineral))
            neurons.append(mineral_points()[mineral])
        shape = (len(facies), samples.values.shape[1])
        return {"neurons": np.reshape(neurons, shape), "facies": np.array(facies, dtype=np.int64)}

    def predict(self, fit: Fit, samples: Samples, problem: Problem) -> Array:
        points, neurons = samples.values, fit["neurons"]
        if not len(neurons):
            return np.full((len(samples), problem.facies), np.nan)
        cosines = np.minimum(_unit(points) @ _unit(neurons).T, 1.0)
        best = cosines.max(axis=1)
        distances = np.sum(neurons**2, axis=1) - 2 * points @ neurons.T
        winner = np.where(cosines >= best[:, None] - self.tie, distances, np.inf).argmin(axis=1)
        accepted = (best >= self.least_cosine) & (best <= self.greatest_cosine)
        return one_hot(np.where(accepted, fit["facies"][winner], NO_FACIES), problem.facies)


def _unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-300))
