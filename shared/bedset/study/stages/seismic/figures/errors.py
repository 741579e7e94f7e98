"""How well a seismic model does in wells that it did not see."""

import numpy as np
from matplotlib.figure import Figure

from bedset.core.tables import Table
from bedset.study.plots.colours import ACCENT, ALERT, INK, MUTED
from bedset.study.plots.style import FULL_WIDTH, new_figure
from bedset.v1.seismic_pb2 import SeismicPredictor, TrainSeismicModelResponse

MOST_WELLS, MOST_LINES, MOST_POINTS = 8, 40, 5000


def draw_steps(trained: TrainSeismicModelResponse, quantity: str) -> Figure:
    figure = new_figure(height=4.4)
    axes, steps, kept = figure.subplots(), trained.steps, len(trained.attributes.attributes)
    for number, well in enumerate(trained.blind_wells[:MOST_LINES]):
        label = None if number else "Each well, left out"
        axes.plot(well.step_rms, color=MUTED, alpha=0.45, linewidth=0.6, label=label)
    axes.plot([step.training_rms for step in steps], "o-", color=INK, ms=3, label="Training")
    axes.plot([step.validation_rms for step in steps], "o-", color=ALERT, ms=3, label="Validation")
    axes.plot(
        kept, steps[kept].validation_rms, "o", color=ALERT, fillstyle="none", ms=10, label="Kept"
    )
    axes.axhline(trained.wells.blind_rms, color=INK, linestyle=":", label="Wells alone")
    axes.axhline(
        trained.combined.blind_rms, color=ACCENT, linestyle="--", label="Chosen prediction"
    )
    names = [f"{number} {step.attribute or 'mean'}" for number, step in enumerate(steps)]
    axes.set_xticks(range(len(steps)), names, rotation=40, ha="right", rotation_mode="anchor")
    axes.set(ylabel=f"RMS error in {quantity}")
    axes.grid(axis="y")
    figure.legend(loc="outside upper center", ncols=3)
    return figure


def draw_cross_plot(samples: Table, score: SeismicPredictor, quantity: str) -> Figure:
    figure = new_figure(height=4.4)
    axes, shown = (
        figure.subplots(),
        samples.rows(slice(None, None, len(samples) // MOST_POINTS + 1)),
    )
    opacity = float(np.clip(500 / len(shown), 0.2, 0.7))
    axes.scatter(shown["target"], shown["combined"], s=8, color=ACCENT, alpha=opacity, linewidths=0)
    ends = np.percentile([shown["target"], shown["combined"]], [0, 100])
    axes.plot(ends, ends, color=INK, linewidth=0.7)
    axes.set(xlabel=f"Logged {quantity}", ylabel=f"Predicted blind, {quantity}", aspect="equal")
    axes.set_title(f"RMS {score.blind_rms:.3g}, r = {score.blind_correlation:.2f}")
    axes.grid()
    return figure


def draw_blind_wells(
    samples: Table, trained: TrainSeismicModelResponse, quantity: str, axis: str
) -> Figure:
    """Of many wells, some at even steps from the best predicted to the worst."""
    ranked = sorted(trained.blind_wells, key=lambda well: well.combined_rms)
    picks = np.linspace(0, len(ranked) - 1, min(len(ranked), MOST_WELLS)).round().astype(int)
    figure = new_figure(FULL_WIDTH, 5.0)
    tracks = figure.subplots(1, len(picks), sharex=True, sharey=True, squeeze=False)[0]
    curves = (
        ("wells", "Wells alone", MUTED, 0.7),
        ("target", "Logged", INK, 1.0),
        ("combined", "Predicted blind", ALERT, 1.0),
    )
    for axes, well in zip(tracks, (ranked[pick] for pick in picks), strict=True):
        own = samples.rows(samples["well"] == well.label)
        steps = np.diff(own["level"])
        gaps = np.flatnonzero(steps > 1.5 * steps.min()) + 1
        for column, label, colour, width in curves:
            values, levels = (np.insert(own[name], gaps, np.nan) for name in (column, "level"))
            axes.plot(values, levels, color=colour, linewidth=width, label=label)
        axes.set_title(f"{well.label}\nRMS {well.combined_rms:.3g}")
        axes.grid()
    figure.supxlabel(quantity, size="medium")
    tracks[0].set_ylabel(axis)
    tracks[0].invert_yaxis()
    figure.legend(*tracks[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure
