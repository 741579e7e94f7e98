"""Net thickness and mean properties, in vertical thickness (Bucheb 1991, section 4.1)."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from bedset.core.arrays import Array
from bedset.core.families import Family
from bedset.methods.petrophysics.interpretation.pay import Pay
from bedset.methods.petrophysics.totals.slices import Slices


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
        "bad_hole_m": integral(slices.take(rock.at.log(Family.BAD_HOLE)) > 0),
        "net_reservoir_m": np.where(judged_m > 0, net_m, np.nan),
        "no_saturation_m": untested_m,
        "net_pay_m": np.where(tells_pay, integral(pay), np.nan),
        "net_to_gross": _ratio(net_m, judged_m),
        "hydrocarbon_column_m": np.where(tells_pay, integral(pay * pores * (1 - water)), np.nan),
    }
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


def _ratio(part: Array, whole: Array) -> Array:
    return np.asarray(part / np.where(whole > 0, whole, np.nan))
