"""Shale volume and the water's resistivity from the spontaneous potential (mV)."""

import numpy as np

from bedset.core.arrays import Array
from bedset.methods.petrophysics.equations.shale_volume import Number
from bedset.methods.petrophysics.equations.water_resistivity import at_temperature

_CHART_C = 23.9  # 75 F


def shale_volume_from_sp(sp: Array, *, clean: Number, shale: Number) -> Array:
    """``(SP - clean) / (shale - clean)``, whichever way the sands deflect.

    Reads high in thin beds, in tight rock and in hydrocarbons.

    >>> shale_volume_from_sp(np.array([-90.0, -30, 0]), clean=-90, shale=-10)
    array([0.  , 0.75, 1.  ])
    """
    span = np.where(shale != clean, shale - clean, np.nan)
    return np.asarray(np.clip((sp - clean) / span, 0, 1))


def rw_from_sp(static_mv: Number, *, rmf: Number, temperature_c: Number) -> Array:
    """Rw from ``SSP = -(65 + 0.24 T) log10(Rmfe / Rwe)``, both waters at formation temperature.

    An equivalent resistivity is 0.85 of the true one above 0.1 ohm.m at 75 F, and below that
    ``(146 R - 5) / (337 R + 77)`` (Bateman and Konen 1977). It holds for sodium chloride waters,
    in thick, clean, water-bearing beds.

    >>> rw_from_sp(-71.0, rmf=2.0, temperature_c=25).round(3).item()
    0.2
    """
    filtrate = at_temperature(rmf, measured_c=temperature_c, formation_c=_CHART_C)
    salty_filtrate = (146 * np.maximum(filtrate, 0.04) - 5) / (337 * filtrate + 77)
    equivalent = np.where(filtrate > 0.1, 0.85 * filtrate, salty_filtrate)
    equivalent = equivalent * 10 ** (static_mv / (65 + 0.24 * temperature_c))
    salty = (77 * equivalent + 5) / (146 - 337 * np.minimum(equivalent, 0.1))
    rw = np.where(equivalent < 0.0867, salty, equivalent / 0.85)
    return at_temperature(rw, measured_c=_CHART_C, formation_c=temperature_c)
