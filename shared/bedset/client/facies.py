"""The facies service's calls."""

from collections.abc import Iterable, Mapping
from typing import Any, Unpack

from bedset.client.scope import Calls, Wells
from bedset.v1 import facies_pb2 as pb
from bedset.v1 import options as typed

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
        **options: Unpack[typed.TrainFaciesOptions],
    ) -> pb.TrainFaciesModelResponse:
        """Learn facies from the wells that have ``labels``, and score the model on blind wells."""
        fields = {"labels": labels, "method": method, "wells": wells, "curves": curves, **options}
        return self._scope.operate(
            "Learning facies", pb.TrainFaciesModelRequest, pb.TrainFaciesModelResponse, fields
        )

    def cluster(
        self,
        method: MethodLike | None = None,
        *,
        clusters: int = 0,
        wells: Wells = (),
        curves: Iterable[str] = (),
        **options: Unpack[typed.ClusterOptions],
    ) -> pb.ClusterWellsResponse:
        """Make a model of electrofacies with no labels; by default as many as the data suggest."""
        fields = {
            "method": method,
            "clusters": clusters,
            "wells": wells,
            "curves": curves,
            **options,
        }
        return self._scope.operate(
            "Clustering", pb.ClusterWellsRequest, pb.ClusterWellsResponse, fields
        )

    def classify(
        self, wells: Wells = (), *, model: str = "", **options: Unpack[typed.ClassifyOptions]
    ) -> pb.ClassifyWellsResponse:
        """Write each well's FACIES and its probabilities, which ``read_well`` then returns."""
        fields = {"wells": wells, "model": model, **options}
        return self._scope.operate(
            "Classifying wells", pb.ClassifyWellsRequest, pb.ClassifyWellsResponse, fields
        )

    def score(
        self, wells: Wells = (), *, model: str = "", **options: Unpack[typed.ScoreOptions]
    ) -> pb.ScoreFaciesResponse:
        """Compare a model's facies with the labels of any wells."""
        fields = {"wells": wells, "model": model, **options}
        return self._scope.operate(
            "Scoring facies", pb.ScoreFaciesRequest, pb.ScoreFaciesResponse, fields
        )

    def analyse_components(
        self,
        wells: Wells = (),
        *,
        curves: Iterable[str] = (),
        **options: Unpack[typed.ComponentsOptions],
    ) -> pb.AnalyseComponentsResponse:
        """The principal components of the logs."""
        fields = {"wells": wells, "curves": curves, **options}
        return self._scope.operate(
            "Finding components", pb.AnalyseComponentsRequest, pb.AnalyseComponentsResponse, fields
        )

    def analyse_sequence(
        self,
        labels: LabelsLike | None = None,
        *,
        wells: Wells = (),
        **options: Unpack[typed.SequenceOptions],
    ) -> pb.AnalyseSequenceResponse:
        """Which facies follows which, in the labels or else in the predicted facies."""
        fields = {"labels": labels, "wells": wells, **options}
        return self._scope.operate(
            "Counting beds", pb.AnalyseSequenceRequest, pb.AnalyseSequenceResponse, fields
        )

    def describe(
        self,
        labels: LabelsLike | None = None,
        *,
        wells: Wells = (),
        curves: Iterable[str] = (),
        **options: Unpack[typed.DescribeOptions],
    ) -> pb.DescribeFaciesResponse:
        """Tabulate curves by zone and by the labels, or else by the predicted facies."""
        fields = {"labels": labels, "wells": wells, "curves": curves, **options}
        return self._scope.operate(
            "Describing facies", pb.DescribeFaciesRequest, pb.DescribeFaciesResponse, fields
        )
