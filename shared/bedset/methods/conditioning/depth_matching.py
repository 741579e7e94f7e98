"""Moving core from driller's depth to log depth."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.families import Family
from bedset.core.logs import Log
from bedset.core.tables import Table, as_text
from bedset.methods.conditioning.cores import labels_on_log

FEWEST_SAMPLES = 10
# A core moves only to a fair match, and only for a gain that chance would seldom give.
LEAST_CORRELATION, LEAST_GAIN = 0.5, 0.05
_TRIAL_STEP_M = 0.05
# A run that moves with its well may still settle this far to its own best.
_FINE_M = 0.25
_DEPTHS = ("md_m", "top_m", "base_m")
# The logs that follow porosity, the best first, and which way.
_POROSITY_LOGS = (
    (Family.BULK_DENSITY, -1),
    (Family.DENSITY_POROSITY, 1),
    (Family.SONIC, 1),
    (Family.NEUTRON, 1),
)


@dataclass(frozen=True)
class CoreShift:
    core: str
    shift_m: float
    correlation_before: float
    correlation_after: float


def match_core(log: Log, core: Table, *, max_shift_m: float = 3.0) -> tuple[Table, list[CoreShift]]:
    """The core with each numbered run moved, as a block, to where it best agrees with the logs.

    Agreement is the mean of two correlations, or the one that there is: plug porosity with a
    porosity log, and facies with gamma ray (the correlation ratio). Most of the error is usually
    common to a well, so a run takes the shift that suits them all unless its own is clearly
    better. The table gains a column ``shift_m``.
    """
    reach = round(max_shift_m / _TRIAL_STEP_M)
    trials = np.round(np.arange(-reach, reach + 1, dtype=np.float64) * _TRIAL_STEP_M, 2)
    numbers = _run_numbers(core)
    found = {n: _agreement(log, core.rows(numbers == n), trials) for n in dict.fromkeys(numbers)}
    compared = {number: own for number, own in found.items() if np.isfinite(own[0][reach])}
    common = reach
    if compared:
        curves, samples = zip(*compared.values(), strict=True)
        filled = [np.where(np.isnan(curve), curve[reach], curve) for curve in curves]
        common = _clear_best(np.average(filled, axis=0, weights=samples), sum(samples), reach)
    moves, shifts = np.full(len(core), trials[common]), []
    for number, (agreement, count) in compared.items():
        best = _clear_best(agreement, count, common)
        if best != reach and agreement[best] >= LEAST_CORRELATION:
            near = np.abs(trials - trials[best]) <= _FINE_M
            best = int(np.nanargmax(np.where(near, agreement, np.nan)))
        moves[numbers == number] = trials[best]
        figures = (trials[best], agreement[reach], agreement[best])
        shifts.append(CoreShift(str(number), *map(float, figures)))
    moved = {name: core[name] + moves for name in _DEPTHS if name in core}
    return core.with_columns(**moved, shift_m=moves), shifts


def _clear_best(agreement: Array, samples: int, usual: int) -> int:
    """The trial that agrees best if it clearly beats the usual one, and else the usual one."""
    best = int(np.nanargmax(agreement))
    chance = max(LEAST_GAIN, 2 * (1 - agreement[best] ** 2) / np.sqrt(samples))
    clear = agreement[best] >= np.fmax(LEAST_CORRELATION, agreement[usual] + chance)
    # A best at the end of the range is only the flank of a peak that was not seen.
    return best if clear and 0 < best < len(agreement) - 1 else usual


def _run_numbers(core: Table) -> Array:
    """Each row's core number. A row without one, from another table, goes with the nearest."""
    numbers = as_text(core.column_or_nan("core")).copy()
    depth = np.fmin(core.column_or_nan("md_m"), core.column_or_nan("top_m"))
    numbered = np.flatnonzero(numbers != "")
    for row in np.flatnonzero(numbers == "") if len(numbered) else ():
        numbers[row] = numbers[numbered[np.argmin(np.abs(depth[numbered] - depth[row]))]]
    return numbers


def _agreement(log: Log, run: Table, trials: Array) -> tuple[Array, int]:
    """The agreement at each trial shift (NaN where there is none), and the samples behind it."""
    scores, samples = [], 0
    depth, porosity = run.column_or_nan("md_m"), run.column_or_nan("porosity")
    plugs = np.isfinite(depth + porosity)
    guide = next((sign * log[family] for family, sign in _POROSITY_LOGS if family in log), None)
    if guide is not None and (samples := int(plugs.sum())):
        readings = _read(log, guide, depth[plugs], trials)
        scores.append([_correlation(porosity[plugs], row) for row in readings])
    _, labels = labels_on_log(run, "facies", log)
    if Family.GAMMA_RAY in log and len(np.unique(labels[labels >= 0])) > 1:
        readings = _read(log, log[Family.GAMMA_RAY], log.md_m[labels >= 0], trials)
        scores.append([_correlation_ratio(labels[labels >= 0], row) for row in readings])
        # Neighbouring log samples are far from independent.
        samples = max(samples, int(np.sum(labels >= 0) * log.step_m / 0.5), 1)
    usable = [score for score in scores if np.isfinite(score[len(trials) // 2])]
    return np.mean(usable, axis=0) if usable else np.full(len(trials), np.nan), samples


def _read(log: Log, values: Array, md_m: Array, trials: Array) -> Array:
    trusted = np.where(log.good_hole, values, np.nan)
    return np.interp(md_m + trials[:, None], log.md_m, trusted, left=np.nan, right=np.nan)


def _enough(readings: Array) -> bool:
    known = readings[np.isfinite(readings)]
    return len(known) >= max(FEWEST_SAMPLES, len(readings) / 2) and bool(np.ptp(known))


def _correlation(measured: Array, readings: Array) -> float:
    known = np.isfinite(readings)
    if not _enough(readings) or not np.ptp(measured[known]):
        return np.nan
    return float(np.corrcoef(measured[known], readings[known])[0, 1])


def _correlation_ratio(labels: IntArray, readings: Array) -> float:
    if not _enough(readings):
        return np.nan
    labels, readings = labels[np.isfinite(readings)], readings[np.isfinite(readings)]
    means = np.bincount(labels, readings) / np.maximum(np.bincount(labels), 1)
    return float(np.std(means[labels]) / np.std(readings))
