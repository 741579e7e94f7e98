"""Inversion, smoothing and tracking of a section in memory, with a row a trace: for a notebook."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bedset.core.arrays import Array, Array32
from bedset.core.errors import InsufficientData, InvalidInput
from bedset.methods.seismic.inversion.fitting import (
    LEAST_SAMPLES,
    Inverter,
    WellTrace,
    invert_wells,
)
from bedset.methods.seismic.inversion.wavelet import synthetics
from bedset.methods.seismic.prediction.application import is_dead, live_samples
from bedset.methods.seismic.structure.geological_time import (
    dominant_period,
    find_structure,
    pilot_traces,
)
from bedset.methods.seismic.structure.lattice import Lattice
from bedset.methods.seismic.structure.smoothing import Smoothing
from bedset.methods.seismic.structure.tracking import tracked


@dataclass(frozen=True, eq=False)
class InvertedSection:
    """``impedance`` and ``background`` are in the logs' unit, and zero in dead traces.

    ``misfit`` is the seismic less the synthetic, and ``wavelet`` is centred.
    """

    impedance: Array32
    background: Array32
    misfit: Array32
    wavelet: Array


def invert_section(section: ArrayLike, logs: Mapping[int, ArrayLike]) -> InvertedSection:
    """Acoustic impedance under evenly spaced traces, by model-based inversion.

    ``logs`` has, by the row of its trace, each well's impedance at the seismic's samples, with NaN
    where there is none. They give the wavelet, the background and the damping.
    """
    traces, wells = _checked(section), []
    places, ages = _places(traces), _ages(traces)
    for row, log in logs.items():
        values = np.asarray(log, dtype=np.float64)
        if not 0 <= row < len(traces) or values.shape != traces.shape[1:]:
            raise InvalidInput(f"The log at {row} needs a trace, and a value a sample.", "logs")
        logarithm = np.log(np.where(values > 0, values, np.nan))
        wells.append(WellTrace(places[row], logarithm, traces[row], ages[row]))
    if not wells or not all(well.is_logged and np.ptp(well.trace) for well in wells):
        message = f"Give a log or more, each of {LEAST_SAMPLES} samples and on a live trace."
        raise InsufficientData(message, "logs")
    inversion = invert_wells(wells, range(len(wells)), np.arange(traces.shape[1])).inversion
    start, live = inversion.background.at(places, ages), ~is_dead(traces)[:, None]
    found = Inverter(inversion, traces.shape[1])(traces, places, ages)
    misfit = (traces - synthetics(found, inversion.wavelet)).astype(np.float32)
    return InvertedSection(
        np.exp(found) * live, np.exp(start) * live, misfit * live, inversion.wavelet
    )


def smooth_along_dip(section: ArrayLike, reach: int = 3) -> Array32:
    """The section averaged over 1, 3 or 7 traces either way along its dip, up to any fault."""
    if reach not in (1, 3, 7):
        raise InvalidInput(f"The reach is 1, 3 or 7 traces, not {reach}.", "reach")
    traces = _checked(section)
    smoothing = Smoothing(int(reach).bit_length(), dominant_period(traces[~is_dead(traces)]))
    rows = np.arange(len(traces))
    return smoothing(rows, Lattice(rows[None]), lambda own: traces[own])


def track_layer(section: ArrayLike, trace: int, sample: float) -> Array:
    """In each trace, the sample of the layer through one point; NaN where it leaves the section."""
    traces = smooth_along_dip(section, 1)
    if not (0 <= trace < len(traces) and 0 <= sample <= traces.shape[1] - 1):
        raise InvalidInput("That point is outside the section.", "trace")
    ages = _ages(traces)
    age = np.interp([sample], np.arange(traces.shape[1]), ages[trace])
    return np.where(is_dead(traces), np.nan, tracked(ages, age)[:, 0])


def _checked(section: ArrayLike) -> Array32:
    traces = live_samples(np.array(section, dtype=np.float32))
    if traces.ndim != 2 or np.count_nonzero(~is_dead(traces)) < 3:
        raise InvalidInput("Give a section of three live traces or more, a row each.", "section")
    return traces


def _places(traces: Array32) -> Array:
    """Only ratios of distance matter, so any spacing will do."""
    return np.outer(np.arange(len(traces)), [25.0, 0.0])


def _ages(traces: Array32) -> Array32:
    places, live = _places(traces), np.flatnonzero(~is_dead(traces))
    pilots = live[pilot_traces(places[live])]
    structure = find_structure(traces[pilots], places[pilots])
    assert structure is not None
    return structure.ages(traces, places)
