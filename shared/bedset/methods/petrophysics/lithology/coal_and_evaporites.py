"""The rocks whose density has nothing to do with pores: salt, anhydrite and coal."""

import numpy as np

from bedset.core.arrays import Mask
from bedset.core.families import Family
from bedset.methods.petrophysics.equations import porosity
from bedset.methods.petrophysics.screening.input_logs import (
    DENSITY,
    GAMMA,
    NEUTRON,
    RESISTIVITY,
    SONIC,
    InputLogs,
)
from bedset.methods.petrophysics.screening.windows import lasting, running_mean, widened

# A bed's edge blurs into the next for about this far, and looks like porous rock.
SHOULDER_M = 0.5


def is_salt(logs: InputLogs) -> Mask:
    """As light as a gas sand, but with no hydrogen at all, and fast."""
    md_m, density, neutron, sonic = logs.log.md_m, logs[DENSITY], logs[NEUTRON], logs[SONIC]
    resistivity = logs[RESISTIVITY]
    is_heard = np.abs(sonic - 68) < 6
    is_absorbing = logs[Family.PHOTOELECTRIC] > 3.8
    is_dry = np.where(np.isnan(sonic), neutron < 0.02 + 0.02 * is_absorbing, neutron < 0.08)
    pure = (density < 2.25) & is_dry & (is_heard | np.isnan(sonic))
    pure |= (density < 2.15) & is_heard & np.isnan(neutron) & ~(resistivity < 50)
    # With no density, only an insulator that keeps to salt's own speed for metres will do.
    is_steady = (np.abs(sonic - 68) < 2.5) & ~(neutron > 0.04) & ~(logs[GAMMA] > 30)
    is_steady &= np.isnan(density) & ((resistivity > 200) | (neutron < 0.02))
    pure |= lasting(md_m, is_steady, 2.0)
    # Gas beside a tight streak can look like salt for a sample or two.
    pure &= ~(resistivity < 5) & (lasting(md_m, pure, SHOULDER_M) | (neutron < 0.02))
    if not pure.any():
        return pure
    crossover = porosity.from_density(density) - np.nan_to_num(neutron)
    is_near = widened(md_m, pure, 2.0) | (widened(md_m, pure, 5.0) & ~(sonic > 90))
    impure = (crossover > 0.02) & (is_near | (widened(md_m, pure, 15.0) & (sonic < 72)))
    # Salt plugs the pores of the rocks around it, which are then light but still dry.
    impure |= (crossover > 0.02) & (neutron < 0.03) & widened(md_m, lasting(md_m, pure, 2.0), 50.0)
    return np.asarray(impure | (widened(md_m, pure, SHOULDER_M) & ~(density > 2.6)))


def is_anhydrite(logs: InputLogs) -> Mask:
    """Denser than dolomite, with no hydrogen. Siderite and pyrite are dense, but not so dry."""
    density, neutron = logs[DENSITY], logs[NEUTRON]
    is_dense = np.where(np.isnan(neutron), density > 2.9, (density > 2.85) & (neutron < 0.035))
    return np.asarray(is_dense & (density < 3.1) & ~(logs[GAMMA] > 60))


def is_coal(logs: InputLogs) -> Mask:
    """Light, slow and full of hydrogen like mud, but resistive, and far lighter than its
    neighbours. A thin seam never reaches coal's own density.
    """
    md_m, density, neutron, sonic = logs.log.md_m, logs[DENSITY], logs[NEUTRON], logs[SONIC]
    candidates = (density < 2.1) & ~(neutron < 0.38) & ~(sonic < 85)
    if not candidates.any():
        return candidates
    lightness = running_mean(md_m, np.where(candidates, np.nan, density), 30.0) - density
    resistivity = logs[RESISTIVITY]
    stands_out = np.log10(resistivity) > running_mean(md_m, np.log10(resistivity), 3.0) + 0.05
    is_seam = (neutron > 0.38) & (lightness > 0.35) & (stands_out | ~(resistivity < 2))
    is_pure = (density < 1.75) & ~(resistivity < 4) & ((neutron > 0.38) | (density < 1.6))
    # A washout is light too, and coal caves, so there only a high resistivity tells them apart.
    pure = candidates & (is_pure | is_seam) & ~(logs.bad_hole & ~(resistivity > 10))
    is_edge = widened(md_m, pure, SHOULDER_M) & (density < 2.3)
    return np.asarray(pure | is_edge)
