"""A zone's rock: a profile from all the wells, times maps of how each departs from it."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.tables import Table
from bedset.methods.mapping.surfaces.ensembles import Ensemble, fit_ensemble
from bedset.methods.mapping.surfaces.polynomials import Basis

# A contact that cuts a zone leaves out its foot, so it matters where in the zone the sand is.
SLICES = 5
# A well enters the maps if it has logged this share of the zone, or of what the best well has.
_LEAST_LOGGED = 0.5
# Where a zone is under this share of its usual thickness, its logs read the rock around it.
_PINCHED = 0.1
# The usual standard deviations from well to well, as shares of the mean.
_NET_DEVIATION, _POROSITY_DEVIATION = 0.15, 0.07


@dataclass(frozen=True, eq=False)
class ZoneRock:
    """``bulk``, ``net`` and ``pore`` are shares of the rock, by slice from the top and by facies.

    The two maps are factors on net-to-gross and on porosity; with none, the factor is 1.
    """

    facies: tuple[str, ...]
    bulk: Array
    net: Array
    pore: Array
    net_map: Ensemble | None = None
    porosity_map: Ensemble | None = None

    def factors(self, places_m: Array) -> Array:
        """Those on net and on pore thickness."""
        maps = (self.net_map, self.porosity_map)
        return self._held(*(one.at(places_m)[0] if one else np.ones(len(places_m)) for one in maps))

    def simulate(self, places_m: Array, count: int, random: np.random.Generator) -> Array:
        maps, ones = (self.net_map, self.porosity_map), np.ones((count, len(places_m)))
        return self._held(*(one.simulate(places_m, count, random) if one else ones for one in maps))

    def _held(self, net: Array, porosity: Array) -> Array:
        net = np.clip(net, 0, SLICES / max(np.nansum(self.net), 1e-9))
        return np.array([net, net * np.maximum(porosity, 0)])


def slice_of(samples: Table) -> IntArray:
    return np.asarray(samples["level"] % 1 * SLICES, np.int64)


def zone_rock(
    samples: Table, length_m: float, net_to_gross: float | None, porosity: float | None
) -> ZoneRock:
    """From the samples of one zone that are known to be net or not. What is given is held fixed."""
    facies, kind = np.unique(samples["facies"], return_inverse=True)
    slices, gross_m = slice_of(samples), samples["thickness_m"]
    net_m = gross_m * samples["net"]
    amounts = gross_m, net_m, net_m * np.nan_to_num(samples["porosity"])
    sums = np.zeros((3, SLICES, len(facies)))
    for own, amount in zip(sums, amounts, strict=True):
        np.add.at(own, (slices, kind), amount)
    is_unseen = sums[0].sum(axis=1) == 0
    sums[:, is_unseen] = sums.sum(axis=1, keepdims=True)
    bulk, net, pore = sums / sums[0].sum(axis=1, keepdims=True)
    # A well that logged part of the zone is judged against that part of the profile.
    usual_net = net.sum(axis=1)[slices]
    usual_porosity = (pore.sum(axis=1) / np.maximum(net.sum(axis=1), 1e-9))[slices]
    net_map = _mapped(samples, net_m, gross_m * usual_net, _NET_DEVIATION, length_m)
    porosity_map = _mapped(
        samples, amounts[2], net_m * usual_porosity, _POROSITY_DEVIATION, length_m
    )
    mean_porosity = pore.sum() / net.sum() if net.any() else 0.0
    if net_to_gross is not None:
        net, pore, net_map = bulk * net_to_gross, bulk * net_to_gross * mean_porosity, None
    if porosity is not None:
        pore, porosity_map = net * porosity, None
    return ZoneRock(tuple(facies.tolist()), bulk, net, pore, net_map, porosity_map)


def given_rock(facies: str, net_to_gross: float | None, porosity: float | None) -> ZoneRock:
    """For a zone that no well has logged. What is not given is NaN, but a porosity alone is net."""
    bulk = np.ones((SLICES, 1))
    usual = np.nan if porosity is None else 1.0
    net = bulk * (usual if net_to_gross is None else net_to_gross)
    return ZoneRock((facies,), bulk, net, net * (np.nan if porosity is None else porosity))


def _mapped(
    samples: Table, found: Array, usual: Array, deviation: float, length_m: float
) -> Ensemble | None:
    well = np.unique(samples["label"], return_inverse=True)[1]
    logged, expected = np.bincount(well, samples["share"]), np.bincount(well, usual)
    gross_m = np.bincount(well, samples["thickness_m"])
    is_kept = (logged >= _LEAST_LOGGED * logged.max()) & (expected > 0)
    is_kept &= gross_m >= _PINCHED * np.median(gross_m)
    if not is_kept.any():
        return None
    places = [np.bincount(well, samples[axis]) / np.bincount(well) for axis in ("x_m", "y_m")]
    ratios = np.bincount(well, found)[is_kept] / expected[is_kept]
    return fit_ensemble(
        np.column_stack(places)[is_kept], ratios, Basis.level(), deviation, length_m
    )
