"""The contact between hydrocarbon and water, from the saturation of net rock across the wells."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.tables import Table

# Rock is wet if its saturation is within this of the water leg's.
_MARGIN = 0.15
_WET = (0.6, 0.85)
# Poor rock may be wet above a contact, but no rock holds hydrocarbon below it.
_COST_OF_WATER_ABOVE = 0.5
# Less net rock than this proves nothing.
_LEAST_NET_M = 1.0
# Bounds this close are one depth, and wells' depths disagree by about this share.
CUT_M, DEPTH_ERROR = 3.0, 0.001
ASTRAY_M = 10.0


@dataclass(frozen=True)
class Contact:
    """It is anywhere from ``shallowest_m`` to ``deepest_m``, give or take ``deviation_m``."""

    source: str
    shallowest_m: float
    deepest_m: float
    deviation_m: float = 0.0

    @property
    def tvdss_m(self) -> float:
        return (self.shallowest_m + self.deepest_m) / 2

    def simulate(self, count: int, random: np.random.Generator) -> Array:
        between = random.permutation(np.arange(count) + 0.5) / count
        span_m = self.deepest_m - self.shallowest_m
        errors_m = self.deviation_m * random.normal(size=count)
        return np.asarray(self.shallowest_m + span_m * between + errors_m)


@dataclass(frozen=True)
class Legs:
    """Hydrocarbon-down-to and water-up-to; NaN for a fluid that is not seen."""

    down_to_m: float = np.nan
    up_to_m: float = np.nan

    @property
    def is_cut(self) -> bool:
        return self.up_to_m - self.down_to_m <= CUT_M


def tested(samples: Table) -> Table:
    """The net samples that have a saturation, with ``is_wet``."""
    if not len(samples):
        return samples
    net = samples.rows((samples["net"] == 1) & np.isfinite(samples["water_saturation"]))
    water = net["water_saturation"]
    below = water[net["tvdss_m"] >= legs_of(net.with_columns(is_wet=water > _WET[0])).up_to_m]
    limit = np.clip(np.median(below) - _MARGIN, *_WET) if len(below) else np.mean(_WET)
    return net.with_columns(is_wet=water > limit)


def legs_of(net: Table) -> Legs:
    """The depth that parts the fluids best, and the nearest rock of each to it.

    >>> legs_of(Table.of(tvdss_m=[10, 12, 30], thickness_m=[2, 2, 2], is_wet=[0, 0, 1]))
    Legs(down_to_m=12.0, up_to_m=30.0)
    """
    if not len(net):
        return Legs()
    net = net.rows(np.argsort(net["tvdss_m"]))
    depth_m, thickness_m, is_wet = net["tvdss_m"], net["thickness_m"], net["is_wet"] > 0
    gains = np.cumsum(thickness_m * np.where(is_wet, -_COST_OF_WATER_ABOVE, 1.0))
    is_above = np.arange(len(net)) < np.argmax(np.append(0.0, gains))

    def proves(rock: Mask) -> bool:
        return bool(thickness_m[rock].sum() >= _LEAST_NET_M)

    return Legs(
        float(depth_m[is_above].max()) if proves(is_above & ~is_wet) else np.nan,
        float(depth_m[~is_above].min()) if proves(~is_above & is_wet) else np.nan,
    )


def legs_by_well(net: Table) -> dict[str, Legs]:
    """Each is judged by its own water leg, whose saturation may read low."""
    labels = np.unique(net["label"]).tolist() if len(net) else []
    return {label: legs_of(tested(net.rows(net["label"] == label))) for label in labels}


def contact_from_logs(net: Table, spill_m: float) -> Contact | None:
    """With no water seen, it lies between the deepest hydrocarbon and the spill point."""
    legs = legs_of(net)
    if np.isnan(legs.down_to_m):
        return None
    cuts_m = [one.down_to_m for one in legs_by_well(net).values() if one.is_cut]
    error_m = DEPTH_ERROR * abs(legs.down_to_m)
    if np.isnan(legs.up_to_m):
        return Contact("down-to and spill", legs.down_to_m, max(legs.down_to_m, spill_m), error_m)
    if not legs.is_cut:
        return Contact("down-to and up-to", legs.down_to_m, legs.up_to_m, error_m)
    scatter_m = 1.5 * np.median(np.abs(np.subtract(cuts_m, legs.down_to_m))) if cuts_m else 0.0
    deviation_m = np.hypot(error_m, scatter_m) / np.sqrt(max(len(cuts_m), 1))
    return Contact("logs", legs.down_to_m, legs.up_to_m, float(deviation_m))


def wells_against(net: Table, contact: Contact) -> dict[str, str]:
    """The wells whose own fluids contradict a contact, each with what it shows."""
    found = {}
    for label, legs in legs_by_well(net).items():
        own = net.rows(net["label"] == label)
        is_low = (own["tvdss_m"] > contact.deepest_m + ASTRAY_M) & (
            own["tvdss_m"] <= legs.down_to_m
        )
        if own["thickness_m"][is_low & (own["water_saturation"] < _WET[0])].sum() >= _LEAST_NET_M:
            found[label] = f"hydrocarbon down to {legs.down_to_m:.0f} m"
        own = own.rows(own["tvdss_m"] >= legs.up_to_m)
        # Only rock as good as the field's usual could not be wet for being poor.
        is_good = own["porosity"] >= np.median(net["porosity"])
        is_high = own["tvdss_m"] < contact.shallowest_m - ASTRAY_M
        if own["thickness_m"][is_good & is_high].sum() >= _LEAST_NET_M:
            found[label] = f"water up to {legs.up_to_m:.0f} m"
    return found
