"""A facies' name as a hint of its lithology, taken only if its logs bear it out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bedset.core.arrays import IntArray, Mask
from bedset.core.rock_names import Lithology, lithology_named
from bedset.methods.petrophysics.lithology.from_logs import LithologyLog
from bedset.methods.petrophysics.lithology.minerals import CODES, MATRICES, WITHOUT_PORES
from bedset.methods.petrophysics.screening.input_logs import DENSITY

_DENSITY_REACH = 0.35  # g/cm3 from the pure rock's, in one that only its name tells


@dataclass(frozen=True)
class Hint:
    """The rock that a facies' name states, and whether the logs contradict it."""

    rock: Lithology
    is_refused: bool


def hints_of(found: LithologyLog, facies: IntArray, names: Sequence[str]) -> dict[int, Hint]:
    """By each facies' place in ``names``. A name is refused if most of its logs say otherwise."""
    hints = {}
    for place, name in enumerate(names):
        if (rock := lithology_named(name)) and (own := facies == place).any():
            hints[place] = Hint(rock, _is_contradicted(found, rock, own))
    return hints


def with_hints(found: LithologyLog, facies: IntArray, hints: dict[int, Hint]) -> LithologyLog:
    """A name that is borne out sets its facies' matrix. It makes shale only where no log can tell,
    and never makes a reservoir of coal or an evaporite.
    """
    codes, matrix_codes = found.codes.copy(), found.matrix_codes.copy()
    dolomite = found.dolomite.copy()
    for place, hint in hints.items():
        own = (facies == place) & ~found.has_no_pores & (not hint.is_refused)
        matrix_codes[own] = CODES[hint.rock]
        if hint.rock == Lithology.SHALE:
            codes[own & ~found.tells_shale] = CODES[hint.rock]
        elif hint.rock in WITHOUT_PORES:
            codes[own] = CODES[hint.rock]
        else:
            codes[own & (codes != CODES[Lithology.SHALE])] = CODES[hint.rock]
            dolomite[own] = hint.rock == Lithology.DOLOMITE
    return replace(found, codes=codes, matrix_codes=matrix_codes, dolomite=dolomite)


def _is_contradicted(found: LithologyLog, rock: Lithology, own: Mask) -> bool:
    if rock == Lithology.SHALE:
        agrees = found.codes[own & found.tells_shale] == CODES[rock]
    elif rock in WITHOUT_PORES and not (own & found.tells_matrix).any():
        density = found.lines.logs[DENSITY][own]
        agrees = np.abs(density[np.isfinite(density)] - MATRICES[rock].density) < _DENSITY_REACH
    else:
        judged = own & found.tells_matrix
        # A close call between quartz and carbonate is no evidence against either.
        is_open = found.is_close & (rock not in WITHOUT_PORES)
        agrees = ((found.matrix_codes == CODES[rock]) | is_open)[judged]
    return bool(len(agrees) and agrees.mean() < 0.5)
