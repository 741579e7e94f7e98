"""The facies log of a well, with its subfacies."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import IntArray
from bedset.core.errors import InvalidInput
from bedset.core.families import Family
from bedset.core.logs import Curve, Log
from bedset.core.wells import Well
from bedset.methods.facies.classifiers.classifier import require_within
from bedset.methods.facies.features.inputs import read_curve
from bedset.methods.facies.labels import NO_FACIES, Legend
from bedset.methods.facies.model import FittedModel


@dataclass(frozen=True)
class Subfacies:
    """Parts a facies where its apparent matrix density crosses a limit (Bucheb 1991, 3.4.2)."""

    facies: str = ""
    matrix_density: float = 2.68
    lighter: str = ""
    denser: str = ""

    def __post_init__(self) -> None:
        require_within("matrix_density", self.matrix_density, 1, 6)

    def names(self, legend: Legend) -> tuple[str, str]:
        parent = legend.names[legend.require(self.facies, "subfacies")]
        return self.lighter or f"{parent} (light)", self.denser or f"{parent} (dense)"


def with_subfacies(legend: Legend, splits: Sequence[Subfacies]) -> Legend:
    parents = [legend.require(split.facies, "subfacies") for split in splits]
    if len(set(parents)) < len(parents):
        raise InvalidInput("A facies can be split only once.", "subfacies")
    return legend.plus(name for split in splits for name in split.names(legend))


def facies_log(model: FittedModel, well: Well, splits: Sequence[Subfacies] = ()) -> Log:
    """FACIES, its probabilities, the flag of novelty, and the labels where the well has any."""
    own, decoded = model.problem.legend, model.classify(well)
    legend = with_subfacies(own, splits)
    places = _split(decoded.facies, model.as_read(well).log, splits, legend)
    curves = [legend.curve("FACIES", places, Family.FACIES, "Predicted facies")]
    if np.isfinite(decoded.probabilities).any():
        about = "Probability of the predicted facies"
        curves.append(Curve("FACIES_PROB", decoded.confidence.round(4), description=about))
        curves += [
            Curve(f"FACIES_P_{code}", column.round(4), description=f"Probability of {name}")
            for code, name, column in zip(
                own.codes, own.names, decoded.probabilities.T, strict=True
            )
        ]
    if (novel := model.novel(well)) is not None:
        curves.append(Curve("FACIES_NOVEL", novel, description="1 where unlike the training data"))
    if model.labels:
        given, truth = model.labels.places(well, legend)
        if np.any(truth != NO_FACIES):
            curves.append(given.curve("FACIES_CORE", truth, Family.UNKNOWN, "Given facies"))
    return Log(well.log.md_m, tuple(curves))


def _split(facies: IntArray, log: Log, splits: Sequence[Subfacies], legend: Legend) -> IntArray:
    """A sample that lacks density or neutron keeps its parent facies."""
    places = facies.copy()
    for split in splits:
        density, inside = read_curve(log, "matrix_density"), facies == legend.place(split.facies)
        lighter, denser = map(legend.place, split.names(legend))
        places[inside & (density < split.matrix_density)] = lighter
        places[inside & (density >= split.matrix_density)] = denser
    return places
