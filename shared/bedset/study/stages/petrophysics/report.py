"""The findings and the tables of the petrophysics section."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from bedset.core.arrays import Array
from bedset.core.tables import Table
from bedset.core.wording import counted
from bedset.study.sections import Listing
from bedset.study.stages.petrophysics.results import ALL, Results, of_all_facies
from bedset.v1 import petrophysics_pb2 as pb

_COLUMNS = {
    "gross_m": "Gross (m)",
    "no_data_m": "No data (m)",
    "net_reservoir_m": "Net reservoir (m)",
    "net_pay_m": "Net pay (m)",
    "net_pay_p90_m": "P90 (m)",
    "net_pay_p10_m": "P10 (m)",
    "hydrocarbon_column_m": "Hydrocarbon column (m)",
    "porosity": "Porosity (v/v)",
    "water_saturation": "Sw (v/v)",
    "permeability_md": "Permeability (mD)",
}
_MEANS = ("porosity", "water_saturation", "permeability_md")
_FROM_CORE = {"porosity": ("auto",), "permeability": ("auto", "regression", "porosity_line")}
MOST_ROWS = 400


def findings(found: Results) -> Iterator[str]:
    yield _totals_finding(found)
    if sentence := _core_finding(found):
        yield sentence
    if line := found.line:
        yield (
            f"The Pickett fit to {counted(line.samples, 'sample')} gives Rw {line.rw:.3g} ohm.m at "
            f"{line.rw_temperature_c:.0f} °C with m {line.m:.2f} (R {line.correlation:.2f})."
        )
    elif len(guesses := _guessed_rw(found)):
        yield (
            f"Rw was guessed from the logs, at about {np.median(guesses):.2g} ohm.m. "
            "Give it before relying on saturation or pay."
        )


def _totals_finding(found: Results) -> str:
    wells = of_all_facies(found.wells)
    net_m = wells[found.net][np.isfinite(wells[found.net])]
    if not net_m.any():
        return f"No rock passes the reservoir cut-offs in {counted(len(wells), 'well')}."
    is_pay = found.net == "net_pay_m"
    where = f"on average over {counted(len(net_m), 'well')}" if len(net_m) > 1 else "in the well"
    text = f"Net {'pay' if is_pay else 'reservoir'} is {net_m.mean():.1f} m {where}"
    if is_pay and "net_pay_p90_m" in wells:
        low, high = (np.nanmean(wells[f"net_pay_{case}_m"]) for case in ("p90", "p10"))
        text += f" (P90 {low:.1f} m, P10 {high:.1f} m)"
    if len(found.zones) > 1 and found.best_zones[0] != ALL:
        text += f", with most in {found.best_zones[0]}"
    if not is_pay:
        untold = np.isnan(wells["net_pay_m"]).all()
        return f"{text}. {'With no saturation, pay is unknown' if untold else 'None of it is pay'}."
    drivers = " and ".join(found.swings["driver"][:2]) if len(found.swings) else ""
    return f"{text}. The hydrocarbon column hangs most on {drivers}." if drivers else f"{text}."


def _core_finding(found: Results) -> str:
    errors = {}
    for name, unit, digits in (("porosity", "", 3), ("permeability", " decades", 2)):
        fit, asked = getattr(found.calibrated, name), set(found.used(name)["choice"])
        if fit.chosen and not asked.isdisjoint(_FROM_CORE[name]):
            by_name = fit.candidates[-1 if "regression" in asked else 0]
            score = fit.blind if "auto" in asked else by_name.blind
            errors[name] = f"{score.rms:.{digits}f}{unit} in {name} ({score.plugs:,} plugs)"
    if not errors:
        return ""
    return (
        f"On cores left out of the calibration, the RMS error is {' and '.join(errors.values())}."
    )


def _guessed_rw(found: Results) -> Array:
    rows = found.used("rw")
    return np.asarray(rows["value"][rows["source"] == "picked"])


def listings(found: Results) -> Iterator[str | Listing]:
    yield (
        "Thickness is vertical. Porosity, saturation and permeability are means over net "
        "reservoir. P90 and P10 are the low and the high case of net pay. Every total by well, "
        "zone and facies is in summary.csv, and every parameter in tables/parameters.csv."
    )
    columns = [name for name in _COLUMNS if name in found.totals]
    headings = [_COLUMNS[name] for name in columns]
    if len(of_all_facies(found.wells)) > 1:
        means = [
            (zone, len(rows), *(_mean(rows, name) for name in columns))
            for zone, rows in found.zones.items()
        ]
        yield Listing("The mean well, by zone", ("Zone", "Wells", *headings), means)
    zones = of_all_facies(found.totals)
    zones = zones.rows(np.isfinite(zones["net_reservoir_m"]))
    shown = zones if len(zones) <= MOST_ROWS else of_all_facies(found.wells)
    rows = [[row[name] for name in ("label", "zone", *columns)] for row in shown]
    yield Listing("Totals by well", ("Well", "Zone", *headings), rows)
    yield Listing(
        "Methods and parameters",
        ("Key", "Value", "Source", "Wells"),
        [
            (one["parameter"], _spelt(one), one["source"], one["wells"])
            for one in parameters_in_brief(found.parameters)
        ],
    )
    for name, unit in (("porosity", "v/v"), ("permeability", "decades")):
        if (fit := getattr(found.calibrated, name)).chosen:
            yield _models(name, unit, fit)


def parameters_in_brief(record: Table) -> list[dict[str, Any]]:
    """For each key, source and choice: the range of its values, and the number of its wells."""
    keys = ("parameter", "source", "choice")
    groups: dict[tuple[str, ...], list[int]] = {}
    for row, key in enumerate(zip(*(record[name].tolist() for name in keys), strict=True)):
        groups.setdefault(key, []).append(row)
    order = list(dict.fromkeys(key[0] for key in groups))
    return [
        {
            **dict(zip(keys, key, strict=True)),
            "least": record["value"][rows].min(),
            "most": record["value"][rows].max(),
            "wells": len(set(record["well"][rows].tolist())),
        }
        for key, rows in sorted(groups.items(), key=lambda item: order.index(item[0][0]))
    ]


def _spelt(brief: dict[str, Any]) -> str:
    ends = dict.fromkeys(f"{brief[end]:.4g}" for end in ("least", "most"))
    return str(brief["choice"]) or " to ".join(ends)


def _mean(rows: Table, name: str) -> float | None:
    """A property is weighted by the rock, or the pores, that it is a mean of."""
    weights = rows["net_reservoir_m"] if name in _MEANS else np.ones(len(rows))
    weights = weights * rows["porosity"] if name == "water_saturation" else weights
    known = np.isfinite(rows[name]) & (weights > 0)
    return float(np.average(rows[name][known], weights=weights[known])) if known.any() else None


def _models(name: str, unit: str, fit: pb.CoreFit) -> Listing:
    def row(title: str, score: pb.CoreScore, equation: str = "") -> tuple[Any, ...]:
        return title, score.rms, score.correlation, score.angle_deg, equation

    rows = [
        row(one.name + " (kept)" * (one.name == fit.chosen), one.blind, _equations(one))
        for one in fit.candidates
    ]
    return Listing(
        f"Models of {name}, each scored on cores left out ({fit.folds} folds)",
        ("Model", f"RMS error ({unit})", "R", "Angle (degrees)", "Equation"),
        [*rows, row("chosen anew in each fold", fit.blind)],
    )


def _equations(candidate: pb.CoreCandidate) -> str:
    if len(candidate.equations) > 1:
        return f"one each for {', '.join(sorted(set(candidate.equations) - {'all'}))}"
    equation = candidate.equations["all"]
    terms = (f"{weight:+.3g} {curve}" for curve, weight in sorted(equation.coefficients.items()))
    return " ".join([f"{equation.intercept:.3g}", *terms])
