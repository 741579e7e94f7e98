"""Figures of how well facies were predicted."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from bedset.study.plots.colours import ACCENT, ALERT, INK, MUTED
from bedset.study.plots.style import HALF_WIDTH, new_figure
from bedset.v1.facies_results_pb2 import FaciesScores

_MOST_NUMBERED = 16


def confusion_figure(scores: FaciesScores) -> Figure:
    """Each row shows, in percent, where one true facies' thickness went."""
    thickness_m = np.array([[*row.predicted_m, row.unclassified_m] for row in scores.facies])
    names = np.array([*(row.name for row in scores.facies), "unclassified"])
    true = thickness_m.any(axis=1)
    shown = np.append(true, False) | thickness_m.any(axis=0)
    totals = thickness_m[true].sum(axis=1)
    percent = 100 * thickness_m[true][:, shown] / totals[:, None]
    figure = new_figure(HALF_WIDTH, 4.3)
    axes = figure.add_subplot()
    axes.imshow(percent, cmap="Blues", vmin=0, vmax=100, aspect="auto")
    for (row, column), value in np.ndenumerate(percent):
        if value >= 0.5 and len(percent) <= _MOST_NUMBERED:
            colour = "white" if value > 55 else INK
            axes.text(column, row, f"{value:.0f}", ha="center", va="center", color=colour, size=8)
    axes.set_xticks(range(shown.sum()), names[shown], rotation=40, ha="right")
    rows = [f"{name} ({m:,.0f} m)" for name, m in zip(names[:-1][true], totals, strict=True)]
    axes.set_yticks(range(len(rows)), rows)
    axes.set(xlabel="Predicted (% of the true thickness)", ylabel="True")
    axes.set_title(f"{scores.overall.agreement:.1%} agrees", loc="left")
    return figure


def reliability_figure(scores: Mapping[str, FaciesScores]) -> Figure:
    """How often the chosen facies was right, against its probability. Area shows thickness."""
    figure = new_figure(HALF_WIDTH, 4.3)
    axes = figure.add_subplot()
    axes.plot([0, 1], [0, 1], "--", color=MUTED)
    for (name, own), colour in zip(scores.items(), (ACCENT, ALERT), strict=False):
        bins = [(one.probability, one.agreement, one.thickness_m) for one in own.reliability]
        claimed, right, thickness_m = np.reshape(bins, (-1, 3)).T
        label = f"{name}: calibration error {own.overall.calibration_error:.3f}"
        axes.plot(claimed, right, color=colour, label=label)
        sizes = 6 + 300 * thickness_m / (thickness_m.sum() or 1)
        axes.scatter(claimed, right, sizes, color=colour, alpha=0.7, linewidths=0, clip_on=False)
    axes.set(xlim=(0, 1), ylim=(0, 1))
    axes.set(xlabel="Probability of the predicted facies", ylabel="Share of the thickness right")
    axes.legend(loc="upper left")
    axes.grid()
    return figure
