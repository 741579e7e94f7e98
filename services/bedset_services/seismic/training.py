"""Training a seismic model, and telling how good it is."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import rms
from bedset.core.errors import InsufficientData
from bedset.core.notes import Severity
from bedset.core.tables import Table
from bedset.core.volumes import Geometry
from bedset.methods.seismic.attributes.names import STANDARD
from bedset.methods.seismic.prediction.model import SeismicModel
from bedset.methods.seismic.prediction.training import Options, Training, train
from bedset.store.manifests import Manifest
from bedset.v1 import seismic_pb2 as pb
from bedset.v1.seismic_methods_pb2 import SeismicTraining, SeismicWindow
from bedset.wire.building import build
from bedset.wire.reading import given
from bedset_services.runtime.tasks import Task
from bedset_services.seismic import training_data
from bedset_services.seismic.windows import Placed, window_of

STORED_COMPONENTS = ("combined", "attributes", "wells")
# A blind error within this share of the target's own spread is no better than the mean.
NO_SKILL = 0.02


@dataclass(frozen=True)
class Sources:
    survey: Manifest
    external: Mapping[str, Manifest]
    horizons: Mapping[str, Manifest]
    max_distance_m: float


def train_model(
    task: Task,
    name: str,
    wells: Placed,
    sources: Sources,
    target_key: str,
    edges: SeismicWindow,
    settings: SeismicTraining,
) -> pb.TrainSeismicModelResponse:
    if len(wells) < 2:
        raise InsufficientData(
            f"Training needs two wells on the survey that have {target_key}, since it is judged on "
            f"wells left out; there {'is one' if wells else 'are none'}. TieWells says why a well "
            "is not on it.",
            "wells",
        )
    volume, options = task.catalog.volume(sources.survey), _options(settings, sources)
    geometry, transform = volume.geometry, given(settings).get("target_transform", "")
    external = training_data.external_traces(task.catalog, sources.external, geometry)
    target, logged, picks = training_data.read_wells(
        task, wells, geometry, target_key, transform, settings.smoothing, sources.max_distance_m
    )
    window = window_of(task.catalog, edges, picks, sources.horizons, geometry)
    logged = training_data.in_window(logged, window, geometry)
    samples, structure = training_data.with_attributes(
        task, logged, volume, external, options.attributes
    )
    training = train(list(samples.values()), target, options)
    model = SeismicModel(
        {component: training.predictor(component) for component in STORED_COMPONENTS},
        structure,
        geometry.samples,
        geometry.first,
        geometry.step,
        target.transform,
        *target.bounds(training.data.target),
        window,
    )
    scores = {component: _predictor(training, component) for component in training.fits}
    _note_choices(task, training, scores["combined"])
    about = {
        "target": target.mnemonic,
        "unit": target.unit,
        "survey": sources.survey.reference,
        "external_volumes": [manifest.reference for manifest in sources.external.values()],
        "blind_rms": {component: score.blind_rms for component, score in scores.items()},
    }
    table = _samples(training, list(samples), geometry)
    fields = {
        "model": task.save(name, model.to_state(), about).reference,
        "samples": task.save(name.replace("/models/", "/tables/") + "-blind", table).reference,
        "target": target.mnemonic,
        "unit": target.unit,
        "target_transform": target.transform,
        "target_spread": training.data.target.std(),
        "steps": _steps(training),
        "blind_wells": _blind_wells(training),
    }
    return build(pb.TrainSeismicModelResponse, fields | scores)


def _options(settings: SeismicTraining, sources: Sources) -> Options:
    chosen = {k: v for k, v in given(settings).items() if k in Options.__dataclass_fields__}
    chosen["attributes"] = [*dict.fromkeys([*(settings.attributes or STANDARD), *sources.external])]
    chosen["network"] = settings.HasField("network")
    return Options(**chosen)


def _note_choices(task: Task, training: Training, combined: pb.SeismicPredictor) -> None:
    task.resolved(combined=combined, covariance=training.fits["combined"].covariance)
    if combined.blind_rms > (1 - NO_SKILL) * training.data.target.std():
        task.note("In blind wells the prediction is no better than the target's mean.")
    if (wells := len(training.data.wells)) < 4:
        task.note(f"With {wells} wells, the blind error is itself uncertain.", Severity.INFO)


def _predictor(training: Training, component: str) -> pb.SeismicPredictor:
    fit, data, blind = training.fits[component], training.data, training.blind[component]
    return pb.SeismicPredictor(
        attributes=[data.features[number].name for number in fit.steps.kept],
        operator_length=fit.steps.operator_length,
        kriged=fit.covariance is not None,
        along_structure=fit.along_structure,
        blind_rms=rms(blind - data.target),
        blind_correlation=np.corrcoef(blind, data.target)[0, 1] if np.ptp(blind) else 0.0,
    )


def _steps(training: Training) -> list[pb.AttributeStep]:
    steps = training.fits["attributes"].steps
    names = ["", *(training.data.features[number].name for number in steps.order)]
    return [
        pb.AttributeStep(attribute=name, training_rms=fitted, validation_rms=blind)
        for name, fitted, blind in zip(names, steps.training_rms, steps.validation_rms, strict=True)
    ]


def _blind_wells(training: Training) -> list[pb.BlindWell]:
    data, by_step, wells = training.data, training.step_errors_by_well(), []
    errors = {component: blind - data.target for component, blind in training.blind.items()}
    for number, well in enumerate(data.wells):
        rows = data.rows([number])
        wells.append(
            pb.BlindWell(
                label=well.label,
                samples=len(rows),
                combined_rms=rms(errors["combined"][rows]),
                attributes_rms=rms(errors["attributes"][rows]),
                wells_rms=rms(errors["wells"][rows]),
                step_rms=by_step[number].tolist(),
            )
        )
    return wells


def _samples(training: Training, wells: list[training_data.Logged], geometry: Geometry) -> Table:
    data = training.data
    traces = np.array([well.traces for well in wells])[data.well_of, data.samples]
    return Table.of(
        well=np.array([well.label for well in wells])[data.well_of],
        level=geometry.levels[data.samples],
        **{axis: getattr(geometry, axis)[traces] for axis in ("x_m", "y_m", "inline", "crossline")},
        target=data.target,
        **training.blind,
    )
