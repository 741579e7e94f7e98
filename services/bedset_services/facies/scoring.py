"""Scoring a stored model against labels."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import compress

from bedset.core.errors import InsufficientData, InvalidInput, NotFound
from bedset.methods.facies.labels import Labels, Legend
from bedset.methods.facies.model import FittedModel
from bedset.methods.facies.validation.scores import Tally, total
from bedset.store.catalog import Catalog
from bedset.store.manifests import Manifest
from bedset.v1 import facies_pb2 as pb
from bedset.v1.facies_results_pb2 import FaciesScores
from bedset.wire.building import build
from bedset_services.facies.parameters import costs_of, labels_of
from bedset_services.facies.twins import twins_among
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.loading import load_well
from bedset_services.runtime.wells.parts import Use, WellRef
from bedset_services.runtime.wells.selection import View


def score_wells(
    task: Task,
    wells: Sequence[WellRef],
    model: Manifest,
    labels: pb.FaciesLabels | None = None,
    costs: pb.FaciesCosts | None = None,
) -> FaciesScores:
    """Labels and costs that are absent or empty are the model's own."""
    fitted = FittedModel.from_state(task.catalog.model(model))
    given = labels_of(labels) if labels is not None and labels.source else None
    priced = (None if costs is None else costs_of(costs)) or fitted.costs
    tallies = task.map(_tally_well, wells, model, given)
    legend, counted = total(tallies)
    if not counted.confusion_m.any():
        raise InsufficientData("No label of these wells lies on a log sample.", "labels")
    if seen := [well.label for well in wells if well.label in model.attributes.get("wells", ())]:
        task.note(f"The model learned from {', '.join(seen)}, so its score there is not blind.")
    if unknown := legend.names[fitted.problem.facies :]:
        task.note(f"The model does not know {', '.join(unknown)}, so all of that counts as wrong.")
    by_well = {
        well.label: tally.summary(priced.matrix(own) if priced else None)
        for well, (own, tally) in zip(wells, tallies, strict=True)
    }
    true = compress(legend.names, counted.confusion_m.sum(axis=1) > 0)
    required = [name for name in true if name not in unknown]
    scores = counted.described(legend, priced.matrix(legend, required) if priced else None)
    return build(FaciesScores, {**scores, "wells": by_well})


def teachers_of(view: View, model: Manifest) -> list[WellRef]:
    """The wells that a model learned from, as far as the field still has them."""
    teachers = []
    for label in model.attributes.get("wells", ()):
        with suppress(NotFound, InvalidInput):
            teachers += view.wells(Use.LOGS, [label])
    return teachers


def note_twins(task: Task, wells: Sequence[WellRef], teachers: Sequence[WellRef]) -> None:
    """A sidetrack, or a well under another name, is no stranger to the model."""
    names = {teacher.name for teacher in teachers}
    strangers = [well for well in wells if well.name not in names]
    for well, teacher in twins_among(task, strangers, teachers):
        message = f"It shares a hole with {teacher}, which the model learned from"
        task.note(f"{message}, so its score is not blind.", place=well.label)


def _tally_well(
    catalog: Catalog, well: WellRef, model: Manifest, labels: Labels | None
) -> tuple[Legend, Tally]:
    fitted = FittedModel.from_state(catalog.model(model))
    return replace(fitted, labels=labels or fitted.labels).score(load_well(catalog, well))
