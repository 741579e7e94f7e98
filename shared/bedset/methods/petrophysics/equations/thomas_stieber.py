"""How the shale lies in a sand: in laminae, in its pores or as grains (Thomas and Stieber 1975)."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.methods.petrophysics.equations.shale_volume import Number

# The sand between the laminae cannot be seen once it is less of the rock than this.
LEAST_SAND = 0.05


@dataclass(frozen=True, eq=False)
class ShaleDistribution:
    """Shares of the whole rock, which add up to its shale volume."""

    laminated: Array
    dispersed: Array
    structural: Array

    @property
    def sand(self) -> Array:
        return np.maximum(1 - self.laminated, LEAST_SAND)


def shale_distribution(
    total_porosity: Array, shale: Array, *, sand_porosity: Number, shale_porosity: Number
) -> ShaleDistribution:
    """Solves ``phi = phi_sand - Vlam (phi_sand - phi_sh) - Vdisp (1 - phi_sh) + Vstr phi_sh``.

    Rock under the line of pure laminae has dispersed shale, and rock above it structural.

    >>> ends = {"sand_porosity": 0.3, "shale_porosity": 0.1}
    >>> found = shale_distribution(np.array([0.13]), np.array([0.5]), **ends)
    >>> found.laminated.round(2), found.dispersed.round(2)
    (array([0.4]), array([0.1]))
    """
    excess = total_porosity - (sand_porosity - shale * (sand_porosity - shale_porosity))
    dispersed = np.clip(-excess / (1 - sand_porosity), 0, shale)
    structural = np.clip(excess / sand_porosity, 0, shale)
    return ShaleDistribution(shale - dispersed - structural, dispersed, structural)


def sand_resistivity(resistivity: Array, found: ShaleDistribution, *, rsh: Number) -> Array:
    """That of the sand alone, from ``1/Rt = Vlam / Rsh + (1 - Vlam) / Rsand``.

    The laminae are given at most nine tenths of the conductivity, since past that the sand's own
    is lost in the error of ``rsh``.
    """
    conductivity = np.maximum(1 / resistivity - found.laminated / rsh, 0.1 / resistivity)
    return np.asarray(found.sand / conductivity)
