"""The findings and the tables of the petrophysics section."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from bedset.core.tables import Table
from bedset.core.wording import counted
from bedset.study.sections import Listing
from bedset.study.stages.petrophysics.evidence_report import evidence_listings, water_finding
from bedset.study.stages.petrophysics.results import (
    ALL,
    Results,
    groups_of,
    in_words,
    of_all_facies,
)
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
    if sentence := water_finding(found):
        yield sentence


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
    if not len(found.swings):
        return f"{text}."
    drivers = " and the ".join(map(in_words, found.swings["driver"][:2]))
    return f"{text}. The largest doubts about the hydrocarbon in it are the {drivers}."


def _core_finding(found: Results) -> str:
    errors, refused, left_out = [], [], "cores"
    for name in ("porosity", "permeability"):
        fit, asked = getattr(found.calibrated, name), set(found.used(name)["choice"])
        if fit.refusal and "auto" in asked:
            refused.append(name)
        elif fit.chosen and not asked.isdisjoint(_FROM_CORE[name]):
            by_name = fit.candidates[-1 if "regression" in asked else 0]
            score, left_out = fit.blind if "auto" in asked else by_name.blind, fit.left_out
            by = f"{100 * score.rms:.1f} porosity units"
            by = by if name == "porosity" else f"a factor of {10**score.rms:.1f}"
            errors.append(f"{name} by {by}")
    sentences = []
    if errors:
        sentences.append(
            f"The logs miss the core's {' and its '.join(errors)} (RMS, in {left_out} left out of "
            f"the calibration)."
        )
    if refused:
        names = " and ".join(refused)
        sentences.append(
            f"The calibration of {names} to core has too little skill, and is not used."
        )
    return " ".join(sentences)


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
    rows = [
        [
            *(row[name] for name in ("label", "zone", *columns)),
            "yes" if row["logged_whole"] else "no",
        ]
        for row in shown
    ]
    caption = "Totals by well" + " and zone" * (len(shown) > len(of_all_facies(found.wells)))
    yield Listing(caption, ("Well", "Zone", *headings, "Logged whole"), rows)
    yield from evidence_listings(found)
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
    if types := found.calibrated.rock_types:
        yield Listing(
            "Rock types of the plugs, as in the curve ROCK_TYPE",
            ("Type", "Name", "Plugs", "Porosity (v/v)", "Permeability (mD)", "Pore size (µm)"),
            [(t.code, t.name, t.plugs, t.porosity, t.permeability_md, t.size_um) for t in types],
        )


def parameters_in_brief(record: Table) -> list[dict[str, Any]]:
    """For each key, source and choice: the range of its values, and the number of its wells."""
    keys = ("parameter", "source", "choice")
    order = list(dict.fromkeys(record["parameter"].tolist()))
    return [
        {
            **dict(zip(keys, key, strict=True)),
            "least": own["value"].min(),
            "most": own["value"].max(),
            "wells": len(set(own["well"].tolist())),
        }
        for key, own in sorted(groups_of(record, *keys), key=lambda one: order.index(one[0][0]))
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

    mark = " (the best, but not used)" if fit.refusal else " (kept)"
    rows = [
        row(one.name + mark * (one.name == fit.chosen), one.blind, _equations(one))
        for one in fit.candidates
    ]
    return Listing(
        f"Models of {name}, each scored on {fit.left_out} left out ({fit.folds} folds)",
        ("Model", f"RMS error ({unit})", "R", "Angle (degrees)", "Equation"),
        [*rows, row("chosen anew in each fold", fit.blind)],
    )


def _equations(candidate: pb.CoreCandidate) -> str:
    if len(candidate.equations) > 1:
        return f"one each for {', '.join(sorted(set(candidate.equations) - {'all'}))}"
    equation = candidate.equations["all"]
    terms = (f"{weight:+.3g} {curve}" for curve, weight in sorted(equation.coefficients.items()))
    return " ".join([f"{equation.intercept:.3g}", *terms])
