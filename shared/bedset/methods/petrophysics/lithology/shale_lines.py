"""Picks the clean and shale lines of gamma ray and SP, and the purest shale, down a well."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.caching import cached_property
from bedset.methods.petrophysics.equations import porosity, shale_volume
from bedset.methods.petrophysics.equations.spontaneous_potential import shale_volume_from_sp
from bedset.methods.petrophysics.lithology.minerals import CALCITE, USUAL_SHALE
from bedset.methods.petrophysics.screening.input_logs import (
    DENSITY,
    GAMMA,
    NEUTRON,
    RESISTIVITY,
    SONIC,
    SP,
    InputLogs,
)
from bedset.methods.petrophysics.screening.windows import (
    length_m,
    local_percentile,
    percentile,
    running_mean,
    widened,
)

# Neutron porosity less density porosity, as sandstone: above the first is clay or dolomite, and
# below the second is clean sand or limestone.
CLAY_SEPARATION, CLEAN_SEPARATION = 0.10, 0.05
# Above the clean line, in gAPI: the least that a shale reads, a usual one, and an organic one.
LEAST_CONTRAST, USUAL_CONTRAST, HOT_CONTRAST = 30.0, 100.0, 130.0
# No rock is taken as clean above this on the word of gamma ray alone.
MOST_CLEAN_API = 60.0
LEAST_DEFLECTION_MV = 10.0
LEAST_ROCK_M = 2.0
CLAY_IN_DOLOMITE, MOST_DOLOMITE_SEPARATION = 0.1, 0.2


def slowness_over_limestone(logs: InputLogs) -> Array:
    """The sonic, less what a limestone of the neutron-density porosity would read."""
    pores = (logs[NEUTRON] + porosity.from_density(logs[DENSITY], matrix=CALCITE.density)) / 2
    return logs[SONIC] - (CALCITE.sonic + pores * (189 - CALCITE.sonic))


@dataclass(frozen=True, eq=False)
class ShaleLines:
    """Neutron and density say which rock is clean and which is shale, and gamma ray is read there.

    So the lines need no tops or facies, and a well need have no shale. ``ordinary`` leaves out
    coal and evaporites.
    """

    logs: InputLogs
    ordinary: Mask

    @cached_property
    def gr_clean(self) -> Array:
        log, gamma_ray = self.logs.log, self.logs[GAMMA]
        neutron = running_mean(log.md_m, self.logs[NEUTRON], 2.0)
        is_clean = (self._separation < CLEAN_SEPARATION) & (neutron < 0.36)
        is_clean &= ~self.logs.bad_hole & self._logged
        lowest = min(percentile(gamma_ray[self._logged], 2), MOST_CLEAN_API)
        if length_m(log, is_clean) < LEAST_ROCK_M:
            return np.full(len(log), lowest)
        line = local_percentile(log, gamma_ray, is_clean, 5)
        # A silt may pass for clean, so the line is never above the cleanest rock around it.
        line = np.fmin(line, local_percentile(log, gamma_ray, self._logged, 5))
        return np.asarray(np.fmin(line, lowest + MOST_CLEAN_API))

    @cached_property
    def gr_shale(self) -> Array:
        if not self.has_shale:
            return self.gr_clean + USUAL_CONTRAST
        line = local_percentile(self.logs.log, self.logs[GAMMA], self._shale, 85)
        return np.asarray(np.fmax(line, self.gr_clean + LEAST_CONTRAST))

    @cached_property
    def sp_shale(self) -> Array:
        """The baseline, which drifts."""
        sp = self.logs[SP]
        return local_percentile(self.logs.log, sp, self.ordinary, 15 if self._is_reversed else 85)

    @cached_property
    def sp_clean(self) -> Array:
        """Missing if the SP is too flat to tell sand from shale."""
        sign = 1 if self._is_reversed else -1
        deflection = sign * (self.logs[SP] - self.sp_shale)
        greatest = percentile(deflection[np.isfinite(deflection)], 99)
        if not greatest >= LEAST_DEFLECTION_MV:
            return np.full(len(deflection), np.nan)
        static = local_percentile(self.logs.log, deflection, deflection > greatest / 2, 90)
        return self.sp_shale + sign * static

    @cached_property
    def has_shale(self) -> bool:
        least_m = min(LEAST_ROCK_M, length_m(self.logs.log, self.ordinary) / 20)
        return bool(self._shale.any() and length_m(self.logs.log, self._shale) >= least_m)

    @cached_property
    def purest_shale(self) -> Mask:
        """The third of the shale that is most like shale."""
        if not self.has_shale:
            return np.zeros(len(self._shale), dtype=bool)
        log, shaliness = self.logs.log, self._shaliness
        return self._shale & (shaliness >= local_percentile(log, shaliness, self._shale, 67))

    @cached_property
    def shale_point(self) -> tuple[Array, Array]:
        """Neutron and density in that shale; in a usual one, if it is too near the clean line."""
        log, neutron, density = self.logs.log, self.logs[NEUTRON], self.logs[DENSITY]
        shale = self.purest_shale & (self._separation > CLAY_SEPARATION)
        if (shale & ~self.logs.bad_hole).any():
            shale &= ~self.logs.bad_hole
        if not shale.any():
            usual = USUAL_SHALE["neutron"], USUAL_SHALE["density"]
            return np.full(len(log), usual[0]), np.full(len(log), usual[1])
        return local_percentile(log, neutron, shale, 50), local_percentile(log, density, shale, 50)

    @cached_property
    def has_shale_point(self) -> bool:
        return bool((self.purest_shale & (self._separation > CLAY_SEPARATION)).any())

    @cached_property
    def index(self) -> Array:
        """Shale volume by gamma ray alone, or else by SP."""
        if GAMMA not in self.logs:
            return shale_volume_from_sp(self.logs[SP], clean=self.sp_clean, shale=self.sp_shale)
        return shale_volume.gamma_index(self.logs[GAMMA], clean=self.gr_clean, shale=self.gr_shale)

    @cached_property
    def clay(self) -> Array:
        """A first guess at shale volume, which needs no matrix and is never missing."""
        by_index = np.where(np.isnan(self.index), self._shale, self.index)
        return np.where(self._is_fast_dolomite, np.minimum(by_index, CLAY_IN_DOLOMITE), by_index)

    @cached_property
    def limits(self) -> tuple[Array, Array]:
        """The least and the most shale that a sample can hold, whatever neutron and density say.

        Organic shale is so light that they take it for sand, and so resistive that it is no guide.
        Coal and salt mislead them in the same way about the rock beside them.
        """
        logs, log = self.logs, self.logs.log
        contrast, usual = logs[GAMMA] - self.gr_clean, self.gr_shale - self.gr_clean
        least = np.clip((contrast - np.maximum(usual, USUAL_CONTRAST)) / LEAST_CONTRAST, 0, 1)
        least = np.where(widened(log.md_m, ~self.ordinary, 1.5), self.index, least)
        rsh = local_percentile(log, logs[RESISTIVITY], self.purest_shale, 50)
        most = shale_volume.most_by_resistivity(logs[RESISTIVITY], rsh=rsh)
        may_be_organic = (contrast >= usual) | (logs[NEUTRON] >= 0.42)
        most = np.where(may_be_organic | np.isnan(most), 1.0, most)
        least, most = (
            np.where(self._is_fast_dolomite, np.fmin(limit, CLAY_IN_DOLOMITE), limit)
            for limit in (np.nan_to_num(least), most)
        )
        return least, most

    @cached_property
    def _is_fast_dolomite(self) -> Mask:
        """Uranium makes a dolomite read as shale on every log but the sonic, since clay is slow.

        It is looked for only where the clean rock around is carbonate.
        """
        logs, log, separation = self.logs, self.logs.log, self._separation
        is_known = self.ordinary & np.isfinite(separation + logs[SONIC]) & ~logs.bad_hole
        is_clean = is_known & (logs[GAMMA] - self.gr_clean < LEAST_CONTRAST)
        in_carbonate = local_percentile(log, separation, is_clean, 50) > CLEAN_SEPARATION / 2
        is_fast = running_mean(log.md_m, slowness_over_limestone(logs), 1.5) < -2
        is_parted = (separation > CLAY_SEPARATION) & (separation < MOST_DOLOMITE_SEPARATION)
        return np.asarray(is_known & in_carbonate & is_fast & is_parted)

    @cached_property
    def _logged(self) -> Mask:
        return self.ordinary & np.isfinite(self.logs[GAMMA])

    @cached_property
    def _separation(self) -> Array:
        return self.logs[NEUTRON] - porosity.from_density(self.logs[DENSITY])

    @cached_property
    def _shaliness(self) -> Array:
        if GAMMA in self.logs:
            return self.logs[GAMMA]
        return self._separation if np.isfinite(self._separation).any() else self.index

    @cached_property
    def _shale(self) -> Mask:
        """Shale that is a guide to the shale in a sand, which an organic one is not."""
        logs, separation = self.logs, self._separation
        neutron = logs[NEUTRON]
        is_clay = ((separation > CLAY_SEPARATION) & (neutron > 0.15)) | (neutron > 0.5)
        is_clay &= ~self._is_fast_dolomite
        if GAMMA not in logs:
            is_dolomite = (
                porosity.wyllie(logs[SONIC], matrix=47.5) < neutron - separation / 2 - 0.02
            )
            by_sp = np.isnan(separation) & (self.index > 0.8)
            return np.asarray(self.ordinary & ((is_clay & ~is_dolomite) | by_sp))
        contrast = logs[GAMMA] - self.gr_clean
        # A dolomite parts neutron from density as clay does, but is seldom radioactive.
        by_clay = is_clay & ((contrast > LEAST_CONTRAST) | (neutron > 0.4))
        by_gamma_ray = np.isnan(separation) & (contrast > LEAST_CONTRAST) & (logs[GAMMA] > 55)
        return np.asarray(self._logged & (by_clay | by_gamma_ray) & (contrast < HOT_CONTRAST))

    @cached_property
    def _is_reversed(self) -> bool:
        """Whether sands deflect to the right, as they do if their water is fresher than the mud."""
        sp, gamma_ray = self.logs[SP], self.logs[GAMMA]
        swing = sp - running_mean(self.logs.log.md_m, sp, 200.0)
        if (both := np.isfinite(swing + gamma_ray)).any():
            return bool(np.mean(swing[both] * (gamma_ray[both] - gamma_ray[both].mean())) < 0)
        swing = swing[np.isfinite(swing)]
        return bool(len(swing) and np.mean(swing**3) > 0.8 * np.mean(swing**2) ** 1.5)
