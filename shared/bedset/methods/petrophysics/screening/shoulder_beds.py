"""Takes out the resistivity that a thin, tight bed lends to the porous rock beside it."""

import numpy as np

from bedset.core.arrays import Array
from bedset.methods.petrophysics.screening.windows import running_mean, widened

# A deep resistivity tool feels a bed about this much further off than the density tool does.
SHOULDER_M = 1.0
_AROUND_M = 8.0


def without_shoulders(md_m: Array, resistivity: Array, density: Array) -> Array:
    """Beside a streak that is both denser and more resistive than the rock around it, no more than
    the higher of the readings just clear of it. In pay those are high too, so little changes.
    """
    decades = np.log10(resistivity)
    is_dense = density > running_mean(md_m, density, _AROUND_M) + 0.1
    is_streak = is_dense & (decades > running_mean(md_m, decades, _AROUND_M) + 0.2)
    beside = widened(md_m, is_streak, SHOULDER_M)
    clear = np.flatnonzero(~beside & np.isfinite(resistivity))
    if not len(clear):
        return resistivity
    rows = np.flatnonzero(beside & ~is_streak)
    below = np.minimum(np.searchsorted(clear, rows), len(clear) - 1)
    above = np.maximum(below - 1, 0)
    most = np.maximum(resistivity[clear[above]], resistivity[clear[below]])
    corrected = resistivity.copy()
    corrected[rows] = np.minimum(resistivity[rows], most)
    return corrected
