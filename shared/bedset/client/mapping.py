"""The mapping service's calls."""

from collections.abc import Iterable, Mapping
from typing import Any, Unpack

from bedset.client.scope import Calls, Wells
from bedset.v1 import mapping_pb2 as pb
from bedset.v1 import options as typed


class MappingCalls(Calls):
    def correlate(
        self, wells: Wells = (), **options: Unpack[typed.CorrelateOptions]
    ) -> pb.CorrelateTopsResponse:
        """Carry the given tops to the wells that lack them. Later calls then see both."""
        fields = {"wells": wells, **options}
        return self._scope.operate(
            "Correlating wells", pb.CorrelateTopsRequest, pb.CorrelateTopsResponse, fields
        )

    def make_maps(
        self,
        surfaces: Mapping[str, Any] | Iterable[Mapping[str, Any]] = (),
        **options: Unpack[typed.MapsOptions],
    ) -> pb.MakeMapsResponse:
        """Grid maps such as ``{"property": "thickness_m", "zone": "Brent"}``, or the usual ones."""
        fields = {"surfaces": surfaces, **options}
        return self._scope.operate("Making maps", pb.MakeMapsRequest, pb.MakeMapsResponse, fields)

    def convert_to_depth(
        self, volume: str = "seismic", **options: Unpack[typed.DepthOptions]
    ) -> pb.ConvertToDepthResponse:
        """A volume in time as one in depth, by the field's horizons tied to the wells."""
        fields = {"volume": volume, **options}
        return self._scope.operate(
            "Converting to depth", pb.ConvertToDepthRequest, pb.ConvertToDepthResponse, fields
        )

    def estimate_volumes(
        self,
        reservoirs: Mapping[str, Any] | Iterable[Mapping[str, Any]] = (),
        **options: Unpack[typed.VolumesOptions],
    ) -> pb.EstimateVolumesResponse:
        """Volumes in place in reservoirs such as ``{"top": "Brent"}``, or in the zones with pay."""
        fields = {"reservoirs": reservoirs, **options}
        return self._scope.operate(
            "Estimating volumes", pb.EstimateVolumesRequest, pb.EstimateVolumesResponse, fields
        )

    def align_beds(
        self, wells: Iterable[str], **matching: Unpack[typed.MatchingOptions]
    ) -> pb.AlignBedsResponse:
        """The best alignments of two wells' beds. ``matching`` are the keys of BedMatching."""
        fields = {"matching": {"wells": wells, **matching}}
        return self._scope.operate(
            "Aligning beds", pb.AlignBedsRequest, pb.AlignBedsResponse, fields
        )

    def simulate_flow(
        self, wells: Iterable[str] = (), **section: Unpack[typed.FlowOptions]
    ) -> pb.SimulateFlowResponse:
        """Flow through random shales between wells. ``section`` are the keys of FlowSection."""
        fields = {"section": {"wells": wells, **section}}
        return self._scope.operate(
            "Solving flow", pb.SimulateFlowRequest, pb.SimulateFlowResponse, fields
        )

    def fit_proximity(
        self,
        wells: Wells = (),
        *,
        mesh: Mapping[str, Any] | None = None,
        **equation: Unpack[typed.ProximityOptions],
    ) -> pb.FitProximityResponse:
        """Fit and map a proximity equation. ``equation`` are the keys of ProximityEquation."""
        fields = {"wells": wells, "mesh": mesh, "equation": equation}
        return self._scope.operate(
            "Fitting proximity", pb.FitProximityRequest, pb.FitProximityResponse, fields
        )
