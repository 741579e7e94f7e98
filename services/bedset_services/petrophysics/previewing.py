"""The work of PreviewWell: one well, at once, with nothing stored."""

from collections.abc import Sequence
from dataclasses import replace

from bedset.core.errors import InvalidInput, NotFound, suggestion
from bedset.core.logs import Log
from bedset.core.notes import Note
from bedset.core.top_edits import TopEdit, edited
from bedset.methods.petrophysics.evaluation import evaluate
from bedset.methods.petrophysics.interpretation.workings import workings
from bedset.methods.petrophysics.summary import summarise
from bedset.methods.petrophysics.uncertainty.options import Uncertainty
from bedset.v1 import petrophysics_pb2 as pb
from bedset.wire.notes import note_message
from bedset.wire.reading import given
from bedset.wire.tables import to_rows
from bedset.wire.wells import log_rows, well_message
from bedset_services.petrophysics.field_water import waters_in
from bedset_services.petrophysics.parameters import uncertainty_of
from bedset_services.petrophysics.recipe import Recipe
from bedset_services.runtime.freshness.rule import Freshness
from bedset_services.runtime.freshness.stale_reads import without_misfits
from bedset_services.runtime.wells.loading import load_well
from bedset_services.runtime.wells.parts import PETROPHYSICS, Use
from bedset_services.runtime.wells.selection import View


def preview_well(view: View, request: pb.PreviewWellRequest) -> pb.PreviewWellResponse:
    if len(request.selection.wells) != 1:
        raise InvalidInput("Name the one well to preview.", "wells")
    tables, new_tops = [request.parameters, *request.overrides], [top.name for top in request.tops]
    recipe = Recipe.checked(view, request.selection, tables, request.model, new_tops)
    [(ref, notes)] = without_misfits(view, view.selected(request.selection, recipe.reads))
    recipe = recipe.for_wells([ref])
    if recipe.model and (stale := Freshness(view).staleness(recipe.model)):
        notes.append(Note(f"The calibration is stale, as {stale.cause}."))
    stored = view.reference(ref.name, Use.PETROPHYSICS).parts.get(PETROPHYSICS)
    waters = waters_in(stored) if stored and recipe.needs_field_water else None
    if stored and waters is not None and (stale := Freshness(view).staleness(stored)):
        notes.append(Note(f"The water that the field gave it is stale, as {stale.cause}."))
    if recipe.needs_field_water and waters is None and len(view.well_ids) > 1:
        notes.append(Note("Rw is picked from this well alone, as the field has not given it one."))
    well = load_well(view.catalog, ref)
    well = replace(well, tops=edited(well.tops, (TopEdit(**given(one)) for one in request.tops)))
    evaluation = evaluate(well, recipe.rules, recipe.calibration(view.catalog), waters)
    is_ranged = request.HasField("uncertainty")
    plan = uncertainty_of(request.uncertainty) if is_ranged else Uncertainty(realisations=0)
    summary, log = summarise(evaluation, plan), _asked_for(evaluation.log, request.curves)
    return pb.PreviewWellResponse(
        well=well_message(ref.name, replace(well, log=log)),
        log=to_rows(log_rows(log)),
        totals=to_rows(summary.zones),
        well_totals=to_rows(summary.well),
        parameters=to_rows(evaluation.parameters),
        notes=map(note_message, (*notes, *evaluation.notes)),
        workings=to_rows(workings(evaluation.rock)) if request.with_workings else None,
    )


def _asked_for(log: Log, keys: Sequence[str]) -> Log:
    for key in keys:
        if log.find(key) is None:
            hint = suggestion(key, (curve.mnemonic for curve in log.curves))
            raise NotFound(f"The results have no curve '{key}'. {hint}", "curves")
    return Log(log.md_m).with_curves(*map(log.curve, keys)) if keys else log
