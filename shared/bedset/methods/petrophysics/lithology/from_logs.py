"""The lithology of each sample, and the matrix that follows from it."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.rock_names import Lithology
from bedset.methods.petrophysics.equations import shale_volume
from bedset.methods.petrophysics.lithology import carbonates
from bedset.methods.petrophysics.lithology.coal_and_evaporites import is_anhydrite, is_coal, is_salt
from bedset.methods.petrophysics.lithology.minerals import (
    CALCITE,
    CODES,
    DOLOMITE,
    MATRICES,
    QUARTZ,
    WITHOUT_PORES,
)
from bedset.methods.petrophysics.lithology.shale_lines import ShaleLines
from bedset.methods.petrophysics.screening.input_logs import DENSITY, NEUTRON, SONIC, InputLogs

# Odds within this of even, as a logarithm, leave the matrix in doubt.
CLOSE_ODDS = 0.7


@dataclass(frozen=True, eq=False)
class LithologyLog:
    """``codes`` is each sample's rock, and ``matrix_codes`` the same with its shale set aside.

    ``dolomite`` is that mineral's share of a carbonate. ``tells_matrix`` and ``tells_shale`` are
    false where the well lacks the logs to say, so that the rock is only assumed.
    """

    lines: ShaleLines
    codes: IntArray
    matrix_codes: IntArray
    dolomite: Array
    tells_matrix: Mask
    tells_shale: Mask
    is_close: Mask

    @property
    def has_no_pores(self) -> Mask:
        return np.isin(self.codes, [CODES[rock] for rock in WITHOUT_PORES])

    def matrix(self, log: str) -> Array:
        """What "density", "neutron" or "sonic" reads in each sample's solids."""
        return _matrix(self.matrix_codes, self.dolomite, log)


def lithology_from_logs(logs: InputLogs) -> LithologyLog:
    salt, coal, anhydrite = is_salt(logs), is_coal(logs), is_anhydrite(logs)
    lines = ShaleLines(logs, ~(salt | coal | anhydrite))
    pef = carbonates.trusted_pef(logs, lines)
    odds = carbonates.carbonate_odds(logs, lines, pef, salt | anhydrite)
    dolomite = carbonates.dolomite_share(logs, lines, pef)
    found = {
        Lithology.SALT: salt,
        Lithology.COAL: coal,
        Lithology.ANHYDRITE: anhydrite,
        Lithology.SANDSTONE: odds <= 0,
        Lithology.DOLOMITE: dolomite > 0.5,
    }
    matrix_codes = np.select(
        list(found.values()), [CODES[rock] for rock in found], CODES[Lithology.LIMESTONE]
    )
    shale = _shale_volume(logs, lines, matrix_codes, dolomite)
    codes = np.where((shale > 0.5) & lines.ordinary, CODES[Lithology.SHALE], matrix_codes)
    is_logged = np.isfinite([shale, logs[DENSITY], logs[NEUTRON], logs[SONIC]]).any(axis=0)
    tells_matrix = np.isfinite(logs[DENSITY] + logs[NEUTRON]) | np.isfinite(pef) | ~lines.ordinary
    return LithologyLog(
        lines,
        np.where(is_logged, codes, 0),
        matrix_codes,
        dolomite,
        tells_matrix,
        np.isfinite(shale),
        (np.abs(odds) < CLOSE_ODDS) | ~tells_matrix,
    )


def _matrix(codes: IntArray, dolomite: Array, log: str) -> Array:
    by_code = np.array([getattr(matrix, log) for matrix in (QUARTZ, *MATRICES.values())])
    calcite = getattr(CALCITE, log)
    mixed = calcite + dolomite * (getattr(DOLOMITE, log) - calcite)
    is_carbonate = (codes == CODES[Lithology.LIMESTONE]) | (codes == CODES[Lithology.DOLOMITE])
    return np.where(is_carbonate, mixed, by_code[codes])


def _shale_volume(logs: InputLogs, lines: ShaleLines, codes: IntArray, dolomite: Array) -> Array:
    neutron = logs[NEUTRON]
    matrix = _matrix(codes, dolomite, "neutron"), _matrix(codes, dolomite, "density")
    by_separation = shale_volume.neutron_density(
        (neutron, logs[DENSITY]), matrix=matrix, fluid=(1.0, 1.0), shale=lines.shale_point
    )
    least, most = lines.limits
    combined = shale_volume.combined(lines.index, by_separation, neutron)
    is_sound = ~logs.near_bad_hole | np.isnan(lines.index)
    return np.where(is_sound, np.maximum(np.minimum(combined, most), least), lines.index)
