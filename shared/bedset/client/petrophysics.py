"""The petrophysics service's calls."""

from collections.abc import Iterable, Mapping
from typing import Any

from bedset.client.scope import Calls, Wells
from bedset.v1 import petrophysics_pb2 as pb
from bedset.v1.petrophysics_methods_pb2 import PetrophysicsParameters

# Methods, parameters and cut-offs, as in a study: {"saturation": "archie", "rw": 0.05}.
Parameters = Mapping[str, Any] | PetrophysicsParameters


class PetrophysicsCalls(Calls):
    """``parameters`` hold for the field, and each of ``overrides`` for the zone, facies or well
    that it names. ``options`` are the other fields of each call's request.
    """

    def calibrate(
        self,
        parameters: Parameters | None = None,
        overrides: Iterable[Parameters] = (),
        *,
        wells: Wells = (),
        **options: Any,
    ) -> pb.CalibrateToCoreResponse:
        """Fit porosity and permeability to core. Give the response's ``model`` to ``evaluate``."""
        options |= {"parameters": parameters, "overrides": overrides, "wells": wells}
        return self._scope.operate(
            "Calibrating to core", pb.CalibrateToCoreRequest, pb.CalibrateToCoreResponse, options
        )

    def fit_pickett(
        self,
        water: Mapping[str, Any] | pb.WaterZone,
        parameters: Parameters | None = None,
        overrides: Iterable[Parameters] = (),
        *,
        model: str = "",
        **options: Any,
    ) -> pb.FitPickettResponse:
        """Fit Rw and m to rock that holds only water, such as ``{"zone": "Sleipner"}``."""
        options |= {"parameters": parameters, "overrides": overrides}
        options |= {"water": water, "model": model}
        return self._scope.operate(
            "Fitting the water line", pb.FitPickettRequest, pb.FitPickettResponse, options
        )

    def evaluate(
        self,
        parameters: Parameters | None = None,
        overrides: Iterable[Parameters] = (),
        *,
        wells: Wells = (),
        model: str = "",
        **options: Any,
    ) -> pb.EvaluateWellsResponse:
        """Write each well's curves, which ``read_well`` then returns, and the table "totals"."""
        options |= {"parameters": parameters, "overrides": overrides}
        options |= {"wells": wells, "model": model}
        return self._scope.operate(
            "Evaluating wells", pb.EvaluateWellsRequest, pb.EvaluateWellsResponse, options
        )
