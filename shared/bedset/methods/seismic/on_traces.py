"""Attributes and ties of plain traces, for a notebook: the service's methods with no server."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bedset.core.arrays import Array, Array32
from bedset.core.errors import InvalidInput
from bedset.core.families import Family
from bedset.core.wells import Well
from bedset.methods.seismic.attributes.names import check_attributes
from bedset.methods.seismic.attributes.trace_attributes import Traces
from bedset.methods.seismic.ties.impedance import impedance_of
from bedset.methods.seismic.ties.tie_search import TieOptions
from bedset.methods.seismic.ties.time_depth import SONIC, time_depth
from bedset.methods.seismic.ties.well_tie import SONIC_ALONE_MAX_SHIFT_MS, tie, usual_window


@dataclass(frozen=True, eq=False)
class WellTie:
    """The best match of a well's synthetic to its trace.

    ``is_applied`` says that it is strong enough to move the well. ``twt_ms`` is then the time at
    each of ``md_m`` after the move, and otherwise before it. ``shift_ms`` is the mean move.
    """

    correlation: float
    is_applied: bool
    shift_ms: float
    phase_deg: float
    wavelet: Array
    synthetic: Array
    md_m: Array
    twt_ms: Array


def trace_attribute(
    traces: ArrayLike, name: str, *, step_ms: float, first_ms: float = 0
) -> Array32:
    """An attribute, such as "envelope" or "band_8_12_40_60", of traces along the last axis.

    >>> wave = 2 * np.cos(2 * np.pi * 31.25 * 0.004 * np.arange(64))
    >>> float(trace_attribute(wave, "envelope", step_ms=4)[32].round(3))
    2.0
    """
    check_attributes([name])
    samples = np.array(traces, dtype=np.float32)
    rows = Traces(samples.reshape(-1, samples.shape[-1]), step_ms, first_ms)
    return rows[name].reshape(samples.shape)


def tie_well(well: Well, trace: ArrayLike, twt_ms: ArrayLike, *, datum_m: float = 0) -> WellTie:
    """Tie a well that has a sonic to the trace along it, whose samples are at ``twt_ms``.

    ``datum_m`` is the elevation of time zero above sea level.
    """
    samples, levels = np.asarray(trace, dtype=float), np.asarray(twt_ms, dtype=float)
    if samples.ndim != 1 or samples.shape != levels.shape:
        raise InvalidInput("Give one trace, and one time for each of its samples.", "twt_ms")
    relation = time_depth(well, datum_m=datum_m)
    measured = usual_window(well, Family.BULK_DENSITY, relation, levels)
    options = (
        TieOptions(max_shift_ms=SONIC_ALONE_MAX_SHIFT_MS)
        if relation.source == SONIC
        else TieOptions()
    )
    everywhere = np.ones(len(levels), bool)
    found = tie(well, impedance_of(well), relation, levels, samples, everywhere, options, measured)
    tied = found.applied_to(relation)
    return WellTie(
        found.correlation,
        found.strong,
        float(np.mean(found.shifts_ms)),
        found.phase_deg,
        found.wavelet,
        found.synthetic,
        tied.md_m,
        tied.levels,
    )
