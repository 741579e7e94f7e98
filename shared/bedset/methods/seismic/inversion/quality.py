"""How well an inversion explains the wells' traces, and predicts their logs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, rms
from bedset.methods.seismic.inversion import spectra
from bedset.methods.seismic.inversion.fitting import InvertedWells, WellTrace
from bedset.methods.seismic.inversion.wavelet import impulse_response, synthetics


@dataclass(frozen=True, eq=False)
class Quality:
    """The errors are RMS in the natural logarithm of impedance, so 0.05 is about 5%.

    ``correlation`` is of the wells' synthetics with their traces. ``resolution`` is, at each of
    ``spectra.FREQUENCIES``, the share of the background's error that the seismic corrects.
    """

    wells: int
    correlation: float
    blind_error: float
    background_error: float
    resolution: Array


def quality_of(inverted: InvertedWells, wells: Sequence[WellTrace], learnt: Array) -> Quality:
    """``learnt`` has a row for each of the first wells, which is NaN where it was not a test."""
    inversion, logged = inverted.inversion, [well for well in wells if well.is_logged]
    logs = np.array([well.log_impedance for well in logged])
    known = np.isfinite(logs)
    modelled = synthetics(spectra.bridged(logs), inversion.wavelet)[known]
    recorded = np.array([well.trace for well in logged])[known]
    tested = np.array([well.log_impedance for well in wells[: len(learnt)]]) + 0 * learnt
    signal = np.abs(spectra.response(impulse_response(inversion.wavelet))) ** 2 * inversion.prior
    return Quality(
        len(logged),
        float(np.corrcoef(modelled, recorded)[0, 1]) if np.ptp(modelled) else 0.0,
        rms(tested - inverted.blind[: len(learnt)].astype(np.float64)),
        rms(tested - inverted.background[: len(learnt)].astype(np.float64)),
        signal / (signal + inversion.noise),
    )
