"""The facies service's calls."""

from collections.abc import Iterable, Mapping
from typing import Any

from bedset.client.scope import Calls, Wells
from bedset.v1 import facies_pb2 as pb

# A curve or core column, or the fields of FaciesLabels.
LabelsLike = str | Mapping[str, Any] | pb.FaciesLabels
# A method's name, or its name and its parameters: {"som": {"shape": "hexagon"}}.
MethodLike = str | Mapping[str, Any]


class FaciesCalls(Calls):
    """``options`` are the other fields of each call's request."""

    def train(
        self,
        labels: LabelsLike | None,
        method: MethodLike | None = None,
        *,
        wells: Wells = (),
        curves: Iterable[str] = (),
        **options: Any,
    ) -> pb.TrainFaciesModelResponse:
        """Learn facies from the wells that have ``labels``, and score the model on blind wells."""
        options |= {"labels": labels, "method": method, "wells": wells, "curves": curves}
        return self._scope.operate(
            "Learning facies", pb.TrainFaciesModelRequest, pb.TrainFaciesModelResponse, options
        )

    def cluster(
        self,
        method: MethodLike | None = None,
        *,
        clusters: int = 0,
        wells: Wells = (),
        curves: Iterable[str] = (),
        **options: Any,
    ) -> pb.ClusterWellsResponse:
        """Make a model of electrofacies with no labels; by default as many as the data suggest."""
        options |= {"method": method, "clusters": clusters, "wells": wells, "curves": curves}
        return self._scope.operate(
            "Clustering", pb.ClusterWellsRequest, pb.ClusterWellsResponse, options
        )

    def classify(
        self, wells: Wells = (), *, model: str = "", **options: Any
    ) -> pb.ClassifyWellsResponse:
        """Write each well's FACIES and its probabilities, which ``read_well`` then returns."""
        options |= {"wells": wells, "model": model}
        return self._scope.operate(
            "Classifying wells", pb.ClassifyWellsRequest, pb.ClassifyWellsResponse, options
        )

    def score(
        self, wells: Wells = (), *, model: str = "", **options: Any
    ) -> pb.ScoreFaciesResponse:
        """Compare a model's facies with the labels of any wells."""
        options |= {"wells": wells, "model": model}
        return self._scope.operate(
            "Scoring facies", pb.ScoreFaciesRequest, pb.ScoreFaciesResponse, options
        )

    def analyse_components(
        self, wells: Wells = (), *, curves: Iterable[str] = (), **options: Any
    ) -> pb.AnalyseComponentsResponse:
        """The principal components of the logs."""
        options |= {"wells": wells, "curves": curves}
        return self._scope.operate(
            "Finding components", pb.AnalyseComponentsRequest, pb.AnalyseComponentsResponse, options
        )

    def analyse_sequence(
        self, labels: LabelsLike | None = None, *, wells: Wells = (), **options: Any
    ) -> pb.AnalyseSequenceResponse:
        """Which facies follows which, in the labels or else in the predicted facies."""
        options |= {"labels": labels, "wells": wells}
        return self._scope.operate(
            "Counting beds", pb.AnalyseSequenceRequest, pb.AnalyseSequenceResponse, options
        )

    def describe(
        self,
        labels: LabelsLike | None = None,
        *,
        wells: Wells = (),
        curves: Iterable[str] = (),
        **options: Any,
    ) -> pb.DescribeFaciesResponse:
        """Tabulate curves by zone and by the labels, or else by the predicted facies."""
        options |= {"labels": labels, "wells": wells, "curves": curves}
        return self._scope.operate(
            "Describing facies", pb.DescribeFaciesRequest, pb.DescribeFaciesResponse, options
        )
