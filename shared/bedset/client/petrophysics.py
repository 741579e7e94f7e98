"""The petrophysics service's calls."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Unpack

from bedset.client.ingest import top_edits
from bedset.client.scope import Calls, Wells
from bedset.core.notes import warn_of
from bedset.core.tables import Table
from bedset.core.wells import Well
from bedset.v1 import options as typed
from bedset.v1 import petrophysics_pb2 as pb
from bedset.v1.petrophysics_methods_pb2 import PetrophysicsParameters
from bedset.wire.building import build
from bedset.wire.notes import note_of
from bedset.wire.tables import from_rows
from bedset.wire.wells import assembled

# Methods, parameters and cut-offs, as in a study: {"saturation": "archie", "rw": 0.05}.
Parameters = Mapping[str, Any] | PetrophysicsParameters


@dataclass(frozen=True, eq=False)
class Preview:
    """``well`` has the result curves and the tops used. The tables are its rows of the field's."""

    well: Well
    totals: Table
    well_totals: Table
    parameters: Table
    notes: list[str]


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

    def preview(
        self,
        well: str,
        parameters: Parameters | None = None,
        overrides: Iterable[Parameters] = (),
        *,
        tops: Mapping[str, float | Mapping[str, Any]] | None = None,
        **options: Unpack[typed.PreviewOptions],
    ) -> Preview:
        """One well with other parameters, or ``tops`` as ``edit_tops`` takes them, not stored."""
        fields: dict[str, Any] = {
            "parameters": parameters,
            "overrides": overrides,
            "tops": top_edits(tops or {}),
        }
        fields |= {"selection": self._scope.selection(well), **options}
        found = self._scope.call(build(pb.PreviewWellRequest, fields))
        totals, well_totals, used = map(
            from_rows, (found.totals, found.well_totals, found.parameters)
        )
        results = assembled(found.well, {"log": [found.log]})
        notes = list(map(note_of, found.notes))
        warn_of(notes)
        return Preview(results, totals, well_totals, used, [str(note) for note in notes])
