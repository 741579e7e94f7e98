"""What the report says of the cleaning of the logs."""

from collections.abc import Collection, Iterator, Sequence
from functools import partial

from bedset.core.wording import counted
from bedset.study.run import Run
from bedset.study.sections import Listing, Picture, Section
from bedset.study.stages.conditioning import prediction_report
from bedset.study.stages.conditioning.normalisation_figure import normalisation_figure
from bedset.v1 import conditioning_pb2 as pb


def conditioning_section(
    run: Run, steps: Collection[str], response: pb.ConditionWellsResponse
) -> Section:
    fields = pb.ConditioningSteps.DESCRIPTOR.fields
    order = ", ".join(field.name.replace("_", " ") for field in fields if field.name in steps)
    blocks = [f"Each well's runs were spliced. The steps were: {order}.", *_blocks(response)]
    blocks += [_depth_shifts(response.wells), _formulas(run.settings.conditioning, response.wells)]
    blocks += prediction_report.blocks(response)
    section = Section("Conditioning", list(_findings(response)), blocks)
    if run.settings.HasField("petrophysics"):
        section.notes += prediction_report.displaced(response.predictors)
    return section


def _findings(response: pb.ConditionWellsResponse) -> Iterator[str]:
    wells = response.wells
    spikes = sum(sum(well.spikes.values()) for well in wells)
    bad = [well.bad_hole_m for well in wells if well.bad_hole_m]
    shifts = [core.shift_m for well in wells for core in well.core_shifts if core.shift_m]
    normalised = sum(bool(well.normalised) for well in wells)
    moves = [s for well in wells for s in well.depth_shifts if s.moved]
    furthest_m = max((max(-move.least_m, move.most_m) for move in moves), default=0)
    computed = {name for well in wells for name in well.computed}
    done = {
        f"shifted {counted(len(moves), 'log')} by up to {furthest_m:.2f} m": moves,
        f"computed {counted(len(computed), 'curve')}": computed,
        f"replaced {counted(spikes, 'spiked sample')}": spikes,
        f"flagged {sum(bad):,.0f} m of bad hole in {counted(len(bad), 'well')}": bad,
        f"normalised {counted(normalised, 'well')}": normalised,
        f"moved {counted(len(shifts), 'core')} by up to "
        f"{max(map(abs, shifts), default=0):.2f} m": shifts,
    }
    if said := [words for words, happened in done.items() if happened]:
        yield f"Conditioning {', '.join(said[:-1])}{' and ' * (len(said) > 1)}{said[-1]}."
    yield from map(prediction_report.finding, response.predictors)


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


def _depth_shifts(wells: Sequence[pb.ConditionedWell]) -> Listing:
    return Listing(
        "Log depth shifts",
        (
            *("Well", "Compared", "Method", "Least (m)", "Median (m)", "Most (m)"),
            *("Correlation before", "Correlation after", "Curves moved"),
        ),
        [
            (
                *(well.label, " with ".join(shift.compared), shift.method),
                *(shift.least_m, shift.median_m, shift.most_m),
                shift.correlation_before if shift.compared else None,
                shift.correlation_after if shift.compared else None,
                ", ".join(shift.moved),
            )
            for well in wells
            for shift in well.depth_shifts
        ],
    )


def _formulas(steps: pb.ConditioningSteps, wells: Sequence[pb.ConditionedWell]) -> Listing:
    return Listing(
        "Curves from formulas",
        ("Curve", "Formula", "Unit", "Family", "Wells"),
        [
            (f.name, f.expression, f.unit, f.family, sum(f.name in well.computed for well in wells))
            for f in steps.formulas
        ],
    )
