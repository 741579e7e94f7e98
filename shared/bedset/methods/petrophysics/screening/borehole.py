"""Where the tools read the hole and not its wall: mud, and bad hole."""

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.families import Family
from bedset.core.wells import Well
from bedset.methods.petrophysics.equations import porosity
from bedset.methods.petrophysics.screening.windows import lasting, running_mean, widened

PAD_M, RUN_M = 0.75, 20.0


def in_mud(well: Well, density: Array, neutron: Array, resistivity: Array) -> Mask:
    """Above the sea bed, or lighter than rock can be. Coal and gas are as light, but resistive."""
    header, md_m = well.header, well.log.md_m
    sea_bed_m = (header.water_depth_m or -np.inf) + (header.kb_m or 0)
    is_light = (density < 1.7) & ~(neutron < 0.3) & (resistivity < 4)
    # A thin coal is too thin for the resistivity to show it.
    return np.asarray((md_m < sea_bed_m) | lasting(md_m, is_light, 1.5) | (density < 1.15))


def washed_out(well: Well) -> Mask:
    """Conditioning's flag; if it made none, the same test of caliper and density correction."""
    log = well.log
    if Family.BAD_HOLE in log or not (Family.CALIPER in log or Family.DENSITY_CORRECTION in log):
        return ~log.good_hole
    from bedset.methods.conditioning.bad_hole import flag_bad_hole, likely_bit_size

    caliper, bit = log.values_or_nan(Family.CALIPER), log.values_or_nan(Family.BIT_SIZE)
    if (np.isfinite(caliper) & ~(bit > 0)).any():
        bit = np.where(bit > 0, bit, likely_bit_size(caliper, log.step_m))
    return flag_bad_hole(caliper, bit, log.values_or_nan(Family.DENSITY_CORRECTION)) > 0


def off_the_wall(
    md_m: Array, density: Array, neutron: Array, sonic: Array, resistivity: Array, washout: Mask
) -> Mask:
    """Where density shows far more pores than the sonic could miss, so its pad was in mud.

    Vugs and gas can be hidden from the sonic too. But the neutron sees vugs, unless a washout
    misleads it, and gas is resistive.
    """
    pores = porosity.from_density(density, matrix=2.71)
    unheard = running_mean(md_m, pores - porosity.wyllie(sonic, matrix=47.5), 0.5)
    may_be_salt = (neutron < 0.04) | ((np.abs(sonic - 68) < 4) & (density < 2.15))
    may_be_coal = (density < 1.9) & (sonic > 100) & ~(neutron < 0.38)
    apparent_rw = pores**2 * resistivity
    may_be_gas = np.isfinite(neutron) & ~(apparent_rw < 1)
    is_seen = (may_be_gas | (pores - neutron < 0.08)) & ~widened(md_m, washout, 2 * PAD_M)
    is_compared = np.isfinite(density + sonic) & ~may_be_salt & ~may_be_coal
    is_off = (unheard > 0.08) & ~is_seen & is_compared
    # A pad that stands off all along a run is outvoted by both other logs, bed after bed.
    over_sonic, over_neutron, decades = (
        running_mean(md_m, np.where(is_compared, values, np.nan), RUN_M)
        for values in (unheard, pores - neutron, np.log10(np.fmax(apparent_rw, 1e-3)))
    )
    is_outvoted = (over_sonic > 0.04) & (over_neutron > 0.08) & (decades < 0)
    return np.asarray(is_off | (is_outvoted & is_compared & np.isfinite(resistivity)))
