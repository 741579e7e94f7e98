"""A well tie: the wavelet, the impedance, and the synthetic beside the seismic."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bedset.core.arrays import Array
from bedset.core.tables import Table
from bedset.study.plots.colours import ACCENT, ALERT, INK
from bedset.study.plots.style import FULL_WIDTH, new_figure
from bedset.v1.seismic_pb2 import TiedWell

REPEATS = 5


def draw_tie(well: TiedWell, traces: Table) -> Figure:
    tie, figure = well.tie, new_figure(FULL_WIDTH, 4.6)
    layout = [["wavelet", "impedance", "synthetic", "seismic", "both"]] * 2
    layout[1] = ["facts", *layout[1][1:]]
    axes = figure.subplot_mosaic(layout, width_ratios=[1.2, 1, 1, 1, 1])  # type: ignore[arg-type]
    step_ms = traces["twt_ms"][1] - traces["twt_ms"][0]
    shown = traces.rows((traces["twt_ms"] >= tie.top_ms) & (traces["twt_ms"] <= tie.base_ms))
    times = shown["twt_ms"]
    synthetic, seismic = (shown[name] / np.nanstd(shown[name]) for name in ("synthetic", "seismic"))

    count = len(tie.wavelet_samples)
    axes["wavelet"].plot(
        step_ms * (np.arange(count) - count // 2), tie.wavelet_samples, color=ACCENT
    )
    title = f"{tie.wavelet.replace('_', '-').capitalize()} wavelet, {tie.frequency_hz:.0f} Hz"
    axes["wavelet"].set(title=title, xlabel="Time (ms)", ylabel="Amplitude (peak 1)")
    axes["impedance"].plot(shown["impedance"], times, color=INK, linewidth=0.7)
    axes["impedance"].set(title="Impedance", xlabel="m/s · g/cm³", ylabel="TWT (ms)")
    _wiggles(axes["synthetic"], synthetic, times, ACCENT, "Synthetic")
    _wiggles(axes["seismic"], seismic, times, INK, "Seismic")
    axes["both"].plot(seismic, times, color=INK)
    axes["both"].plot(synthetic, times, color=ACCENT)
    axes["both"].set(title=f"r = {tie.correlation:.2f}", xlabel="Amplitude (RMS 1)")
    for name in ("impedance", "synthetic", "seismic", "both"):
        axes[name].set_ylim(tie.base_ms, tie.top_ms)
        axes[name].grid(axis="y")
        axes[name].tick_params(labelleft=name == "impedance")
    _facts(axes["facts"], well)
    return figure


def _wiggles(axes: Axes, trace: Array, times: Array, colour: str, title: str) -> None:
    for place in range(REPEATS):
        swing = place + 0.35 * trace
        axes.plot(swing, times, color=colour, linewidth=0.5)
        axes.fill_betweenx(
            times, place, swing, where=swing > place, interpolate=True, color=colour, linewidth=0
        )
    axes.set(title=title, xticks=[])


def _facts(axes: Axes, well: TiedWell) -> None:
    tie = well.tie
    lines = [
        f"Time from {well.source}",
        f"Shift {tie.shift_ms:+.1f} ms" + f", stretch {tie.stretch:.1%}" * (tie.stretch > 0),
        f"Phase {tie.phase_deg:.0f}°" + ", reversed polarity" * tie.reversed_polarity,
        f"r = {tie.unshifted_correlation:.2f} before these",
    ]
    axes.set_axis_off()
    axes.text(0, 0.92, well.label, fontsize=11, weight="bold", va="top")
    axes.text(0, 0.76, "\n".join(lines), va="top", linespacing=1.6)
    if not tie.applied:
        axes.text(0, 0.2, "Too weak: the well\nwas not moved", color=ALERT, va="top")
