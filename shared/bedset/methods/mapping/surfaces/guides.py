"""Lets a map of something else guide a kriging, where wells that are left out gain by it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, rms
from bedset.core.grids import Grid
from bedset.methods.mapping.surfaces.kriging import Kriging, krige
from bedset.methods.mapping.surfaces.polynomials import Guide
from bedset.methods.mapping.surfaces.variograms import fit_variogram

FEWEST_WELLS = 6
LEAST_GAIN = 0.05


@dataclass(frozen=True, eq=False)
class Guided:
    """``number`` is the guide's place among those that were tried."""

    number: int
    guide: Grid
    kriging: Kriging
    plain: Kriging

    def at(self, places_m: Array) -> tuple[Array, Array]:
        """The value and its variance; beyond the guide, those of the wells alone."""
        guided_m = _with_guide(places_m, self.guide)
        found, is_guided = np.array(self.plain.at(places_m)), np.isfinite(guided_m[:, 2])
        found[:, is_guided] = self.kriging.at(guided_m[is_guided])
        return found[0], found[1]


def best_guide(plain: Kriging, guides: Sequence[Grid]) -> Guided | None:
    """The external drift that lowers the blind error most. It must reach every well."""
    values, shape = plain.values, plain.variogram
    least, best = (1 - LEAST_GAIN) * rms(values - plain.blind), None
    for number, guide in enumerate(guides):
        places_m = _with_guide(plain.places_m, guide)
        if len(values) < FEWEST_WELLS + plain.basis.degree * 3 or not np.ptp(places_m[:, 2]) > 0:
            continue
        basis = plain.basis.guided(places_m, Guide())
        frame = {"anisotropy": shape.anisotropy, "azimuth_deg": shape.azimuth_deg}
        variogram = fit_variogram(places_m, values, basis, model=shape.model, **frame)
        kriging = krige(places_m, values, basis, variogram, plain.neighbours)
        if (error := rms(values - kriging.blind)) < least:
            least, best = error, Guided(number, guide, kriging, plain)
    return best


def _with_guide(places_m: Array, guide: Grid) -> Array:
    from scipy.interpolate import RegularGridInterpolator

    values = guide.layers["value"]
    standard = (values - np.nanmean(values)) / (np.nanstd(values) or 1.0)
    between = RegularGridInterpolator((guide.x_m, guide.y_m), standard.T, bounds_error=False)
    return np.column_stack([places_m, between(places_m)])
