"""The pictures of the petrophysics section."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from bedset.core.tables import Table
from bedset.methods.petrophysics.parameters.zonation import UNZONED
from bedset.study.plots.logs import log_figure
from bedset.study.run import Run
from bedset.study.sections import Picture
from bedset.study.stages.petrophysics.figures import core, crossplots, totals, water
from bedset.study.stages.petrophysics.results import ALL, Results, groups_of, of_all_facies

ZONES_DRAWN = 3
MOST_PAY_PLOTS = 12
LEAST_PLOT_M, MARGIN_M = 50.0, 8.0


def pictures(run: Run, found: Results) -> Iterator[Picture]:
    yield from _of_totals(run, found)
    if len(found.water):
        yield Picture(
            "petrophysics/water",
            "The evidence for Rw in each interval of each well, and what was picked.",
            partial(water.water_figure, found.water),
        )
    yield from _of_core(run, found)
    yield from _of_wells(run, found)


def pay_plots(run: Run, found: Results) -> Iterator[str | Picture]:
    """Every interval of pay can be plotted. The report shows those with most."""
    wells = found.richest_intervals
    if not wells:
        return
    thickest = np.sort(np.concatenate([own["net_pay_m"] for own in wells]))[-MOST_PAY_PLOTS:]
    plots: list[Picture] = []
    for intervals in wells:
        for rank, pay in enumerate(intervals):
            top_m, base_m = pay["top_md_m"], pay["base_md_m"]
            shown = sum(plot.in_report for plot in plots)
            zone = f" ({pay['zone']})" * (pay["zone"] not in (ALL, UNZONED))
            plots.append(
                Picture(
                    f"petrophysics/pay/{pay['well'].rpartition('/')[2]}-{rank + 1}",
                    f"{pay['label']}: {pay['net_pay_m']:.1f} m of pay between {top_m:.0f} and "
                    f"{base_m:.0f} m measured depth{zone}.",
                    partial(_pay_plot, run, pay["well"], top_m, base_m),
                    in_report=pay["net_pay_m"] >= thickest[0] and shown < MOST_PAY_PLOTS,
                )
            )
    if unseen := [plot for plot in plots if not plot.in_report]:
        yield (
            f"Here are the richest {len(plots) - len(unseen)} of the {len(plots)} intervals with a "
            "metre of pay or more, wells with most pay first. All are in tables/pay-intervals.csv, "
            f"and bedset plot draws any by a name such as {unseen[0].name}."
        )
    yield from plots


def _pay_plot(run: Run, name: str, top_m: float, base_m: float) -> Figure:
    margin_m = max(MARGIN_M, (LEAST_PLOT_M - (base_m - top_m)) / 2)
    return log_figure(run.field.read_well(name), run.palette, (top_m - margin_m, base_m + margin_m))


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
    if "rock_type" in plugs:
        yield Picture(
            "petrophysics/rock-types",
            "The plugs by rock type.",
            partial(
                core.rock_types_figure, plugs, [one.name for one in found.calibrated.rock_types]
            ),
        )
    left_out = (found.calibrated.porosity.left_out or found.calibrated.permeability.left_out)[:-1]
    yield Picture(
        "petrophysics/core",
        f"The calibration against the plugs. Each {left_out} was left out of its own estimate.",
        partial(core.against_core_figure, plugs, run.palette),
    )


def _of_wells(run: Run, found: Results) -> Iterator[Picture]:
    """Every well has its cross-plots. The report shows those of the one with most reservoir."""
    wells = of_all_facies(found.wells)
    net_m = np.nan_to_num(wells["net_reservoir_m"])
    records = {name: own for (name,), own in groups_of(found.parameters, "well")}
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
                partial(_crossplot, run, records[name], kind, name),
                in_report=bool(place == example),
            )


def _crossplot(run: Run, record: Table, kind: str, name: str) -> Figure:
    well = run.field.read_well(name)
    if kind == "pickett":
        return crossplots.pickett_figure(well, record)
    return crossplots.triangle_figure(well, record, run.palette)
