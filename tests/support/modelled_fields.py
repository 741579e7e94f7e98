"""Wells through beds of known rock, logged with noise and with each tool's own blurring.

The responses are not those that the product inverts: saturation follows capillary pressure, the
shale conducts as in the Indonesia equation, and hydrocarbons lighten the density and the neutron.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import gaussian_filter1d

from bedset.core.tables import Table
from bedset.core.wells import Well, WellHeader
from tests.support.wells import make_log

STEP_M = 0.1524
# Gamma ray, density, neutron, sonic and PEF of the solid; then its least and most porosity.
ROCKS = {
    "sandstone": ((25, 2.65, -0.03, 56, 1.9), (0.16, 0.30)),
    "shale": ((115, 2.70, 0.26, 78, 3.2), (0.13, 0.15)),
    "limestone": ((20, 2.71, 0.0, 47.5, 5.05), (0.11, 0.27)),
    "tight limestone": ((40, 2.71, 0.01, 48, 4.9), (0.02, 0.06)),
    "dolomite": ((22, 2.86, 0.05, 43.5, 3.1), (0.10, 0.22)),
    "anhydrite": ((8, 2.97, -0.01, 50, 5.05), (0, 0)),
    "salt": ((6, 2.05, -0.02, 67, 4.6), (0, 0)),
    "coal": ((35, 1.40, 0.56, 125, 0.4), (0, 0)),
}
FLUIDS = {"oil": (0.8, 1.0, 215), "gas": (0.2, 0.3, 260)}
CLASTICS = [("shale", 14), ("sandstone", 9), ("shale", 5), ("sandstone", 16)] * 5
CARBONATE = [("tight limestone", 8), ("limestone", 14), ("limestone", 12), ("limestone", 10)] * 2


@dataclass
class Truth:
    well: Well
    rock: np.ndarray
    porosity: np.ndarray
    water: np.ndarray
    pay: np.ndarray

    @property
    def pay_m(self):
        return STEP_M * self.pay.sum()


def drilled(
    beds,
    *,
    top_m=2400.0,
    contact_m=0.0,
    rw_25c=0.1,
    bound_rw_25c=None,
    fluid="oil",
    flushed=0.6,
    inclination=0.0,
    logs=("GR", "RHOB", "NPHI", "DT", "RT"),
    seed=0,
    **header,
):
    """``flushed`` is the share of the hydrocarbon that water-based filtrate has swept aside."""
    random, cosine = np.random.default_rng(seed), np.cos(np.radians(inclination))
    bases = np.cumsum([thickness for _, thickness in beds])
    down = np.arange(0, bases[-1], STEP_M * cosine)
    tvd_m, rock = top_m + down, np.array([name for name, _ in beds])[np.searchsorted(bases, down)]
    solid, ends = (np.array([ROCKS[name][part] for name in rock]).T for part in (0, 1))

    def wander(scale_m):
        noise = gaussian_filter1d(random.normal(size=len(down)), scale_m / STEP_M)
        return noise / noise.std()

    shale = np.where(rock == "sandstone", np.clip(0.08 + 0.08 * wander(1), 0, 1), 0)
    solid = solid + shale * (np.array(ROCKS["shale"][0])[:, None] - solid)
    pores = (ends[0] + np.clip(0.5 + 0.25 * wander(1.5), 0, 1) * (ends[1] - ends[0])) * (1 - shale)
    shale = np.where(rock == "shale", 1.0, shale)
    height_m, pores_or_few = np.maximum(contact_m - tvd_m, 1e-9), np.maximum(pores, 1e-3)
    water = np.minimum(0.025 / pores_or_few + (height_m * (pores_or_few / 0.2) ** 3) ** -0.6, 1)
    water = np.where(rock == "shale", 1.0, water)
    cooling = 46.5 / (36.5 + 0.032 * tvd_m)
    rw, rsh = rw_25c * cooling, (bound_rw_25c or rw_25c) * cooling / 0.14**2
    wet = np.sqrt(shale ** (2 - shale) / rsh) + (rock != "shale") * pores / np.sqrt(rw)
    conductivity = np.where(rock == "coal", 0.02, (wet * water) ** 2) + 1 / 2000
    left = (1 - water) * (1 - flushed)
    in_pores = [
        one + left * (own - one) for one, own in zip((1.03, 1, 189), FLUIDS[fluid], strict=True)
    ]

    def blurred(values, noise, scale_m=0.2):
        return gaussian_filter1d(values, scale_m / STEP_M) + noise * wander(0.1)

    def mixed(place):
        return solid[place] * (1 - pores) + in_pores[place - 1] * pores

    static_mv = -(65 + 0.24 * (15 + 0.032 * tvd_m)) * np.log10(0.85 * 0.6 / rw_25c)
    curves = {
        "GR": blurred(solid[0] + 4 * wander(3), 2.5),
        "RHOB": blurred(mixed(1), 0.012),
        "NPHI": blurred(mixed(2), 0.01),
        "DT": blurred(mixed(3), 1.0),
        "PEF": blurred(solid[4], 0.1),
        "RT": np.exp(0.02 * wander(0.3)) / gaussian_filter1d(conductivity, 0.35 / STEP_M),
        "SP": blurred(static_mv * (1 - shale) + 0.05 * down, 0.5, 0.5),
    }
    md_m, name = tvd_m / cosine, f"M-{seed}"
    log = make_log(md_m, **{mnemonic: curves[mnemonic] for mnemonic in logs})
    well = Well(WellHeader(name, **header), log, label=name)
    if inclination:
        survey = Table.of(md_m=[0, md_m[-1]], inclination=[inclination] * 2, azimuth=[0, 0])
        well = replace(well, survey=survey)
    return Truth(well, rock, pores, water, (shale <= 0.4) & (pores >= 0.08) & (water <= 0.5))


def f1(found, truth):
    """The agreement of a flag with the true one: 1 if they are the same."""
    return 2 * np.sum((found == 1) & truth) / (np.sum(found == 1) + truth.sum())
