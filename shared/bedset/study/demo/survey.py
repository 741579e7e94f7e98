"""A 3D seismic survey of the modelled rock: its reflectivity, a wavelet and noise."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import convolve1d, gaussian_filter
from scipy.signal import resample_poly

from bedset.core.arrays import Array, Array32
from bedset.core.volumes import Geometry
from bedset.study.demo import earth as model
from bedset.study.demo.earth import Earth

FIRST_MS, STEP_MS, SAMPLES = 1600.0, 2.0, 176
OVERBURDEN_M_S, PEAK_HZ, NOISE = 2200.0, 38.0, 0.18
_FINER = 4
_MS_PER_M = 2e-3 / 0.3048  # two-way, for each us/ft of slowness


@dataclass(frozen=True, eq=False)
class ModelledSurvey:
    """Arrays of (trace, sample). ``porosity`` is the truth, averaged to the seismic's step."""

    geometry: Geometry
    amplitude: Array32
    porosity: Array
    reservoir: Array  # 1 between the first and the last top, else 0


def shoot(earth: Earth, random: np.random.Generator) -> ModelledSurvey:
    rock, beds = earth.beds, len(earth.top_m)
    starts = bed_times(earth).reshape(beds, -1).T
    fine_ms = FIRST_MS + np.arange(SAMPLES * _FINER) * STEP_MS / _FINER
    bed = np.maximum([np.searchsorted(times, fine_ms) - 1 for times in starts], 0)

    def in_time(values: Array) -> Array:
        return np.take_along_axis(values.reshape(beds, -1).T, bed, axis=1)

    reflectivity = np.gradient(in_time(np.log(rock.density / rock.sonic)), axis=1) / 2
    signal = convolve1d(reflectivity, _ricker(STEP_MS / _FINER), axis=1)[:, ::_FINER]
    hiss = gaussian_filter(random.normal(size=(model.ROWS, model.COLUMNS, SAMPLES)), (0.8, 0.8, 0))
    noise = convolve1d(hiss.reshape(-1, SAMPLES), _ricker(STEP_MS), axis=1)
    amplitude = 1e4 * (signal + NOISE * signal.std() * noise / noise.std())
    porosity = resample_poly(in_time(rock.porosity), 1, _FINER, axis=1, padtype="edge")
    inside = (bed >= min(earth.tops.values())) & (bed < max(earth.tops.values()))
    return ModelledSurvey(
        survey_geometry(), amplitude.astype(np.float32), porosity, inside[:, ::_FINER].astype(float)
    )


def two_way_time(earth: Earth, x_m: Array, y_m: Array, depth_m: Array) -> Array:
    """The vertical two-way time (ms) from sea level to points in the modelled rock."""
    tops, times = (model.at(stack, x_m, y_m).T for stack in (earth.top_m, bed_times(earth)))
    return np.array([np.interp(*point) for point in zip(depth_m, tops, times, strict=True)])


def bed_times(earth: Earth) -> Array:
    crossing = np.diff(earth.top_m, axis=0) * earth.beds.sonic[:-1] * _MS_PER_M
    overburden = 2000 * earth.top_m[:1] / OVERBURDEN_M_S
    return np.cumsum(np.concatenate([overburden, crossing]), axis=0)


def _ricker(step_ms: float) -> Array:
    phase = (np.pi * PEAK_HZ * np.arange(-40, 40 + step_ms / 2, step_ms) / 1000) ** 2
    return np.asarray((1 - 2 * phase) * np.exp(-phase))


def survey_geometry() -> Geometry:
    row, column = np.divmod(np.arange(model.ROWS * model.COLUMNS), model.COLUMNS)
    x_m, y_m = model.WEST_M + model.BIN_M * column, model.SOUTH_M + model.BIN_M * row
    return Geometry(100 + row, 300 + column, x_m, y_m, FIRST_MS, STEP_MS, SAMPLES)
