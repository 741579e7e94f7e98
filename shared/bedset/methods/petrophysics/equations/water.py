"""The formation water's resistivity (ohm.m): with temperature, and from water-bearing rock."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InsufficientData
from bedset.methods.petrophysics.equations.shale_volume import Number

LEAST_SAMPLES = 10
_CLUSTER_DECADES = 0.2


def at_temperature(rw: Number, *, measured_c: Number, formation_c: Number) -> Array:
    """``Rw (T1 + 21.5) / (T2 + 21.5)`` (Arps 1953).

    >>> at_temperature(0.07, measured_c=20, formation_c=111).round(4).item()
    0.0219
    """
    return np.asarray(rw * (measured_c + 21.5) / (formation_c + 21.5))


@dataclass(frozen=True)
class WaterLine:
    """``Rt = a Rw / phi^m``. ``correlation`` is that of the two logarithms, so near -1."""

    rw: float
    m: float
    correlation: float


def pickett(
    porosity: Array, resistivity: Array, *, a: Number = 1.0, m: float | None = None
) -> WaterLine:
    """The water line of a Pickett plot (Pickett 1966); if ``m`` is given, only Rw is fitted.

    The slope is the reduced major axis, since least squares is flattened by noise in porosity.

    >>> pores = np.linspace(0.1, 0.3, 20)
    >>> line = pickett(pores, 0.04 / pores**1.8)
    >>> round(line.rw, 3), round(line.m, 3)
    (0.04, 1.8)
    """
    if len(porosity) < LEAST_SAMPLES:
        raise InsufficientData(
            f"A Pickett fit needs {LEAST_SAMPLES} clean, porous samples with resistivity, and "
            f"there are {len(porosity)}. Widen the interval, or raise 'max_shale_volume'."
        )
    x, y = np.log10(porosity), np.log10(resistivity / a)
    varies = min(x.std(), y.std()) > 1e-9
    correlation = float(np.corrcoef(x, y)[0, 1]) if varies else 0.0
    if m is None:
        m = float(y.std() / x.std()) if varies else np.nan
        if correlation > -0.5 or not 1 <= m <= 4:
            raise InsufficientData(
                f"The samples make no water line (correlation {correlation:.2f}, slope {m:.2f}). "
                "Choose rock that holds only water, or give 'm' to fit Rw alone.",
                "m",
            )
    return WaterLine(float(10 ** np.median(y + m * x)), m, correlation)


def lowest_cluster(apparent: Array, least_count: int) -> float:
    """The centre of the lowest cluster of apparent water resistivities; NaN if they are too few.

    Hydrocarbons only raise the apparent value, so the lowest cluster is the likeliest water. The
    search climbs to it from the low tail, which by itself is noise.
    """
    if len(apparent) < max(least_count, LEAST_SAMPLES):
        return np.nan
    decades = np.sort(np.log10(apparent))
    centre = decades[max(least_count // 2, len(decades) // 50)]
    for _ in range(20):
        low, high = np.searchsorted(decades, [centre - _CLUSTER_DECADES, centre + _CLUSTER_DECADES])
        centre = decades[(low + high - 1) // 2]
    return float(10**centre)
