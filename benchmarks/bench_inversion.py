"""Post-stack inversion against PyLops' explicit solver, with the same wavelet and background."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
from pylops.avo.poststack import PoststackInversion
from scipy import ndimage
from threadpoolctl import threadpool_limits

from bedset.core.arrays import Array, Array32, rms
from bedset.methods.seismic.inversion.fitting import WellTrace, invert_wells
from bedset.methods.seismic.prediction.application import batches
from bedset.methods.seismic.structure.geological_time import find_structure
from bedset.methods.seismic.ties.wavelets import ricker
from benchmarks.timing import race, require

TRACES, SAMPLES, STEP_MS, FINE = 327, 250, 4.0, 4
INLINES = 230
DAMPINGS = np.geomspace(1e-5, 1, 11)


def measure(data: Path) -> dict[str, Any]:
    warnings.filterwarnings("ignore", "A new implementation of convmtx", FutureWarning)
    truth, seismic = _section()
    places = np.outer(np.arange(TRACES), [25.0, 0.0]).astype(np.float64)
    structure = find_structure(seismic, places)
    assert structure is not None
    ages = structure.ages(seismic, places)
    wells = [WellTrace(places[n], truth[n], seismic[n], ages[n]) for n in range(40, TRACES, 82)]
    inversion = invert_wells(wells, range(len(wells)), np.arange(SAMPLES)).inversion
    start, doubt = inversion.background.at(places, ages), inversion.background.doubt(places)

    def ours(traces: Array32, background: Array32, doubts: Array) -> Array32:
        solver, out = inversion.solver(SAMPLES), np.empty_like(traces)
        for rows in batches(traces):
            out[rows] = solver(traces[rows], background[rows], doubts[rows])
        return out

    def theirs(traces: Array32, background: Array32, damping: float) -> Array:
        """Time is its first axis, and its reflectivity lacks the half."""
        wavelet = (inversion.wavelet / 2).astype(np.float32)
        found, _ = PoststackInversion(traces, wavelet, background, explicit=True, epsI=damping)
        return np.asarray(found).T

    # PyLops is given the damping that is best against the truth, which no user could know.
    errors = {own: rms(theirs(seismic.T, start.T, own) - truth) for own in DAMPINGS.tolist()}
    damping, our_error = (
        min(errors, key=errors.__getitem__),
        rms(truth - ours(seismic, start, doubt).astype(float)),
    )
    require(our_error <= errors[damping], "our impedance is as near the truth as PyLops'")
    cube, starts = (np.tile(own, (INLINES, 1)) for own in (seismic, start))
    turned, doubts = (cube.T.copy(), starts.T.copy()), np.tile(doubt, INLINES)
    with threadpool_limits(1):
        fast, slow = race(
            lambda: ours(cube, starts, doubts), lambda: theirs(*turned, damping), rounds=2
        )
    details = {"ours_s": fast[0], "pylops_s": slow[0], "pylops_damping": damping}
    details |= {"our_error": our_error, "pylops_error": errors[damping]}
    return {"inversion_vs_pylops": slow[0] / fast[0], "details": details}


def _section() -> tuple[Array, Array32]:
    """The logarithm of impedance in folded, faulted beds, and its seismic with a fifth of noise."""
    random = np.random.default_rng(0)
    along, times = np.linspace(0, 1, TRACES)[:, None], np.arange(SAMPLES * FINE) * STEP_MS / FINE
    ages = times + 40 * np.sin(7 * along) - 30 * (along > 0.4 + times / 1e4)
    beds = np.searchsorted(np.cumsum(random.gamma(1.5, 10, 200)) - 200, ages)
    drift = ndimage.gaussian_filter1d(random.normal(size=(TRACES, 201)), 30, axis=0)
    rock = 0.08 * random.normal(size=201) + 0.05 * drift / drift.std()
    fine = 8.5 + times / 3000 + np.take_along_axis(rock, beds, axis=1)
    wavelet = ricker(np.arange(-80.0, 81), 25)
    clean = ndimage.convolve1d(np.gradient(fine, axis=1) / 2, wavelet)[:, ::FINE]
    noisy = clean + 0.2 * clean.std() * random.normal(size=clean.shape)
    return ndimage.uniform_filter1d(fine, FINE + 1)[:, ::FINE], noisy.astype(np.float32)
