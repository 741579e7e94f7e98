"""[conditioning]. It always runs, since even with no steps each well's runs are spliced."""

from collections.abc import Iterator, Sequence
from functools import partial

from bedset.core.wording import counted
from bedset.study.run import Run
from bedset.study.sections import Listing, Picture, Section
from bedset.study.stages.conditioning.normalisation_figure import normalisation_figure
from bedset.v1 import conditioning_pb2 as pb
from bedset.wire.reading import given, to_data

# The steps that need no judgement of the geology. Normalising does, so it must be asked for.
USUAL_STEPS = {"despike": True, "bad_hole": True, "match_core": True}


def run(run: Run) -> Section:
    asked = run.settings.HasField("conditioning")
    steps = given(run.settings.conditioning) or (USUAL_STEPS if asked else {})
    response = run.field.conditioning.condition(**steps)
    results = {
        "steps": steps,
        "wells": [to_data(well) for well in response.wells],
        "predictors": [to_data(predictor) for predictor in response.predictors],
    }
    if not asked:
        return Section("Conditioning", results=results)
    order = ", ".join(step.replace("_", " ") for step in steps)
    blocks = [f"Each well's runs were spliced, and then came: {order}.", *_blocks(response)]
    return Section("Conditioning", list(_findings(response)), blocks, results)


def _findings(response: pb.ConditionWellsResponse) -> Iterator[str]:
    wells = response.wells
    spikes = sum(sum(well.spikes.values()) for well in wells)
    bad = [well.bad_hole_m for well in wells if well.bad_hole_m]
    shifts = [core.shift_m for well in wells for core in well.core_shifts if core.shift_m]
    normalised = sum(bool(well.normalised) for well in wells)
    done = {
        f"replaced {counted(spikes, 'spiked sample')}": spikes,
        f"flagged {sum(bad):,.0f} m of bad hole in {counted(len(bad), 'well')}": bad,
        f"normalised {counted(normalised, 'well')}": normalised,
        f"moved {counted(len(shifts), 'core')} by up to "
        f"{max(map(abs, shifts), default=0):.2f} m": shifts,
    }
    if said := [words for words, happened in done.items() if happened]:
        yield f"Conditioning {', '.join(said[:-1])}{' and ' * (len(said) > 1)}{said[-1]}."
    for model in response.predictors:
        yield (
            f"Missing {model.curve.replace('_', ' ')} was predicted, with a blind error of "
            f"{model.blind_rms:.3g} against a spread of {model.spread:.3g}."
        )


def _blocks(response: pb.ConditionWellsResponse) -> Iterator[Listing | Picture]:
    wells = response.wells
    for curve in dict.fromkeys(change.curve for well in wells for change in well.normalised):
        changes = {w.label: c for w in wells for c in w.normalised if c.curve == curve}
        caption = f"Each well's {curve.replace('_', ' ')} before and after normalising."
        draw = partial(normalisation_figure, changes)
        yield Picture(f"conditioning/{curve.lower()}", caption, draw)
    yield _by_well(wells)
    yield Listing(
        "Core depth shifts",
        ("Well", "Core", "Shift (m)", "Correlation before", "Correlation after"),
        [
            (well.label, c.core, c.shift_m, c.correlation_before, c.correlation_after)
            for well in wells
            for c in well.core_shifts
        ],
    )


def _by_well(wells: Sequence[pb.ConditionedWell]) -> Listing:
    return Listing(
        "What was done to each well",
        ("Well", "Runs", "Step (m)", "Path from", "Spiked samples", "Bad hole (m)", "Predicted"),
        [
            (
                *(well.label, well.runs, well.step_m, well.trajectory),
                *(sum(well.spikes.values()), well.bad_hole_m),
                ", ".join(f"{name} {m:.0f} m" for name, m in sorted(well.predicted_m.items())),
            )
            for well in wells
        ],
    )
