"""Whether a tie, or a stretch of it, is better than chance would give.

One bright reflection can be made to fit any other. So a tie is judged twice: as it is, and with the
loudness of trace and synthetic evened out, which gives the quiet reflections an equal say.
"""

from dataclasses import replace

import numpy as np

from bedset.core.arrays import Array
from bedset.methods.seismic.ties.sampling import FINE
from bedset.methods.seismic.ties.stretching import decoys, loudness
from bedset.methods.seismic.ties.tie_search import Match, TieSearch
from bedset.methods.seismic.ties.wavelets import LENGTH_MS

# Standard errors of Fisher's z. A short search of shift, polarity and wavelet reaches 3 by luck.
# Reflectivity is spikier than the test assumes, so luck reaches 4 with any but an excellent fit.
LEAST_SIGNIFICANCE, CLEAR_SIGNIFICANCE = 3.5, 4.2
EXCELLENT, EXCELLENT_AFAR = 0.85, 0.92
SHORT_SEARCH_MS, ROTATIONS = 10.0, 4
# Standard deviations above the mean of the decoys.
BEYOND_DECOYS, GAIN_BEYOND_DECOYS = 3.5, 3.0
BALANCE_MS = 30.0


def is_strong(search: TieSearch, match: Match) -> bool:
    """Fisher's test of a match with no stretch, which asks more the further it had to look."""
    options = search.options
    if match.correlation < options.min_correlation:
        return False
    trials = options.rivals * max(abs(match.shifts_ms[0]) / SHORT_SEARCH_MS, 1)
    trials *= ROTATIONS if options.phase_deg is None and match.phase_deg % 180 else 1
    is_near = abs(match.shifts_ms[0]) <= SHORT_SEARCH_MS
    # Less than a wavelet's length of trace is a wiggle or two, which a long search always finds.
    if not is_near and np.ptp(search.knots_ms) < LENGTH_MS:
        return False
    if match.correlation >= (EXCELLENT if is_near else EXCELLENT_AFAR):
        correlations, least = [match.correlation], LEAST_SIGNIFICANCE
    else:
        correlations, least = [match.correlation, _balanced(search, match)], CLEAR_SIGNIFICANCE
    z = _fisher(np.array(correlations)).mean() * np.sqrt(max(search.independent(match) - 3, 0))
    return bool(z >= np.sqrt(least**2 + 2 * np.log(trials)))


def stretch_is_strong(search: TieSearch, match: Match) -> bool:
    """Whether a stretched match is beyond any that the trace gives when reversed or displaced."""
    options = search.options
    free = max(search.independent(match) - 2 - len(search.knots_ms), 0)
    z = _fisher(np.array(match.correlation)) * np.sqrt(free)
    if match.correlation < options.min_correlation or z < CLEAR_SIGNIFICANCE:
        return False
    phases_deg = (
        np.arange(0.0, 360, 60) if options.phase_deg is None else np.array([match.phase_deg])
    )
    others = decoys(search.whole_trace, search.span, search.step_ms)
    shifts_ms, chance = search.stretcher(match).best(others, phases_deg)
    balanced = _balanced_correlations(search, match, others, shifts_ms, phases_deg)
    deviations = [
        _deviations(_fisher(np.array(found)), _fisher(by_chance.max(axis=1)))
        for found, by_chance in ((match.correlation, chance), (_balanced(search, match), balanced))
    ]
    return bool(np.mean(deviations) > BEYOND_DECOYS + np.log(options.rivals) / 2)


def stretch_gains(search: TieSearch, plain: Match, stretched: Match) -> bool:
    """Whether a stretch adds more to a sound tie than it would if what that leaves were noise.

    Each decoy is the plain tie's synthetic, plus its misfit reversed or displaced.
    """
    window, trace = search.window, search.whole_trace
    synthetic = search.moved(plain.rotated, plain.shifts_ms[0])
    synthetic *= synthetic[window] @ trace[window] / (synthetic[window] @ synthetic[window])
    first, last = np.flatnonzero(window)[[0, -1]]
    others = synthetic + decoys(trace - synthetic, slice(first, last + 1), search.step_ms)
    stretcher, phase_deg = search.stretcher(plain), np.array([plain.phase_deg])
    before = replace(stretcher, max_stretch=0.0).best(others, phase_deg)[1]
    chance = _gain(before, stretcher.best(others, phase_deg)[1])
    found = _gain(np.array(plain.correlation), np.array(stretched.correlation))
    return _deviations(found, chance) > GAIN_BEYOND_DECOYS


def _balanced(search: TieSearch, match: Match) -> float:
    own = search.whole_trace[None], match.shifts_ms[None, None], np.array([match.phase_deg])
    return float(_balanced_correlations(search, match, *own).item())


def _balanced_correlations(
    search: TieSearch, match: Match, traces: Array, shifts_ms: Array, phases_deg: Array
) -> Array:
    even = match.analytic / loudness(match.analytic, search.step_ms / FINE, BALANCE_MS)
    traces = traces / loudness(traces, search.step_ms, BALANCE_MS)
    stretcher = replace(search.stretcher(match), analytic=even)
    return stretcher.correlations(traces, shifts_ms, phases_deg)


def _fisher(correlations: Array) -> Array:
    return np.asarray(np.arctanh(correlations.clip(-0.999, 0.999)))


def _gain(before: Array, after: Array) -> Array:
    return np.asarray(np.log((1.0001 - before**2) / (1.0001 - after**2)))


def _deviations(value: Array, chance: Array) -> float:
    return float((value - chance.mean()) / (chance.std() + 1e-9))
