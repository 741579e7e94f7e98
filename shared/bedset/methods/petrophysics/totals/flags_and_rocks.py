"""How much of a well is flagged, and what rock each facies is. Lengths are along the hole."""

import numpy as np

from bedset.core.tables import Table
from bedset.methods.petrophysics.interpretation.pay import Pay
from bedset.methods.petrophysics.lithology.minerals import CODES
from bedset.methods.petrophysics.parameters.overrides import AUTO
from bedset.methods.petrophysics.screening.input_logs import Flag

GIVEN, NAME, LOGS, NAME_REFUSED = (
    "given",
    "name, borne out by logs",
    "logs",
    "logs, against its name",
)


def flag_totals(rock: Pay) -> Table:
    """A row for each kind of flag that the well has."""
    log, flags = rock.table.logs.log, rock.table.logs.flags
    found = {flag: flags == flag for flag in Flag if flag != Flag.SOUND and (flags == flag).any()}
    return Table.of(
        flag=np.array([flag.label for flag in found], dtype=str),
        length_m=[log.thickness_m[own].sum() for own in found.values()],
        top_md_m=[log.md_m[own][0] for own in found.values()],
        base_md_m=[log.md_m[own][-1] for own in found.values()],
    )


def lithology_totals(rock: Pay) -> Table:
    """A row for each facies: the lithology that it is said to be, if any, who says so, and the
    length of it that the logs alone give to each lithology.
    """
    table, zonation = rock.table, rock.table.zonation
    codes, thickness_m = table.logged_lithology.codes, zonation.well.log.thickness_m
    rows = []
    for place in np.flatnonzero(zonation.occupied.any(axis=0)).tolist():
        own = zonation.facies == place
        lengths_m = np.bincount(codes[own], thickness_m[own], len(CODES) + 1)
        if lengths_m[1:].any():
            stated, source = _stated(rock, place)
            by_logs = {f"{name}_m": lengths_m[code] for name, code in CODES.items()}
            facies = zonation.facies_names[place]
            rows.append({"facies": facies, "lithology": stated, "source": source, **by_logs})
    return Table.from_rows(rows)


def _stated(rock: Pay, place: int) -> tuple[str, str]:
    occupied = rock.table.zonation.occupied[:, place]
    choices = rock.table.setting("lithology").in_use
    given = [one for one, cells in choices if one != AUTO and cells[occupied, place].any()]
    if given:
        return " or ".join(dict.fromkeys(given)), GIVEN
    if hint := rock.table.hints.get(place):
        return hint.rock.value, NAME_REFUSED if hint.is_refused else NAME
    return "", LOGS
