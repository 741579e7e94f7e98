"""Net thickness and mean properties, in vertical thickness (Bucheb 1991, section 4.1)."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from bedset.core.arrays import Array, Mask
from bedset.methods.petrophysics.interpretation.pay import Pay
from bedset.methods.petrophysics.totals.thickness import Slices

MOST_UNLOGGED_SHARE = 0.02


def with_margins(by_cell: Array) -> Array:
    """Sums by zone and facies (the last two axes), with one more of each that holds them all."""
    by_cell = np.concatenate([by_cell, by_cell.sum(axis=-1, keepdims=True)], axis=-1)
    return np.concatenate([by_cell, by_cell.sum(axis=-2, keepdims=True)], axis=-2)


def totals(rock: Pay, slices: Slices) -> dict[str, Array]:
    """Each total by zone and facies, with margins. What the logs cannot tell is NaN, never 0."""

    def integral(values: NDArray[Any]) -> Array:
        return with_margins(slices.integral(values))

    def mean(values: Array, weights: NDArray[Any]) -> Array:
        return _ratio(integral(values * weights), integral(np.isfinite(values) * weights))

    reservoir, pay = slices.take(rock.is_reservoir), slices.take(rock.is_pay)
    pores, water = slices.take(rock.porosity), slices.take(rock.water_saturation)
    shale, flow = slices.take(rock.shale_volume), slices.take(rock.permeability_md)
    judged_m, net_m = integral(np.isfinite(reservoir)), integral(reservoir)
    untested_m = integral((reservoir == 1) & np.isnan(pay))
    tells_pay = (judged_m > 0) & ~((net_m > 0) & (untested_m == net_m)) & np.isfinite(water).any()
    columns = {
        "gross_m": integral(np.ones(len(pay))),
        "no_data_m": integral(np.isnan(reservoir)),
        "bad_hole_m": integral(slices.take(rock.bad_hole) > 0),
        "not_rock_m": integral(slices.take(rock.table.logs.not_rock) > 0),
        "net_reservoir_m": np.where(judged_m > 0, net_m, np.nan),
        "no_saturation_m": untested_m,
        "net_pay_m": np.where(tells_pay, integral(pay), np.nan),
        "net_to_gross": _ratio(net_m, judged_m),
        "hydrocarbon_column_m": np.where(tells_pay, integral(pay * pores * (1 - water)), np.nan),
    }
    # A zone that is eroded or faulted out is known to hold nothing.
    is_absent = columns["gross_m"][:, -1:] == 0
    is_absent = is_absent & np.append(_is_bounded(rock, slices), False)[:, None]
    for name in ("net_reservoir_m", "net_pay_m", "hydrocarbon_column_m"):
        columns[name] = np.where(is_absent, 0, columns[name])
    columns["logged_whole"] = np.broadcast_to(_logged_whole(rock, slices), judged_m.shape)
    for prefix, net in (("", reservoir), ("pay_", pay)):
        columns |= {
            f"{prefix}porosity": mean(pores, net),
            f"{prefix}water_saturation": mean(water, net * pores),
            f"{prefix}water_saturation_by_thickness": mean(water, net),
            f"{prefix}shale_volume": mean(shale, net),
            f"{prefix}permeability_md": mean(flow, net),
            f"{prefix}permeability_geometric_md": np.exp(mean(np.log(flow), net)),
            f"{prefix}permeability_harmonic_md": 1 / mean(1 / flow, net),
        }
    return columns


def _logged_whole(rock: Pay, slices: Slices) -> Array:
    """1 for a zone with a top and a base, and logs that judge it throughout but for bad hole."""
    tells_pay = np.isfinite(rock.water_saturation).any()
    is_judged = np.isfinite(rock.is_pay if tells_pay else rock.is_reservoir)
    is_unlogged = ~(slices.take(is_judged | (rock.bad_hole & ~rock.table.logs.not_rock)) > 0)
    unlogged_m = slices.integral(is_unlogged.astype(np.float64)).sum(axis=1)
    gross_m = slices.integral(np.ones(len(slices.row))).sum(axis=1)
    is_whole = _is_bounded(rock, slices) & (unlogged_m <= MOST_UNLOGGED_SHARE * gross_m)
    return np.append(is_whole, is_whole.all()).astype(np.float64)[:, None]


def _is_bounded(rock: Pay, slices: Slices) -> Mask:
    zones = rock.table.zonation.well.zones
    bounded = {zone.name for zone in zones} - {z.name for z in zones if np.isinf(z.base_md_m)}
    return np.array([name in bounded for name in slices.zone_names])


def _ratio(part: Array, whole: Array) -> Array:
    return np.asarray(part / np.where(whole > 0, whole, np.nan))
