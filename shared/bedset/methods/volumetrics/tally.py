"""Adds up a reservoir's rock above its contacts, cell by cell."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.caching import cached_property
from bedset.core.cancellation import checkpoint
from bedset.core.tables import Table
from bedset.methods.volumetrics.fluids.saturation_height import MEAN, SaturationModel
from bedset.methods.volumetrics.model import ReservoirModel
from bedset.methods.volumetrics.rock.properties import SLICES, ZoneRock, slice_of

# All are at reservoir conditions, and gas is the part of the hydrocarbon that is free gas.
QUANTITIES = ("bulk", "net", "pore", "hydrocarbon", "gas")
_HEIGHTS_M = np.append(0.0, np.geomspace(0.05, 5000, 100))


@dataclass(frozen=True, eq=False)
class Column:
    """A zone, or one facies of it. ``shares`` are bulk, net and pore by slice. ``filled_m`` is each
    slice's hydrocarbon thickness, were it to reach from the contact up to each of the heights.
    """

    shares: Array
    filled_m: Array

    def thicknesses(self, top_m: Array, base_m: Array, contacts_m: Array, factors: Array) -> Array:
        """Each quantity as a thickness. ``contacts_m`` are the water's and the foot of the gas."""
        checkpoint()
        water_m, gas_m = contacts_m
        edges_m = [top_m + (base_m - top_m) * edge / SLICES for edge in range(SLICES + 1)]
        heights_m = [np.maximum(water_m - edge_m, 0) for edge_m in edges_m]
        found = np.zeros((len(QUANTITIES), *np.broadcast(heights_m[0], factors[0]).shape))
        has_gas, gas_height_m = np.any(gas_m > top_m), np.maximum(water_m - gas_m, 0)
        for shares, filled_m, upper_m, lower_m in zip(
            self.shares.T, self.filled_m, heights_m, heights_m[1:], strict=False
        ):
            for own, share in zip(found, shares, strict=False):
                own += share * (upper_m - lower_m)
            upper, lower = (np.interp(one, _HEIGHTS_M, filled_m) for one in (upper_m, lower_m))
            found[3] += upper - lower
            if has_gas:
                found[4] += upper - np.clip(
                    np.interp(gas_height_m, _HEIGHTS_M, filled_m), lower, upper
                )
        found[1] *= factors[0]
        found[2:] *= factors[1]
        return found


@dataclass(frozen=True, eq=False)
class Tally:
    """The best estimate, from the mean of each map."""

    model: ReservoirModel

    @cached_property
    def columns(self) -> list[dict[str, Column]]:
        """Each zone's, by facies."""
        saturation = next(iter(self.model.saturations), None)
        zones = zip(self.model.rocks, self.model.zone_samples, strict=True)
        return [_columns(rock, samples, saturation) for rock, samples in zones]

    @cached_property
    def whole_columns(self) -> list[Column]:
        return [_joined(list(own.values())) for own in self.columns]

    @cached_property
    def factors(self) -> list[Array]:
        return [rock.factors(self.model.mesh.places.places_m) for rock in self.model.rocks]

    @cached_property
    def depths_m(self) -> list[Array]:
        return [self.model.mesh.places.depth(layer) for layer in self.model.surfaces]

    @cached_property
    def contacts_m(self) -> Array:
        return self.model.contacts_at(self.model.mesh.places.places_m)

    @cached_property
    def thicknesses_m(self) -> Array:
        """An array of (quantity, cell)."""
        return summed(self.whole_columns, self.depths_m, self.contacts_m, self.factors)

    @property
    def volumes_m3(self) -> Array:
        return self.thicknesses_m @ self.model.mesh.areas_m2

    def of_facies(self, zone: int, facies: str) -> Array:
        top_m, base_m = self.depths_m[zone : zone + 2]
        return self.columns[zone][facies].thicknesses(
            top_m, base_m, self.contacts_m, self.factors[zone]
        )


def summed(
    columns: Sequence[Column],
    depths_m: Sequence[Array],
    contacts_m: Array,
    factors: Sequence[Array],
) -> Array:
    zones = zip(columns, depths_m, depths_m[1:], factors, strict=False)
    return np.asarray(
        sum(one.thicknesses(top, base, contacts_m, own) for one, top, base, own in zones)
    )


def _joined(columns: Sequence[Column]) -> Column:
    return Column(
        np.sum([one.shares for one in columns], axis=0),
        np.sum([one.filled_m for one in columns], axis=0),
    )


def _columns(
    rock: ZoneRock, samples: Table, saturation: SaturationModel | None
) -> dict[str, Column]:
    found = {}
    for place, facies in enumerate(rock.facies):
        shares = np.array([rock.bulk[:, place], rock.net[:, place], rock.pore[:, place]])
        filled = _filled_shares(samples, facies, saturation) * shares[2][:, None]
        found[facies] = Column(
            shares, np.pad(np.cumsum(filled * np.diff(_HEIGHTS_M), 1), ((0, 0), (1, 0)))
        )
    return found


def _filled_shares(samples: Table, facies: str, saturation: SaturationModel | None) -> Array:
    """The share of each slice's pores that hydrocarbon fills, between each height and the next."""
    shape = (SLICES, len(_HEIGHTS_M) - 1)
    if saturation is None:
        return np.full(shape, np.nan)
    net = samples.rows(samples["net"] == 1) if len(samples) else samples
    if not len(net):
        [pooled, *_] = saturation.functions.values()
        return np.full(shape, 1 - pooled.a if pooled.form == MEAN else 0.0)
    net = net.rows(net["facies"] == facies) if np.any(net["facies"] == facies) else net
    net = net.rows(slice(None, None, len(net) // 5000 + 1))
    filled = 1 - saturation.at(net, (_HEIGHTS_M[None, 1:] + _HEIGHTS_M[:-1]) / 2)
    # A slice with no such rock of its own takes the zone's.
    weights = (slice_of(net) == np.arange(SLICES)[:, None]) + 1e-9
    weights *= np.maximum(net["thickness_m"] * net["porosity"], 1e-12)
    return np.asarray(weights @ filled / weights.sum(axis=1, keepdims=True))
