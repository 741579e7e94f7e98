"""Steady flow through a section, by finite differences (Bucheb 1991, section 5.2.1)."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from bedset.core.arrays import Array


@dataclass(frozen=True, eq=False)
class Flow:
    """``potential`` falls from 1 to 0. ``stream`` is the share of the flow that passes through
    earlier rows, so its contours are streamlines. Both are at the cells' centres.
    """

    potential: Array
    stream: Array
    permeability: float


def flow_along_rows(permeability: Array, width_m: float, height_m: float) -> Flow:
    """Solve ``div(k grad p) = 0`` from the first column to the last, the other sides sealed.

    Cells are ``width_m`` by ``height_m``, and neighbours are joined by their harmonic mean. The
    effective permeability is that of a uniform section that passes the same flow.

    >>> layers = np.array([[100.0, 100.0], [1.0, 1.0]])
    >>> round(flow_along_rows(layers, 5.0, 1.0).permeability, 6)
    50.5
    """
    rows, columns = permeability.shape
    resistance, aspect = 1 / permeability, height_m / width_m
    along = 2 * aspect / (resistance[:, :-1] + resistance[:, 1:])
    across = 2 / aspect / (resistance[:-1] + resistance[1:])
    inlet, outlet = np.zeros((2, rows, columns))
    inlet[:, 0], outlet[:, -1] = 2 * aspect * permeability[:, 0], 2 * aspect * permeability[:, -1]
    cell = np.arange(permeability.size).reshape(rows, columns)
    one, other = np.append(cell[:, :-1], cell[:-1]), np.append(cell[:, 1:], cell[1:])
    links = sparse.coo_array((np.append(along, across), (one, other)), shape=(cell.size,) * 2)
    links = links + links.T
    system = sparse.diags_array(links.sum(axis=1) + (inlet + outlet).ravel()) - links
    factors = splu(sparse.csc_array(system), permc_spec="MMD_AT_PLUS_A")
    potential = factors.solve(inlet.ravel()).reshape(rows, columns)
    entering, leaving = inlet[:, :1] * (1 - potential[:, :1]), outlet[:, -1:] * potential[:, -1:]
    faces = np.hstack([entering, -along * np.diff(potential, axis=1), leaving])
    through, total = (faces[:, :-1] + faces[:, 1:]) / 2, float(leaving.sum())
    stream = (np.cumsum(through, axis=0) - through / 2) / total
    return Flow(potential, stream, total * columns / (rows * aspect))
