"""The pictures of the petrophysics section."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from bedset.core.tables import Table
from bedset.study.run import Run
from bedset.study.sections import Picture
from bedset.study.stages.petrophysics.figures import core, crossplots, totals
from bedset.study.stages.petrophysics.results import Results, of_all_facies

ZONES_DRAWN = 3


def pictures(run: Run, found: Results) -> Iterator[Picture]:
    yield from _of_totals(run, found)
    yield from _of_core(run, found)
    yield from _of_wells(run, found)


def _of_totals(run: Run, found: Results) -> Iterator[Picture]:
    zones, is_pay = found.best_zones[:ZONES_DRAWN], found.net == "net_pay_m"
    if zones:
        lines = " Lines run from P90 to P10." * (is_pay and "net_pay_p90_m" in found.totals)
        richest = f" in the {len(zones)} richest zones" * (len(found.best_zones) > len(zones))
        across = f"well{richest}" if len(of_all_facies(found.wells)) > 1 else "zone"
        yield Picture(
            "petrophysics/totals",
            f"Net {'pay' if is_pay else 'reservoir'} by {across}.{lines}",
            partial(totals.totals_figure, found.totals, zones, found.net, run.palette),
        )
    if len(found.sensitivity):
        wells = int(np.isfinite(of_all_facies(found.wells)["net_pay_m"]).sum())
        used = {
            name: np.unique(found.used(f"cutoffs.{name}")["value"]) for name in totals.CUTOFF_LABELS
        }
        yield Picture(
            "petrophysics/cutoffs",
            "What each cut-off keeps, with the others as they are. Dashed lines are those in use.",
            partial(totals.sensitivity_figure, found.sensitivity, used, wells),
        )
    if len(found.swings):
        yield Picture(
            "petrophysics/drivers",
            "What the hydrocarbon column hangs on: each thing by itself at its low and high case.",
            partial(totals.drivers_figure, found.swings),
        )


def _of_core(run: Run, found: Results) -> Iterator[Picture]:
    plugs = found.plugs
    if not len(plugs):
        return
    if np.isfinite(plugs["porosity"] + plugs["permeability_md"]).any():
        yield Picture(
            "petrophysics/porosity-permeability",
            "The plugs' permeability against their porosity, with a line for each facies.",
            partial(core.porosity_permeability_figure, plugs, run.palette),
        )
    yield Picture(
        "petrophysics/core",
        "The calibration against the plugs. Each core was left out of the fit that estimates it.",
        partial(core.against_core_figure, plugs, run.palette),
    )


def _of_wells(run: Run, found: Results) -> Iterator[Picture]:
    """Every well has its cross-plots. The report shows those of the one with most reservoir."""
    wells = of_all_facies(found.wells)
    net_m = np.nan_to_num(wells["net_reservoir_m"])
    kinds = {
        "pickett": ("Pickett plot of {}, with lines of equal saturation in clean rock.", "rw"),
        "triangle": ("Neutron against density in {}, with its triangles.", "matrix_neutron"),
    }
    for kind, (caption, needs) in kinds.items():
        able = np.isin(wells["well"], found.used(needs)["well"])
        if kind == "triangle":
            able &= np.isin(wells["well"], found.used("matrix_density")["well"])
        example = np.argmax(np.where(able, net_m, -1))
        for place in np.flatnonzero(able):
            name = str(wells["well"][place])
            yield Picture(
                f"petrophysics/{kind}/{name.rpartition('/')[2]}",
                caption.format(wells["label"][place]),
                partial(_crossplot, run, found.parameters, kind, name),
                in_report=bool(place == example),
            )


def _crossplot(run: Run, record: Table, kind: str, name: str) -> Figure:
    log, own = run.field.read_well(name).log, record.rows(record["well"] == name)
    if kind == "pickett":
        return crossplots.pickett_figure(log, own)
    return crossplots.triangle_figure(log, own, run.palette)
