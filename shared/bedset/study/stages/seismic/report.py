"""What the seismic stage says, in sentences and tables."""

from collections.abc import Sequence
from statistics import median

from bedset.methods.seismic.attributes.names import INVERTED, INVERTED_TARGET
from bedset.study.sections import Listing
from bedset.v1 import seismic_pb2 as pb
from bedset.wire.reading import given

# A gain in blind error below this share is called little.
LITTLE = 0.05

COMPONENTS = {
    "combined": "Chosen prediction",
    "inversion": "Inversion alone",
    "attributes": "Attributes alone",
    "wells": "Wells alone",
    "trend": "Trend alone",
}


def learnt(trained: pb.TrainSeismicModelResponse) -> str:
    """The quantity that errors are in, with its unit: "PHIE (v/v)" or "log10 PERM (mD)"."""
    transform = given(trained).get("target_transform", "none")
    name = (
        trained.target
        if transform == "none"
        else f"{transform.replace('log', 'log10')} {trained.target}"
    )
    return f"{name} ({trained.unit})" if trained.unit else name


def prediction_finding(trained: pb.TrainSeismicModelResponse) -> str:
    best = trained.combined
    without = min(trained.wells.blind_rms, trained.trend.blind_rms)
    gain = 1 - best.blind_rms / without if without else 0.0
    finding = (
        f"{learnt(trained)} is predicted between the wells to about {best.blind_rms:.3g} (RMS in "
        f"{len(trained.blind_wells)} wells, each left out), where its standard deviation is "
        f"{trained.target_spread:.3g}."
    )
    if gain >= LITTLE:
        finding += f" The seismic cuts that error by {gain:.0%}, from {without:.3g}."
    else:
        finding += f" The seismic attributes add {'little' if gain > 0.005 else 'nothing'} here."
    if trained.HasField("without_external"):
        finding += (
            " That holds only if no well helped to make the external volumes; without them the "
            f"error is {trained.without_external.blind_rms:.3g}."
        )
    elif abs(trained.expected_rms - best.blind_rms) > LITTLE * best.blind_rms:
        finding += f" Over the whole survey, expect an error of {trained.expected_rms:.3g}."
    return finding


def method_paragraphs(trained: pb.TrainSeismicModelResponse, misfit_share: float) -> list[str]:
    best = trained.combined
    recipe = (
        f"{learnt(trained)} is predicted from {_recipe(best)}, at r = "
        f"{best.blind_correlation:.2f} in blind wells. With no seismic, the wells give an RMS "
        f"error of {trained.wells.blind_rms:.3g} and their trend {trained.trend.blind_rms:.3g}; "
        f"the attributes alone give {trained.attributes.blind_rms:.3g}."
    )
    return [recipe, *_of_structure(trained.structure), *_of_inversion(trained, misfit_share)]


def _of_structure(fit: pb.StructureFit) -> list[str]:
    parts = []
    if fit.smoothing_traces:
        reach = _count(fit.smoothing_traces, "trace")
        parts.append(f"The seismic is smoothed along its dip, over {reach} either way.")
    if fit.horizons:
        tied = f", {len(fit.tied_horizons)} of them tied to the wells' tops" * bool(
            fit.tied_horizons
        )
        parts.append(f"The layers are steered by {_count(len(fit.horizons), 'horizon')}{tied}.")
    elif fit.offered_horizons:
        parts.append("The horizons do not steer the layers, since wells left out gain nothing.")
    return [" ".join(parts)] if parts else []


def _of_inversion(trained: pb.TrainSeismicModelResponse, misfit_share: float) -> list[str]:
    """Nothing, unless impedance is the target or the prediction reads it."""
    fit = trained.inversion_fit
    if not (trained.HasField("inversion") or INVERTED in trained.combined.attributes):
        return []
    finding = (
        f"The inversion's wavelet peaks at {fit.frequency_hz:.0f} Hz, has a phase of "
        f"{round(fit.phase_deg)}°, and fits the traces of {_count(fit.wells, 'well')} at "
        f"r = {fit.correlation:.2f}."
    )
    blind = (
        f" In blind wells its impedance is out by {fit.blind_error:.1%}, and its background alone "
        f"by {fit.background_error:.1%}."
    )
    misfit = f" The misfit to the seismic is {misfit_share:.0%} of its RMS amplitude."
    return [finding + blind * bool(fit.blind_error) + misfit * bool(misfit_share)]


def tie_finding(ties: Sequence[pb.TiedWell]) -> str:
    tied = [well for well in ties if well.HasField("tie")]
    strong, left_out = sum(well.tie.applied for well in tied), sum(bool(w.left_out) for w in ties)
    if not tied:
        finding = "No well was tied with a synthetic, so each lies where its own depths put it."
    elif len(tied) == 1 and strong:
        tie = tied[0].tie
        finding = (
            f"{tied[0].label} ties the seismic at r = {tie.correlation:.2f} over {tie.top_ms:.0f}-"
            f"{tie.base_ms:.0f} ms, with a shift of {tie.shift_ms:.1f} ms."
        )
    else:
        typical = median(well.tie.correlation for well in tied)
        caution = "; a weak or short tie moves no well" * (strong < len(tied))
        finding = (
            f"Of {_count(len(tied), 'well')} with a sonic, {strong or 'none'} tied strongly "
            f"(median r = {typical:.2f}){caution}."
        )
    if stretched := sum(well.tie.applied and well.tie.stretch > 0 for well in tied):
        most = max(well.tie.stretch for well in tied if well.tie.applied)
        finding += (
            f" Stretching, by up to {most:.1%}, improved {_count(stretched, 'well')} beyond chance."
        )
    if strong and len({well.tie.phase_deg for well in tied}) == 1 and tied[0].tie.phase_deg:
        phase_deg = tied[0].tie.phase_deg
        turned = "reversed polarity" if phase_deg == 180 else f"a phase of {phase_deg:.0f}°"
        finding += f" The survey has {turned}."
    return finding + f" {_count(left_out, 'well')} had to be left out." * bool(left_out)


def tie_listing(ties: Sequence[pb.TiedWell]) -> Listing:
    def row(well: pb.TiedWell) -> list[str | float | None]:
        if well.left_out:
            return [well.label, *[None] * 7, f"Left out. {well.left_out}"]
        place: list[str | float | None] = [well.label, well.source, round(well.distance_m)]
        if not well.HasField("tie"):
            return [*place, *[None] * 5, "Not tied"]
        tie = well.tie
        wavelet = f"{tie.wavelet.replace('_', ' ')}, {tie.frequency_hz:.0f} Hz"
        verdict = "Applied" if tie.applied else "Weak; not applied"
        moves = tie.shift_ms, 100 * tie.stretch or None, tie.phase_deg
        return [*place, wavelet, tie.correlation, *moves, verdict]

    headings = ["Well", "Time from", "To trace (m)", "Wavelet", "r", "Shift (ms)"]
    return Listing(
        "Well ties", [*headings, "Stretch (%)", "Phase (°)", "Outcome"], list(map(row, ties))
    )


def prediction_blocks(trained: pb.TrainSeismicModelResponse) -> list[str | Listing]:
    made = [component for component in COMPONENTS if trained.HasField(component)]  # type: ignore[arg-type]
    scores = {COMPONENTS[component]: getattr(trained, component) for component in made}
    kept = len(trained.attributes.attributes)
    return [
        f"Errors are RMS, in {learnt(trained)}. A blind well is left out of every choice as well "
        "as of the fit: the smoothing and steering, the inversion, the attributes, their number "
        "and operator, and the kriging.",
        Listing(
            "Blind-well error of each way of predicting",
            ["Prediction", "Blind RMS", "r", "Made from", "Attributes"],
            [
                [t, s.blind_rms, s.blind_correlation, _recipe(s), ", ".join(s.attributes)]
                for t, s in scores.items()
            ],
        ),
        Listing(
            f"Stepwise regression, with a {trained.attributes.operator_length}-point operator",
            ["Step", "Attribute added", "Training RMS", "Validation RMS", "Kept"],
            [
                [
                    n,
                    s.attribute or "(the mean)",
                    s.training_rms,
                    s.validation_rms,
                    "yes" * (n <= kept),
                ]
                for n, s in enumerate(trained.steps)
            ],
        ),
        Listing(
            "Blind RMS error by well",
            [
                "Well",
                "Samples",
                *(COMPONENTS[part] for part in ("combined", "attributes", "wells")),
            ],
            [
                [well.label, well.samples, well.combined_rms, well.attributes_rms, well.wells_rms]
                for well in trained.blind_wells
            ],
        ),
    ]


def _recipe(predictor: pb.SeismicPredictor) -> str:
    if predictor.is_inversion:
        parts = "a model-based inversion"
    elif list(predictor.attributes) == [INVERTED]:
        parts = "the inverted impedance"
    elif list(predictor.attributes) == [INVERTED_TARGET]:
        parts = "an inversion of the seismic for it"
    elif list(predictor.attributes) == ["time"]:
        parts = "a trend down the trace"
    elif predictor.attributes:
        parts = _count(len(predictor.attributes), "attribute")
        parts += f" with a {predictor.operator_length}-point operator"
    else:
        parts = "the mean"
    way = "along the seismic's structure" if predictor.along_structure else "horizontally"
    return parts + f", and the wells' residuals kriged {way}" * predictor.kriged


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
