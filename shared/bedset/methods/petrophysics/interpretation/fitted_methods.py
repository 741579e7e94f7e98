"""The methods that look at a whole well at once, each worked out once and then looked up."""

import numpy as np

from bedset.core.arrays import Array, IntArray, nearest
from bedset.core.errors import InvalidInput
from bedset.core.families import Family
from bedset.core.notes import Note, Severity
from bedset.methods.petrophysics.interpretation import mineral_solver
from bedset.methods.petrophysics.interpretation.quick_look import agreement, quick_look
from bedset.methods.petrophysics.parameters.core_plugs import plug_depths
from bedset.methods.petrophysics.parameters.overrides import Minerals, QuickLook
from bedset.methods.petrophysics.parameters.parameter_table import ParameterTable
from bedset.methods.petrophysics.parameters.sample_parameters import SampleParameters

_USUAL_LOGS = {
    "porosity": (Family.BULK_DENSITY, Family.NEUTRON, Family.SONIC),
    "shale_volume": (Family.GAMMA_RAY, Family.BULK_DENSITY, Family.NEUTRON, Family.SONIC),
}


class FittedMethods:
    def __init__(self, table: ParameterTable) -> None:
        self._table = table
        self._volumes: dict[str, mineral_solver.Volumes] = {}
        self._quick_looks: dict[tuple[str, QuickLook], Array] = {}

    @property
    def has_quick_look(self) -> bool:
        return bool(self._quick_looks)

    def volumes(self, model: Minerals) -> mineral_solver.Volumes:
        if repr(model) not in self._volumes:
            self._volumes[repr(model)] = mineral_solver.solve(model, self._table.logs)
        return self._volumes[repr(model)]

    def quick_look(
        self, step: str, method: QuickLook, samples: SampleParameters, usual: Array
    ) -> Array:
        """``usual`` is the step's default estimate, which stands in if no value is known."""
        if (step, method) not in self._quick_looks:
            self._quick_looks[step, method] = self._fit(step, method, usual)
        estimates = self._quick_looks[step, method]
        return np.asarray(estimates[samples.facies, np.arange(estimates.shape[1])[samples.rows]])

    def _fit(self, step: str, method: QuickLook, usual: Array) -> Array:
        zonation, inputs = self._table.zonation, self._table.logs
        curves = method.curves or [log for log in _USUAL_LOGS[step] if log in inputs]
        logs = np.column_stack([inputs[curve] for curve in curves or _USUAL_LOGS[step]])
        source, rows, known = self._known(step, method, usual)
        estimates = quick_look(logs, zonation.facies, zonation.shape[1], rows, known)
        fit = agreement(estimates[zonation.facies[rows], rows], known)
        message = (
            f"The principal-component {step.replace('_', ' ')} is fitted to {fit.count} {source}: "
            f"R {fit.correlation:.2f}, at {fit.angle_deg:.1f} degrees (45 is ideal)."
        )
        self._table.notes.append(Note(message, Severity.INFO))
        return estimates

    def _known(self, step: str, method: QuickLook, usual: Array) -> tuple[str, IntArray, Array]:
        well = self._table.zonation.well
        log, top_m, base_m = well.log, *well.log.cells_m
        if method.points:
            md_m, values = np.array(method.points).T
            rows = nearest(log.md_m, md_m)
            for outside in md_m[(md_m < top_m[rows]) | (md_m > base_m[rows])]:
                raise InvalidInput(f"The log has no sample at the point {outside:g} m.", "points")
            return "points", rows, values
        md_m, values = plug_depths(well.core), well.core.column_or_nan(step)
        rows = nearest(log.md_m, md_m)
        usable = np.isfinite(values) & (md_m >= top_m[rows]) & (md_m <= base_m[rows])
        usable &= ~self._table.logs.bad_hole[rows]
        if usable.sum() >= 2:
            return "plugs", rows[usable], values[usable]
        rows = np.flatnonzero(~self._table.logs.bad_hole & np.isfinite(usual))
        return "samples of the default estimate", rows, usual[rows]
