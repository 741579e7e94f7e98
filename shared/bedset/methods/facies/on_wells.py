"""Facies of whole wells, for a notebook: the service's methods with no server."""

from collections.abc import Mapping, Sequence
from typing import Any

from bedset.core.display import html_table
from bedset.core.logs import Log
from bedset.core.notes import warn_of
from bedset.core.wells import Well
from bedset.methods.facies import model
from bedset.methods.facies.classifiers.catalogue import candidates, title
from bedset.methods.facies.classifiers.prototypes import KMeans
from bedset.methods.facies.electrofacies import cluster
from bedset.methods.facies.facies_log import facies_log
from bedset.methods.facies.labels import Labels
from bedset.methods.facies.training import TrainingPlan, train


class FaciesModel:
    """What ``train_facies`` and ``cluster_facies`` give.

    ``names`` are the facies by their codes, and ``curves`` what it reads. ``blind_agreement`` is
    the share of the labelled thickness that it got right when held out; a clustering has none.
    """

    def __init__(self, fitted: model.FittedModel, blind_agreement: float | None = None) -> None:
        self._fitted = fitted
        legend = fitted.problem.legend
        self.names = dict(zip(legend.codes, legend.names, strict=True))
        self.curves = fitted.problem.inputs.curves
        self.blind_agreement = blind_agreement

    def classify(self, well: Well) -> Log:
        """FACIES on the well's depths, with FACIES_PROB where the method gives probabilities."""
        return facies_log(self._fitted, well)

    def _repr_html_(self) -> str:
        rows = [
            ("facies", ", ".join(self.names.values())),
            ("curves", ", ".join(self.curves)),
            ("blind agreement", self.blind_agreement),
        ]
        return html_table(f"Facies by {title(self._fitted.members)}", (), rows)


def train_facies(
    wells: Sequence[Well],
    labels: str,
    *,
    method: str = "auto",
    parameters: Mapping[str, Any] | None = None,
    curves: Sequence[str] = (),
    seed: int = 0,
) -> FaciesModel:
    """Learn facies from a curve or a core column, and score that on wells held out.

    ``method`` and its ``parameters`` are those of a study's [facies].
    """
    plan = TrainingPlan(Labels(labels), candidates(method, parameters), curves=curves, seed=seed)
    done = train(list(wells), plan)
    warn_of(done.notes)
    return FaciesModel(done.model, done.winner.tally.agreement)


def cluster_facies(
    wells: Sequence[Well], clusters: int = 0, *, curves: Sequence[str] = (), seed: int = 0
) -> FaciesModel:
    """Electrofacies with no labels, by k-means; by default as many as the data suggest."""
    method = KMeans(nodes=max(KMeans.nodes, clusters))
    return FaciesModel(
        cluster(list(wells), method, curves=curves, clusters=clusters, seed=seed).model
    )
