"""The formation water's resistivity (ohm.m): with temperature, and from water-bearing rock."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InsufficientData
from bedset.methods.petrophysics.equations.shale_volume import Number

LEAST_SAMPLES = 10
STANDARD_C = 25.0
# At 25 C. Salt-saturated water reads 0.04, and brines rich in calcium a little less.
BRINE_OHMM, SEA_WATER_OHMM = 0.035, 0.19


def at_temperature(rw: Number, *, measured_c: Number, formation_c: Number) -> Array:
    """``Rw (T1 + 21.5) / (T2 + 21.5)`` (Arps 1953).

    >>> at_temperature(0.07, measured_c=20, formation_c=111).round(4).item()
    0.0219
    """
    return np.asarray(rw * (measured_c + 21.5) / (formation_c + 21.5))


def salinity_ppm(rw_25c: Number) -> Array:
    """Sodium chloride, from ``Rw = 0.0123 + 3647.5 / ppm^0.955`` (Bateman and Konen 1977).

    >>> salinity_ppm(SEA_WATER_OHMM).round(-3).item()
    32000.0
    """
    at_75f = at_temperature(rw_25c, measured_c=STANDARD_C, formation_c=23.9)
    return np.asarray((3647.5 / np.maximum(at_75f - 0.0123, 0.025)) ** (1 / 0.955))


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
