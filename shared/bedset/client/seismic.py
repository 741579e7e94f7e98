"""The seismic service's calls."""

from collections.abc import Iterable
from typing import Unpack

from bedset.client.scope import Calls, Wells
from bedset.v1 import options as typed
from bedset.v1 import seismic_pb2 as pb


class SeismicCalls(Calls):
    """Read what these write with ``field.read_slice`` and ``field.read_table``."""

    def tie(
        self, wells: Wells = (), *, volume: str = "", **tie: Unpack[typed.TieOptions]
    ) -> pb.TieWellsResponse:
        """Bring wells to time and tie them. ``tie`` takes the keys of a study's [seismic.tie]."""
        options = {"wells": wells, "volume": volume, "tie": tie}
        return self._scope.operate("Tying wells", pb.TieWellsRequest, pb.TieWellsResponse, options)

    def grid_horizon(
        self, top: str, wells: Wells = (), **options: Unpack[typed.HorizonOptions]
    ) -> pb.GridHorizonResponse:
        """Make a horizon that passes through one top in the tied wells."""
        fields = {"top": top, "wells": wells, **options}
        return self._scope.operate(
            "Gridding a horizon", pb.GridHorizonRequest, pb.GridHorizonResponse, fields
        )

    def track_horizons(
        self,
        tops: str | Iterable[str] = (),
        wells: Wells = (),
        **options: Unpack[typed.TrackOptions],
    ) -> pb.TrackHorizonsResponse:
        """Follow tops from the wells through the seismic; by default the six commonest."""
        fields = {"tops": tops, "wells": wells, **options}
        return self._scope.operate(
            "Tracking horizons", pb.TrackHorizonsRequest, pb.TrackHorizonsResponse, fields
        )

    def compute_attributes(
        self, attributes: str | Iterable[str], *, volume: str = ""
    ) -> pb.ComputeAttributesResponse:
        """Write attributes, such as "envelope" or "band_8_12_40_60", as volumes."""
        options = {"attributes": attributes, "volume": volume}
        return self._scope.operate(
            "Computing attributes",
            pb.ComputeAttributesRequest,
            pb.ComputeAttributesResponse,
            options,
        )

    def train(
        self, target: str = "", wells: Wells = (), **options: Unpack[typed.TrainSeismicOptions]
    ) -> pb.TrainSeismicModelResponse:
        """Learn a curve from the seismic and the wells, and score that on wells left out.

        The target "AI" inverts the seismic for acoustic impedance.
        ``window``, ``tie`` and ``training`` are as in a study's [seismic]:
        ``window={"top": 580, "base": "Base Sand"}, training={"operator_lengths": 5}``.
        """
        fields = {"target": target, "wells": wells, **options}
        return self._scope.operate(
            "Learning from seismic",
            pb.TrainSeismicModelRequest,
            pb.TrainSeismicModelResponse,
            fields,
        )

    def predict(
        self,
        model: str,
        *,
        components: str = "combined",
        uncertainty: bool = False,
        **options: Unpack[typed.PredictOptions],
    ) -> pb.PredictVolumeResponse:
        """Apply a model to its survey.

        ``components`` may also be "attributes", "wells", or for impedance "inversion".
        """
        fields = {"model": model, "components": components, "uncertainty": uncertainty, **options}
        return self._scope.operate(
            "Predicting a volume", pb.PredictVolumeRequest, pb.PredictVolumeResponse, fields
        )
