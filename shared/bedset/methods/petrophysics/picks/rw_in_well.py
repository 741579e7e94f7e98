"""A well's picked Rw at formation temperature: from the field's water, or from its own SP."""

from collections.abc import Callable, Sequence

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.errors import InsufficientData
from bedset.methods.petrophysics.equations.spontaneous_potential import rw_from_sp
from bedset.methods.petrophysics.equations.water_resistivity import STANDARD_C, at_temperature
from bedset.methods.petrophysics.interpretation.pay import Pay
from bedset.methods.petrophysics.parameters.overrides import Method
from bedset.methods.petrophysics.picks.rw_of_field import Water
from bedset.methods.petrophysics.screening.input_logs import SP


def picked_rw(rock: Pay, waters: Callable[[], Sequence[Water]]) -> Array:
    def by(source: Method) -> Array:
        if source == "sp":
            if np.isnan(by_sp := rw_by_sp(rock)).all():
                message = "Rw from SP needs an SP that deflects, and 'rmf', which the header lacks."
                raise InsufficientData(message, "rmf")
            return by_sp
        own = waters()
        rw = np.array([*(water.rw for water in own), np.nan])[water_rows(rock, own)]
        return at_temperature(rw, measured_c=STANDARD_C, formation_c=rock.temperature_c)

    return rock.parameters.by_method("rw_source", by)


def water_rows(rock: Pay, waters: Sequence[Water]) -> IntArray:
    """For each sample, the place of its water."""
    tops_m = [water.top_md_m for water in waters[1:]]
    return np.searchsorted(tops_m, rock.table.logs.log.md_m, side="right").astype(np.int64)


def rw_by_sp(rock: Pay) -> Array:
    """From the static SP between the clean and shale lines; missing without SP or Rmf."""
    parameters, temperature_c = rock.parameters, rock.temperature_c
    if not rock.has(SP) or parameters.is_default("rmf").all():
        return np.full(len(rock.table.logs.log), np.nan)
    measured_c = parameters.given_or("rmf_temperature_c", lambda: temperature_c)
    rmf = at_temperature(parameters["rmf"], measured_c=measured_c, formation_c=temperature_c)
    static_mv = parameters["sp_clean"] - parameters["sp_shale"]
    rw = rw_from_sp(static_mv, rmf=rmf, temperature_c=temperature_c)
    return np.broadcast_to(rw, len(rock.table.logs.log))
