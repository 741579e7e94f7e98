"""The wells that each call of the service works on."""

from collections.abc import Sequence

from bedset.core.errors import InsufficientData, InvalidInput
from bedset.v1 import petrophysics_pb2 as pb
from bedset_services.petrophysics.checks import READS, check_places
from bedset_services.petrophysics.parameters import water_zone_of
from bedset_services.petrophysics.recipe import Recipe
from bedset_services.runtime.wells.parts import CORES, LOGS, Use, WellRef
from bedset_services.runtime.wells.selection import View


def cored_wells(view: View, request: pb.CalibrateToCoreRequest) -> list[WellRef]:
    left_out = _names(view, request.calibration.exclude_wells)
    selected = view.selected(request.selection, READS | Use.CORE)
    wells = [well for well in selected if _has_plugs(well) and well.name not in left_out]
    if not wells:
        raise InsufficientData("No selected well has core plugs.")
    return wells


def water_zone_wells(view: View, request: pb.FitPickettRequest, recipe: Recipe) -> list[WellRef]:
    check_places(view, [water_zone_of(request.water).place])
    named = _names(view, request.water.well)
    selected = view.selected(request.selection, recipe.reads)
    wells = [well for well in selected if not named or well.name in named]
    if not wells:
        raise InvalidInput("None of the water zone's wells is selected.", "well")
    return wells


def water_witnesses(view: View, wells: Sequence[WellRef], recipe: Recipe) -> list[WellRef]:
    """Every logged well of the view, so that no result hangs on which others were selected."""
    if not any(recipe.for_wells([well]).needs_field_water for well in wells):
        return []
    return [well for well in view.wells(recipe.reads) if well.under(LOGS)]


def _names(view: View, wells: Sequence[str]) -> set[str]:
    return {well.name for well in view.wells(READS, wells)} if wells else set()


def _has_plugs(well: WellRef) -> bool:
    columns = (column for core in well.under(CORES) for column in core.attributes["columns"])
    return not {"porosity", "permeability_md"}.isdisjoint(columns)
