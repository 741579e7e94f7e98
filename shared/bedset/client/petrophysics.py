"""The petrophysics service's calls."""

from collections.abc import Iterable, Mapping
from typing import Any, Unpack

from bedset.client.scope import Calls, Wells
from bedset.v1 import options as typed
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
        **options: Unpack[typed.CalibrateOptions],
    ) -> pb.CalibrateToCoreResponse:
        """Fit porosity and permeability to core. Give the response's ``model`` to ``evaluate``."""
        fields = {"parameters": parameters, "overrides": overrides, "wells": wells, **options}
        return self._scope.operate(
            "Calibrating to core", pb.CalibrateToCoreRequest, pb.CalibrateToCoreResponse, fields
        )

    def fit_pickett(
        self,
        water: Mapping[str, Any] | pb.WaterZone,
        parameters: Parameters | None = None,
        overrides: Iterable[Parameters] = (),
        *,
        model: str = "",
        **options: Unpack[typed.PickettOptions],
    ) -> pb.FitPickettResponse:
        """Fit Rw and m to rock that holds only water, such as ``{"zone": "Sleipner"}``."""
        fields = {
            "parameters": parameters,
            "overrides": overrides,
            "water": water,
            "model": model,
            **options,
        }
        return self._scope.operate(
            "Fitting the water line", pb.FitPickettRequest, pb.FitPickettResponse, fields
        )

    def evaluate(
        self,
        parameters: Parameters | None = None,
        overrides: Iterable[Parameters] = (),
        *,
        wells: Wells = (),
        model: str = "",
        **options: Unpack[typed.EvaluateOptions],
    ) -> pb.EvaluateWellsResponse:
        """Write each well's curves, which ``read_well`` then returns, and the table "totals"."""
        fields = {
            "parameters": parameters,
            "overrides": overrides,
            "wells": wells,
            "model": model,
            **options,
        }
        return self._scope.operate(
            "Evaluating wells", pb.EvaluateWellsRequest, pb.EvaluateWellsResponse, fields
        )
