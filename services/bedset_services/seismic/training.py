"""Training a seismic model, and telling how good it is."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from bedset.core.arrays import Array32, rms
from bedset.core.errors import InsufficientData
from bedset.core.notes import Severity
from bedset.core.tables import Table
from bedset.core.volumes import Geometry
from bedset.methods.seismic.attributes.names import IMPEDANCE, INVERTED, INVERTED_TARGET, STANDARD
from bedset.methods.seismic.inversion.fitting import InvertedWells
from bedset.methods.seismic.inversion.quality import quality_of
from bedset.methods.seismic.prediction.model import SeismicModel
from bedset.methods.seismic.prediction.survey import Logged, SurveyAtWells
from bedset.methods.seismic.prediction.training import Training, train
from bedset.methods.seismic.prediction.validation import Options
from bedset.methods.seismic.ties import wavelets
from bedset.methods.seismic.ties.sampling import positions_of
from bedset.store.manifests import Manifest
from bedset.v1 import seismic_pb2 as pb
from bedset.v1.seismic_methods_pb2 import SeismicTraining, SeismicWindow, TieSettings
from bedset.wire.building import build
from bedset.wire.reading import given
from bedset_services.runtime.tasks.task import Task
from bedset_services.seismic import training_data
from bedset_services.seismic.horizons import picks_at_traces
from bedset_services.seismic.windows import Placed, window_of

# A blind error within this share of the target's own spread is no better than the mean.
NO_SKILL = 0.02
TRACES_AVERAGED = 5000


@dataclass(frozen=True)
class Sources:
    survey: Manifest
    external: Mapping[str, Manifest]
    horizons: Mapping[str, Manifest]
    guides: Sequence[Manifest]
    datum_m: float
    tie: TieSettings
    # Wells that lack the target, but have an impedance for the inversion.
    helpers: Placed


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
    volume, options = task.catalog.volume(sources.survey), _options(settings, sources, target_key)
    geometry = volume.geometry
    external = training_data.external_traces(task.catalog, sources.external, geometry)
    target, logged, picks = training_data.read_wells(
        task, [*wells, *sources.helpers], geometry, target_key, settings, sources.tie
    )
    window = window_of(task.catalog, edges, picks, sources.horizons, geometry)
    logged = training_data.in_window(logged, window, geometry)
    survey = SurveyAtWells(
        logged,
        geometry,
        volume.traces.take,
        options,
        {name: traces.take for name, traces in external.items()},
        _picks(task, sources, geometry),
    )
    training_data.note_left_out(task, logged, survey.learners, {ref.label for ref, _ in wells})
    training = train(survey, target, options)
    model = training.model(target, geometry, window)
    scores = {component: _predictor(training, component) for component in training.fits}
    _note_choices(task, training, scores["combined"])
    about = {
        "target": target.mnemonic,
        "unit": target.unit,
        "survey": sources.survey.reference,
        "external_volumes": [manifest.reference for manifest in sources.external.values()],
        "horizons": [horizon.reference for horizon in sources.guides if model.steering],
        "datum_m": sources.datum_m,
        "blind_rms": {component: score.blind_rms for component, score in scores.items()},
    }
    table = _samples(training, survey.learners, geometry)
    fields = {
        "model": task.save(name, model.to_state(), about).reference,
        "samples": task.save(name.replace("/models/", "/tables/") + "-blind", table).reference,
        "target": target.mnemonic,
        "unit": target.unit,
        "target_transform": target.transform,
        "target_spread": training.data.target.std(),
        "expected_rms": scores["combined"].blind_rms * _usual_share(model, geometry),
        "steps": _steps(training),
        "structure": _structure(model, sources.guides),
        "blind_wells": _blind_wells(training),
    }
    if sources.external and not settings.external_is_blind:
        own = [name for name in options.attributes if name not in sources.external]
        without = _predictor(train(survey, target, replace(options, attributes=own)), "combined")
        fields["without_external"] = without
        _note_external(task, sources.external, scores["combined"], without)
    if training.inverted and training.data.has_impedance:
        fields["inversion_fit"] = _inversion_fit(training, training.inverted, geometry.step)
    return build(pb.TrainSeismicModelResponse, fields | scores)


def _usual_share(model: SeismicModel, geometry: Geometry) -> float:
    """The error over the whole survey, as a share of that at a well which is left out."""
    places_m = positions_of(geometry)
    some = np.random.default_rng(0).permutation(len(places_m))[:TRACES_AVERAGED]
    return rms(model.relative_error("combined", places_m[some]))


def _picks(task: Task, sources: Sources, geometry: Geometry) -> Array32 | None:
    if not sources.guides:
        return None
    picks = picks_at_traces(task.catalog, sources.guides, geometry, sources.datum_m)
    is_within = np.count_nonzero((picks >= 0) & (picks < geometry.samples), axis=0) > 0
    for horizon in compress(sources.guides, ~is_within):
        task.note("The horizon lies outside the survey, so it steers nothing.", place=horizon.id)
    return picks if is_within.any() else None


def _structure(model: SeismicModel, guides: Sequence[Manifest]) -> pb.StructureFit:
    fit = pb.StructureFit(smoothing_traces=model.smoothing.reach)
    fit.offered_horizons.extend(horizon.id for horizon in guides)
    if steering := model.steering:
        fit.horizons.extend(compress(fit.offered_horizons, np.isfinite(steering.ages)))
        fit.horizon_smoothing_traces, fit.horizon_trust = steering.width, steering.trust
        fit.proportional = steering.proportional
        if steering.misties:
            fit.tied_horizons.extend(
                compress(fit.offered_horizons, np.count_nonzero(steering.misties.duals, 0))
            )
    return fit


def is_inverted(settings: SeismicTraining, target: str) -> bool:
    if settings.HasField("invert"):
        return settings.invert
    return target == IMPEDANCE or not settings.attributes or INVERTED in settings.attributes


def _options(settings: SeismicTraining, sources: Sources, target: str) -> Options:
    chosen = {k: v for k, v in given(settings).items() if k in Options.__dataclass_fields__}
    chosen["attributes"] = [*dict.fromkeys([*(settings.attributes or STANDARD), *sources.external])]
    chosen["network"] = settings.HasField("network")
    if settings.HasField("smoothing_traces"):
        chosen["smooth"] = settings.smoothing_traces.bit_length()
    chosen["invert"] = is_inverted(settings, target)
    return Options(**chosen)


def _note_choices(task: Task, training: Training, combined: pb.SeismicPredictor) -> None:
    task.resolved(combined=combined, covariance=training.fits["combined"].covariance)
    if combined.blind_rms > (1 - NO_SKILL) * training.data.target.std():
        task.note("In blind wells the prediction is no better than the target's mean.")
    if (wells := len(training.data.wells)) < 4:
        task.note(f"With {wells} wells, the blind error is itself uncertain.", Severity.INFO)


def _note_external(
    task: Task, names: Iterable[str], combined: pb.SeismicPredictor, without: pb.SeismicPredictor
) -> None:
    task.note(
        f"If these wells helped to make the volume {' or '.join(names)}, as they do an inversion, "
        f"none is blind to it, and the blind error of {combined.blind_rms:.3g} is too low. Without "
        f"it the error is {without.blind_rms:.3g}. If not, set 'training.external_is_blind'."
    )


def _names(training: Training, features: Iterable[int]) -> list[str]:
    renamed = {} if training.data.has_impedance else {INVERTED: INVERTED_TARGET}
    names = (training.data.features[number].name for number in features)
    return [renamed.get(name, name) for name in names]


def _predictor(training: Training, component: str) -> pb.SeismicPredictor:
    fit, data, blind = training.fits[component], training.data, training.blind[component]
    names, along_structure = _names(training, fit.steps.kept), fit.along_structure
    kriged = fit.covariance is not None
    if training.inverted and INVERTED_TARGET in names and not kriged:
        # The inversion's background is the target itself, kriged.
        kriged, along_structure = True, training.inverted.inversion.kriged.along_structure
    return pb.SeismicPredictor(
        attributes=names,
        operator_length=fit.steps.operator_length,
        kriged=kriged,
        along_structure=along_structure,
        blind_rms=rms(blind - data.target),
        blind_correlation=np.corrcoef(blind, data.target)[0, 1] if np.ptp(blind) else 0.0,
        is_inversion=fit is training.fits.get("inversion"),
    )


def _inversion_fit(training: Training, inverted: InvertedWells, step: float) -> pb.InversionFit:
    data, wavelet = training.data, inverted.inversion.wavelet
    wells = [*(well.along for well in data.wells), *data.helpers]
    quality = quality_of(inverted, wells, np.array([well.target for well in data.wells]))
    return pb.InversionFit(
        wells=quality.wells,
        wavelet_samples=wavelet.tolist(),
        frequency_hz=wavelets.peak_frequency_hz(wavelet, step),
        phase_deg=wavelets.phase_deg(wavelet),
        correlation=quality.correlation,
        along_structure=inverted.inversion.kriged.along_structure,
        blind_error=np.nan_to_num(quality.blind_error),
        background_error=np.nan_to_num(quality.background_error),
        resolution=quality.resolution[::4].tolist(),
    )


def _steps(training: Training) -> list[pb.AttributeStep]:
    steps = training.fits["attributes"].steps
    names = ["", *_names(training, steps.order)]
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


def _samples(training: Training, wells: list[Logged], geometry: Geometry) -> Table:
    data = training.data
    traces = np.array([well.traces for well in wells])[data.well_of, data.samples]
    return Table.of(
        well=np.array([well.label for well in wells])[data.well_of],
        level=geometry.levels[data.samples],
        **{axis: getattr(geometry, axis)[traces] for axis in ("x_m", "y_m", "inline", "crossline")},
        target=data.target,
        **training.blind,
    )
