"""[facies]: train or cluster, classify every well, and describe the facies."""

from typing import Any

from bedset.core.errors import InsufficientData, InvalidInput
from bedset.core.notes import Note, Severity
from bedset.study.run import Run
from bedset.study.sections import Section
from bedset.study.stages.facies.report import Findings, blocks, findings
from bedset.v1 import facies_pb2 as pb
from bedset.wire.reading import given, to_data

_CLUSTERING = (None, "auto", "k_means", "som", "hierarchical")
_SHARED = ("method", "curves", "seed")
_FOR_TRAINING = ("validation", "costs", "costs_file", "context")


def run(run: Run) -> Section:
    settings, calls = run.settings.facies, run.field.facies
    model = _model(run)
    classified = calls.classify(model=model.model, subfacies=settings.subfacies)
    run.palette.reserve(facies=[facies.name for facies in classified.facies])
    # Describing only the labelled wells keeps these results when an unlabelled well is added.
    by_labels = settings.HasField("labels") and not settings.describe_predicted
    labels = settings.labels if by_labels else None
    wells = (
        list(model.wells) if by_labels and isinstance(model, pb.TrainFaciesModelResponse) else []
    )
    curves = list(model.curves if settings.HasField("labels") else settings.curves)
    notes, components = [], None
    try:
        components = calls.analyse_components(wells, curves=curves)
    except InsufficientData as error:
        notes.append(Note(f"There are no principal components. {error}", Severity.INFO))
    described = calls.describe(labels, wells=wells, curves=curves)
    found = Findings(
        model,
        classified,
        components,
        calls.analyse_sequence(labels, wells=wells, test=settings.sequence),
        run.field.read_table(described.statistics),
        described.histograms,
        by_labels,
    )
    return Section(
        "Facies", list(findings(found)), list(blocks(run, found)), _results(found), notes
    )


def _model(run: Run) -> pb.TrainFaciesModelResponse | pb.ClusterWellsResponse:
    settings, calls = run.settings.facies, run.field.facies
    options = given(settings)
    shared: dict[str, Any] = {key: options[key] for key in _SHARED if key in options}
    if "labels" not in options:
        for key in options.keys() & _FOR_TRAINING:
            raise InvalidInput(f"'{key}' needs 'labels'.", f"facies.{key}")
        if settings.method.WhichOneof("method") in _CLUSTERING:
            return calls.cluster(clusters=settings.clusters, **shared)
    if settings.clusters:
        message = "'clusters' is for clustering: no 'labels', and k_means, som or hierarchical."
        raise InvalidInput(message, "facies.clusters")
    if settings.costs_file:
        message = "A server reads no 'costs_file'. Give its table as 'costs'."
        raise InvalidInput(message, "facies.costs_file")
    own: dict[str, Any] = {key: options.get(key) for key in ("validation", "costs", "context")}
    return calls.train(options.get("labels"), **shared, **own)


def _results(found: Findings) -> dict[str, Any]:
    model = to_data(found.model)
    for bulky in ("receipt", "facies", "dendrogram"):
        model.pop(bulky, None)
    model.get("workings", {}).pop("dendrogram", None)
    names = [facies.name for facies in found.classified.facies]
    components = to_data(found.components) if found.components else {}
    sequence = to_data(found.sequence)
    return {
        "names": {facies.code: facies.name for facies in found.classified.facies},
        **model,
        "classified": [
            {**to_data(well), "thickness_m": dict(zip(names, well.thickness_m, strict=True))}
            for well in found.classified.wells
        ],
        "components": {key: components.get(key) for key in ("curves", "components")},
        "sequence": {key: sequence[key] for key in ("beds", "transitions")},
        "statistics": list(found.statistics),
    }
