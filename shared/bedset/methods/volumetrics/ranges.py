"""The range of a reservoir's volumes by conditional simulation, and what drives it."""

from collections.abc import Collection
from dataclasses import dataclass, field
from statistics import NormalDist

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.caching import cached_property
from bedset.methods.mapping.depth.layers import Hanging, Layer, Places
from bedset.methods.volumetrics.fluids.pools import pool_at
from bedset.methods.volumetrics.tally import Tally, summed

STRUCTURE, THICKNESS, CONTACT, ROCK = "structure", "thickness", "contact", "rock between wells"
SATURATION, PETROPHYSICS = "saturation height", "petrophysics"
DRIVERS = (STRUCTURE, THICKNESS, CONTACT, ROCK, SATURATION, PETROPHYSICS)
PERCENTILES = {"p90": 10, "p50": 50, "p10": 90}  # P90 is exceeded nine times in ten
_P10 = NormalDist().inv_cdf(0.9)
_MOST_CELLS = 3000


@dataclass(frozen=True)
class WellRanges:
    """The wells' P90 and P10 over their P50, from the petrophysics' own realisations."""

    net: tuple[float, float] = (1.0, 1.0)
    hydrocarbon: tuple[float, float] = (1.0, 1.0)


@dataclass(frozen=True, eq=False)
class Simulation:
    """Runs on a coarser mesh, and scales by the best estimate on the fine mesh over that on it."""

    tally: Tally
    wells: WellRanges
    count: int
    seed: int = 0
    _drawn: dict[Layer, Array] = field(default_factory=dict)

    def volumes_m3(self, varied: Collection[str] = DRIVERS) -> Array:
        """An array of (quantity, realisation), with all but ``varied`` at their best estimates."""
        volumes_m3 = self._coarse_m3(varied) * self._scales[:, None] * np.ones(self.count)
        if PETROPHYSICS in varied:
            deviations = self._deviations(PETROPHYSICS)
            volumes_m3[1:3] *= _factors(deviations, self.wells.net)
            volumes_m3[3:] *= _factors(deviations, self.wells.hydrocarbon)
        if SATURATION in varied and (saturations := self.tally.model.saturations):
            volumes_m3[3:] *= np.exp(saturations[0].deviation * self._deviations(SATURATION))
        # No part may outgrow its whole.
        volumes_m3[:] = np.minimum.accumulate(volumes_m3)
        return np.asarray(volumes_m3)

    def _coarse_m3(self, varied: Collection[str]) -> Array:
        tally, cells = self.tally, self._cells
        depths: dict[Layer, Array] = {}
        depths_m = [self._depth(layer, varied, depths) for layer in tally.model.surfaces]
        contacts_m = self._contacts_m if CONTACT in varied else tally.contacts_m[:, None, cells]
        factors = self._rock if ROCK in varied else [own[:, None, cells] for own in tally.factors]
        thicknesses_m = summed(tally.whole_columns, depths_m, contacts_m, factors)
        return np.asarray(thicknesses_m @ tally.model.mesh.areas_m2[cells])

    @cached_property
    def _stride(self) -> int:
        return max(int(np.ceil(np.sqrt(self._is_hopeful.sum() / _MOST_CELLS))), 1)

    @cached_property
    def _is_hopeful(self) -> Mask:
        return self.tally.model.is_hopeful(self.tally.model.mesh)

    @cached_property
    def _cells(self) -> Mask:
        return np.asarray(self._is_hopeful & self.tally.model.mesh.every(self._stride))

    @cached_property
    def _places(self) -> Places:
        return Places(self.tally.model.mesh.places.places_m[self._cells])

    @cached_property
    def _scales(self) -> Array:
        coarse_m3 = self._coarse_m3(())[:, 0] * self._stride**2
        ratios = np.where(coarse_m3 > 0, self.tally.volumes_m3 / np.maximum(coarse_m3, 1e-9), 1)
        # Where the best estimate is of a few cells, the ratio is noise.
        return np.asarray(np.where(np.abs(ratios - 1) < 0.2, ratios, 1) * self._stride**2)

    def _depth(self, layer: Layer, varied: Collection[str], found: dict[Layer, Array]) -> Array:
        if layer not in found:
            upper_m, lower_m = (
                self._depth(one, varied, found) + 0 * own_m if one else own_m
                for one, own_m in zip(
                    (layer.upper, layer.lower), self._places.beside(layer), strict=True
                )
            )
            surfaces = self.tally.model.surfaces
            is_inner = layer in surfaces[1:] and layer.hanging != Hanging.FREE
            is_hung_up = layer.hanging == Hanging.ABOVE and layer.lower in surfaces
            driver = THICKNESS if is_inner or is_hung_up else STRUCTURE
            is_drawn = driver in varied and len(layer.picks)
            values = self._values(layer) if is_drawn else self._places.kriged(layer)[None]
            found[layer] = layer.placed(values, upper_m, lower_m)
        return found[layer]

    def _values(self, layer: Layer) -> Array:
        if layer not in self._drawn:
            drawn = layer.ensemble.simulate(
                self._places.guided(layer), self.count, self._random(layer.name)
            )
            self._drawn[layer] = drawn + layer.tie(self._places.places_m)
        return self._drawn[layer]

    @cached_property
    def _contacts_m(self) -> Array:
        model, random = self.tally.model, self._random(CONTACT)
        drawn_m = [
            [
                contact.simulate(self.count, random) if contact else np.full(self.count, fixed_m)
                for contact, fixed_m in ((pool.water, pool.water_m), (pool.gas, pool.gas_m))
            ]
            for pool in model.pools
        ]
        return np.array(drawn_m)[pool_at(self._places.places_m, model.reservoir)].transpose(1, 2, 0)

    @cached_property
    def _rock(self) -> list[Array]:
        random = self._random(ROCK)
        return [
            rock.simulate(self._places.places_m, self.count, random)
            for rock in self.tally.model.rocks
        ]

    def _deviations(self, name: str) -> Array:
        """Standard normal values, one from each of as many equally likely bands."""
        bands = [NormalDist().inv_cdf((band + 0.5) / self.count) for band in range(self.count)]
        return self._random(name).permutation(bands)

    def _random(self, name: str) -> np.random.Generator:
        return np.random.default_rng([self.seed, *name.encode()])


def _factors(deviations: Array, ends: tuple[float, float]) -> Array:
    """Log-normal on each side of 1, through a P90 and a P10."""
    low, high = np.maximum(ends, 0.01)
    return np.asarray(np.where(deviations < 0, low, high) ** (np.abs(deviations) / _P10))
