"""[seismic]. Ties the wells, learns the target, and writes it as a volume with its uncertainty."""

import re

from bedset.client.scope import scope_of
from bedset.core.errors import InsufficientData, InvalidInput
from bedset.core.notes import Note
from bedset.study.run import Run
from bedset.study.sections import Section
from bedset.study.stages.seismic import horizons, pictures, report
from bedset.v1 import seismic_pb2 as pb
from bedset.wire.reading import given, to_data


def run(run: Run) -> Section:
    settings, seismic, section = run.settings.seismic, run.field.seismic, Section("Seismic")
    if "@" not in scope_of(run.field).resource("volumes", "seismic"):
        message = "Name the SEG-Y file as 'seismic' in [data], or upload it with that id."
        raise InvalidInput(message, "data.seismic")
    ties = list(seismic.tie(**given(settings.tie)).wells)
    if settings.attribute_volumes:
        made = seismic.compute_attributes(settings.attribute_volumes).volumes
        for name in settings.attribute_volumes:
            _export(run, made[name], name)
    section.blocks += [report.tie_listing(ties), *pictures.ties(run.field, ties)]
    section.results["ties"] = [_tie_results(tied) for tied in ties]
    if trained := _trained(run, ties, section):
        volumes, misfit_share = _predicted(run, trained)
        section.findings.append(report.prediction_finding(trained))
        section.blocks += report.method_paragraphs(trained, misfit_share)
        section.results |= {"misfit_share": misfit_share} if "misfit" in volumes else {}
        section.blocks += report.prediction_blocks(trained)
        section.blocks += pictures.prediction(run.field, settings, trained, volumes)
        results = to_data(trained)
        for samples in ("wavelet_samples", "resolution"):
            results.get("inversion_fit", {}).pop(samples, None)
        section.results |= {k: v for k, v in results.items() if k not in ("receipt", "ties")}
    section.findings.append(report.tie_finding(ties))
    horizons.add_tracks(run, section)
    return section


def _trained(
    run: Run, ties: list[pb.TiedWell], section: Section
) -> pb.TrainSeismicModelResponse | None:
    """The model; or none, with a warning, where the ties are all that the data allow."""
    settings = run.settings.seismic
    placed = sum(not tied.left_out for tied in ties)
    if not placed:
        raise InsufficientData(f"No well is on the survey. {ties[0].label}: {ties[0].left_out}")
    if placed == 1 and settings.target:
        section.notes.append(Note(f"{settings.target} is not predicted: that takes two wells."))
    if placed == 1:
        return None
    try:
        return run.field.seismic.train(
            settings.target, window=settings.window, tie=settings.tie, training=settings.training
        )
    except InsufficientData as error:
        if settings.target or error.parameter not in ("target", "wells"):
            raise
        section.notes.append(Note(f"Nothing is predicted. {error}"))
        return None


def _predicted(run: Run, trained: pb.TrainSeismicModelResponse) -> tuple[dict[str, str], float]:
    """The volumes written, by component, "uncertainty" and "misfit"; and the misfit's share."""
    settings, predict = run.settings.seismic, run.field.seismic.predict
    misfit = trained.HasField("inversion")
    main = predict(trained.model, uncertainty=True, misfit=misfit, extrapolate=settings.extrapolate)
    volumes = {"combined": main.volume, "uncertainty": main.uncertainty}
    volumes |= {"misfit": main.misfit} if misfit else {}
    for component in given(settings).get("compare", ()):
        if component not in volumes:
            other = predict(trained.model, components=component, extrapolate=settings.extrapolate)
            volumes[component] = other.volume
    for role, volume in volumes.items():
        _export(run, volume, trained.target if role == "combined" else f"{trained.target}_{role}")
    return volumes, main.misfit_share


def _export(run: Run, volume: str, name: str) -> None:
    safe = re.sub(r"[^\w.-]", "_", name)
    run.field.ingest.export(volume, run.outputs.path(f"seismic/{safe}.sgy"), feet=run.settings.feet)


def _tie_results(tied: pb.TiedWell) -> dict[str, object]:
    results = to_data(tied)
    for samples in ("wavelet_samples", "phase_evidence"):
        results.get("tie", {}).pop(samples, None)
    return results
