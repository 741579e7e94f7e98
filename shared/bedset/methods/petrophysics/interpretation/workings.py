"""What an evaluation read and picked on the way to its results, for cross-plots."""

import numpy as np

from bedset.core.tables import Table
from bedset.methods.facies.features.crossplots import k_parameter, l_parameter
from bedset.methods.petrophysics.interpretation.pay import Pay
from bedset.methods.petrophysics.screening.input_logs import DENSITY, NEUTRON, SONIC

_LINES = ("gr_clean", "gr_shale", "sp_clean", "sp_shale")


def workings(rock: Pay) -> Table:
    """A row a sample. A column with no value is left out."""
    logs = rock.table.logs
    columns = {
        "neutron": logs[NEUTRON],
        "bulk_density": logs[DENSITY],
        "resistivity": rock.resistivity,
        "porosity": rock.porosity,
        **{line: rock.parameters[line] for line in _LINES if rock.table.has_read(line)},
        "l": l_parameter(logs[DENSITY], logs[SONIC]),
        "k": k_parameter(logs[NEUTRON], logs[SONIC]),
    }
    shaped = {name: np.broadcast_to(values, len(logs.log)) for name, values in columns.items()}
    return Table({name: values for name, values in shaped.items() if np.isfinite(values).any()})
