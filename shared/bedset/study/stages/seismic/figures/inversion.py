"""What an inversion took from the wells: the survey's wavelet, and the band that it resolves."""

import numpy as np
from matplotlib.figure import Figure

from bedset.study.plots.colours import ACCENT, INK
from bedset.study.plots.style import FULL_WIDTH, new_figure
from bedset.v1.seismic_pb2 import InversionFit


def draw_inversion(fit: InversionFit, step: float, unit: str) -> Figure:
    figure = new_figure(FULL_WIDTH, 3.0)
    left, right = figure.subplots(1, 2)
    wavelet, per = np.array(fit.wavelet_samples), "Hz" if unit == "ms" else "cycles/km"
    left.plot(step * (np.arange(len(wavelet)) - len(wavelet) // 2), wavelet, color=ACCENT)
    left.set(title=f"The survey's wavelet, of phase {round(fit.phase_deg)}°", ylabel="Amplitude")
    left.set_xlabel(f"Lag ({unit})")
    frequencies = np.linspace(0, 500 / step, len(fit.resolution))
    spectrum = np.abs(np.fft.rfft(wavelet, 2 * (len(frequencies) - 1)))
    right.fill_between(
        frequencies, fit.resolution, color=ACCENT, alpha=0.3, label="Share taken from the seismic"
    )
    right.plot(frequencies, spectrum / spectrum.max(), color=INK, label="Wavelet, over its peak")
    right.set(title="The rest comes from the wells", xlabel=f"Frequency ({per})", ylim=(0, 1.3))
    right.set_yticks([0, 0.5, 1])
    right.legend(loc="upper right")
    for axes in (left, right):
        axes.grid()
    return figure
