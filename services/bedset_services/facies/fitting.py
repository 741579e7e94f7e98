"""The tasks that make a model."""

from collections.abc import Sequence
from typing import Any

from bedset.core.errors import InsufficientData
from bedset.core.notes import Severity
from bedset.methods.facies.classifiers.catalogue import title
from bedset.methods.facies.clustering.hierarchy import POOR_COPHENETIC
from bedset.methods.facies.electrofacies import cluster
from bedset.methods.facies.model import FittedModel
from bedset.methods.facies.training import train, without_labels
from bedset.v1 import facies_pb2 as pb
from bedset.v1.calls_pb2 import Selection
from bedset.v1.facies_methods_pb2 import FaciesMethod
from bedset.wire.building import build
from bedset_services.facies.parameters import blends_of, clustering_method, codes_of, plan_of
from bedset_services.facies.twins import twins_among
from bedset_services.facies.well_selection import LazyWells
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.parts import WellRef


def train_model(
    task: Task, wells: Sequence[WellRef], name: str, terms: pb.TrainFaciesModelRequest
) -> pb.TrainFaciesModelResponse:
    training = train(LazyWells(task, wells), plan_of(terms))
    model, costs = training.model, training.costs
    task.notes += training.notes
    _note_curves(task, model, terms.curves)
    task.resolved(smoothing_m=model.decoder.smoothing_m, position=model.problem.inputs.position)
    blind = training.winner.tally.described(model.problem.legend, costs)
    blind["wells"] = {well: tally.summary(costs) for well, tally in training.by_well.items()}
    comparison = [
        {
            "method": title(trial.blend),
            "blind": trial.tally.summary(costs),
            "smoothing_m": trial.decoder.smoothing_m,
        }
        for trial in training.trials
    ]
    learned = list(training.by_well)
    about = {"labels": terms.labels.source, "wells": learned, "blind": blind["overall"]}
    details = {"wells": learned, "folds": training.folds, "blind": blind, "comparison": comparison}
    stored = _saved(task, name, model, about)
    return build(pb.TrainFaciesModelResponse, {**stored, **details, "workings": model.explain()})


def twins_of_tests(task: Task, wells: Sequence[WellRef], tests: Sequence[WellRef]) -> Selection:
    """The wells that share a hole with a test well, and so must not be learned from."""
    twins = Selection()
    for well, test in twins_among(task, wells, tests):
        twins.wells.append(well.name)
        message = f"It shares a hole with the test well {test}, so it is not learned from."
        task.note(message, place=well.label)
    if len(twins.wells) == len(wells):
        message = "Every labelled well is a test well, or shares its hole with one."
        raise InsufficientData(message, "validation.test_wells")
    return twins


def adopt_method(
    task: Task, name: str, method: FaciesMethod, curves: Sequence[str]
) -> pb.TrainFaciesModelResponse:
    """Store, as a model, a method that has nothing to learn."""
    [[own]] = blends_of(method)
    return build(pb.TrainFaciesModelResponse, _saved(task, name, without_labels(own, curves), {}))


def cluster_wells(
    task: Task, wells: Sequence[WellRef], name: str, terms: pb.ClusterWellsRequest
) -> pb.ClusterWellsResponse:
    method, curves = clustering_method(terms), list(terms.curves)
    found = cluster(
        LazyWells(task, wells), method, curves=curves, clusters=terms.clusters, seed=terms.seed
    )
    _note_curves(task, found.model, curves)
    task.resolved(clusters=found.model.problem.facies)
    dendrogram = found.model.explain()["dendrogram"]
    if (fit := dendrogram["cophenetic_correlation"]) < POOR_COPHENETIC:
        message = f"The cophenetic correlation is {fit:.2f}, so the tree distorts the distances."
        task.note(message, Severity.INFO)
    details = {"suggested_clusters": found.suggested, "silhouettes": found.silhouettes}
    stored = _saved(task, name, found.model, {})
    return build(pb.ClusterWellsResponse, {**stored, **details, "dendrogram": dendrogram})


def _note_curves(task: Task, model: FittedModel, named: Sequence[str]) -> None:
    curves = model.problem.inputs.curves
    task.resolved(method=title(model.members), curves=curves)
    if not named:
        task.note(f"The logs chosen for facies are {', '.join(curves)}.", Severity.INFO)


def _saved(task: Task, name: str, model: FittedModel, about: dict[str, Any]) -> dict[str, Any]:
    """Store a model, and return the fields that every response says of one."""
    legend, curves, method = model.problem.legend, model.problem.inputs.curves, title(model.members)
    facts = {"classifier": method, "curves": curves, "facies": legend.names, "codes": legend.codes}
    manifest = task.save(name, model.to_state(), facts | about)
    return {
        "model": manifest.reference,
        "method": method,
        "facies": codes_of(legend),
        "curves": curves,
    }
