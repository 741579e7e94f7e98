"""Water saturation against height above the contact, by facies, scored on wells left out."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from bedset.core.arrays import Array
from bedset.core.cancellation import checkpoint
from bedset.core.tables import Table
from bedset.methods.mapping.wells.zones import ALL

BULK_WATER, LEVERETT, MEAN = "bulk_water", "leverett", "mean"
FEWEST_SAMPLES = 20
_MOST_SAMPLES, _FOLDS = 1000, 5
_LOWEST_M = 0.01
# The doubt in hydrocarbon volume where one well is all there is to judge by.
_UNTESTED = 0.1


@dataclass(frozen=True)
class HeightFunction:
    """With h in metres and k in mD, and never above 1:

    - bulk water: ``Sw = a h^b / porosity``
    - Leverett: ``Sw = irreducible + a (h sqrt(k / porosity))^b``, the fluids' constants being in a
    - mean: ``Sw = a``

    >>> HeightFunction(BULK_WATER, 0.1, -0.5).at(np.array([4.0]), np.array([0.25]), np.nan)
    array([0.2])
    """

    form: str
    a: float
    b: float = 0.0
    irreducible: float = 0.0

    def at(self, height_m: Array, porosity: Array, permeability_md: Array) -> Array:
        height_m, porosity = np.maximum(height_m, _LOWEST_M), np.maximum(porosity, 1e-3)
        if self.form == LEVERETT:
            j = height_m * np.sqrt(np.maximum(permeability_md, 1e-4) / porosity)
            return np.asarray(np.minimum(self.irreducible + self.a * j**self.b, 1))
        pores = porosity if self.form == BULK_WATER else np.ones_like(porosity)
        return np.asarray(np.minimum(self.a * height_m**self.b / pores, 1))


@dataclass(frozen=True, eq=False)
class SaturationModel:
    """``functions`` are by facies; "all" serves for any other. ``blind_rms`` is weighted by pore
    volume, and ``deviation`` is that of the field's hydrocarbon volume, as a share of it.
    """

    form: str
    functions: Mapping[str, HeightFunction]
    blind_rms: float = np.nan
    deviation: float = 0.0

    def at(self, samples: Table, height_m: Array) -> Array:
        """``height_m`` has a row for each sample, or one row for all."""
        heights_m = np.broadcast_to(height_m, (len(samples), height_m.shape[1]))
        water = np.empty(heights_m.shape)
        for facies in np.unique(samples["facies"]).tolist():
            own = samples["facies"] == facies
            rock = samples["porosity"][own, None], samples["permeability_md"][own, None]
            water[own] = self.functions.get(facies, self.functions[ALL]).at(heights_m[own], *rock)
        return water


def fit_saturation(samples: Table, form: str) -> SaturationModel:
    """``samples`` are net, lie above the contact, and have ``height_m``.

    The misfit is of saturation itself and not of its logarithm, which would bias the volume.
    """
    well = np.unique(samples["label"], return_inverse=True)[1]
    if not well.any():
        return SaturationModel(form, _functions(samples, form), np.nan, _UNTESTED)
    blind = np.empty(len(samples))
    for fold in np.unique(well % _FOLDS):
        is_out = well % _FOLDS == fold
        model = SaturationModel(form, _functions(samples.rows(~is_out), form))
        blind[is_out] = model.at(samples.rows(is_out), samples["height_m"][is_out, None])[:, 0]
    pores_m, water = samples["porosity"] * samples["thickness_m"], samples["water_saturation"]
    blind_rms = np.sqrt(np.average((blind - water) ** 2, weights=pores_m))
    # Each well's miss is one draw of what the function cannot know of the rock between wells.
    misses_m, column_m = np.bincount(well, pores_m * (blind - water)), pores_m @ (1 - water)
    deviation = min(np.linalg.norm(misses_m) / max(column_m, 1e-9), 1.0)
    return SaturationModel(form, _functions(samples, form), float(blind_rms), float(deviation))


def _functions(samples: Table, form: str) -> dict[str, HeightFunction]:
    names, counts = np.unique(samples["facies"], return_counts=True)
    ample = [name for name in names[counts >= FEWEST_SAMPLES].tolist() if name != ALL]
    own = {name: _fitted(samples.rows(samples["facies"] == name), form) for name in ample}
    return {ALL: _fitted(samples, form), **own}


def _fitted(samples: Table, form: str) -> HeightFunction:
    checkpoint()
    pores_m = np.maximum(samples["porosity"] * samples["thickness_m"], 1e-12)
    mean = float(np.average(samples["water_saturation"], weights=pores_m))
    if form == MEAN:
        return HeightFunction(MEAN, mean)
    some = slice(None, None, len(samples) // _MOST_SAMPLES + 1)
    rock = [samples[name][some] for name in ("height_m", "porosity", "permeability_md")]
    water, weights = samples["water_saturation"][some], np.sqrt(pores_m[some] / pores_m.mean())

    def function(numbers: Array) -> HeightFunction:
        return HeightFunction(form, float(np.exp(numbers[0])), *numbers[1:].tolist())

    # The start has about the right mean, so that few samples are held at 1.
    unscaled = np.median(HeightFunction(form, 1e-6, -0.3).at(*rock)) / 1e-6
    count = 3 if form == LEVERETT else 2
    start = np.array([np.log(max(mean, 0.01) / unscaled), -0.3, 0.01])[:count]
    bounds = np.array([[-20, -2, 0], [20, 0, 0.8]])[:, :count]
    best = least_squares(
        lambda numbers: weights * (function(numbers).at(*rock) - water),
        start,
        bounds=bounds,
        ftol=1e-5,
    )
    return function(best.x)
