"""What the report says of the evidence: flagged logs, lithology, the water, and the guards."""

from collections.abc import Iterator

import numpy as np

from bedset.core.rock_names import Lithology
from bedset.core.tables import Table
from bedset.core.wording import counted, some
from bedset.methods.petrophysics.equations.water_resistivity import salinity_ppm
from bedset.methods.petrophysics.parameters.parameter_table import ASSUMED
from bedset.methods.petrophysics.picks.rw_of_field import UNSEEN
from bedset.methods.petrophysics.screening.input_logs import Flag
from bedset.methods.petrophysics.totals.flags_and_rocks import NAME_REFUSED
from bedset.study.sections import Listing
from bedset.study.stages.petrophysics.results import ALL, Results, groups_of

_FLAG_EFFECTS = {
    Flag.CASING: "not judged",
    Flag.MUD: "not judged",
    Flag.PICK_UP: "that log is not read",
    Flag.FLAT_OR_FILLED: "that log is not read",
    Flag.BAD_HOLE: "has results, but is left out of the totals",
}
_ASSUMPTIONS = {
    "gr_shale": "No shale is seen, so the line is 100 gAPI above the clean one.",
    "shale_density": "No shale point clear of the clean line is seen, so a usual one stands in.",
    "sand_porosity": "No log gives porosity, so it is that of normal compaction.",
}


def water_finding(found: Results) -> str:
    """Of the water where the pay is, or everywhere if there is none."""
    water = found.water_at_pay
    if not len(water):
        return ""
    rw, is_unseen = float(np.median(water["rw_25c_ohmm"])), np.isin(water["source"], UNSEEN)
    sources, counts = np.unique(water["source"], return_counts=True)
    text = (
        f"Rw was picked, at about {rw:.2g} ohm.m at 25 °C ({salinity_ppm(rw).round(-3):,.0f} ppm), "
        f"mostly from {sources[counts.argmax()]}."
    )
    if not is_unseen.any() or not len(found.pay_intervals):
        return text
    wells = list(dict.fromkeys(water["label"][is_unseen].tolist()))
    return (
        f"{text} In {some(wells, 4)} some pay has no water leg near it, so is unknown within wide "
        "bounds."
    )


def evidence_listings(found: Results) -> Iterator[Listing]:
    for listing in (_guards(found), _flags(found.flags), _lithology(found), _water(found.water)):
        if listing.rows:
            yield listing


def _guards(found: Results) -> Listing:
    rows = []
    for name in ("porosity", "permeability"):
        if refusal := getattr(found.calibrated, name).refusal:
            rows.append((f"The calibration of {name}", "", f"{refusal[0].upper()}{refusal[1:]}."))
    for key, why in _ASSUMPTIONS.items():
        used = found.used(key)
        if wells := list(dict.fromkeys(used["label"][used["source"] == ASSUMED].tolist())):
            rows.append((f"The pick of {key}", some(wells, 4), why))
    for (facies, rock, source), own in groups_of(found.lithology, "facies", "lithology", "source"):
        if source == NAME_REFUSED:
            why = f"Its logs there are mostly not of {rock}, so they decide."
            rows.append((f"The name '{facies}'", some(own["label"].tolist(), 4), why))
    return Listing("What a guard refused", ("What", "Wells", "Why"), rows)


def _flags(flags: Table) -> Listing:
    rows = []
    for flag, effect in _FLAG_EFFECTS.items():
        own = flags.rows(flags["flag"] == flag.label) if len(flags) else flags
        if len(own):
            most = own["label"][np.argmax(own["length_m"])]
            rows.append((flag.label, effect, round(own["length_m"].sum()), len(own), str(most)))
    headings = ("Flag", "Effect", "Along the hole (m)", "Wells", "Most in")
    return Listing("What was flagged, in the curve LOG_FLAG", headings, rows)


def _lithology(found: Results) -> Listing:
    rows = []
    for (facies,), own in groups_of(found.lithology, "facies"):
        lengths_m = np.array([own[f"{rock}_m"].sum() for rock in Lithology])
        shares = zip(Lithology, lengths_m / lengths_m.sum(), strict=True)
        most = sorted((one for one in shares if one[1] >= 0.01), key=lambda one: -one[1])
        by_logs = ", ".join(f"{rock} {share:.0%}" for rock, share in most[:4])
        stated = " or ".join(sorted(set(own["lithology"].tolist()) - {""})) or "as its logs say"
        sources = [
            f"{source} ({counted(len(one), 'well')})" for (source,), one in groups_of(own, "source")
        ]
        name = "all rock" if facies == ALL else facies
        rows.append((name, stated, "; ".join(sources), by_logs, round(lengths_m.sum())))
    headings = ("Facies", "Lithology", "Decided by", "What its logs say", "Along the hole (m)")
    return Listing("Facies and lithology; 'facies_lithology' overrules it", headings, rows)


def _water(water: Table) -> Listing:
    groups = sorted(groups_of(water, "zone"), key=lambda group: np.median(group[1]["tvdss_m"]))
    rows = []
    for (zone,), own in groups:
        rw, wet = own["rw_25c_ohmm"], own.rows(own["leg_is_wet"] > 0)
        sources = sorted(groups_of(own, "source"), key=lambda group: -len(group[1]))
        rows.append(
            (
                zone,
                float(np.median(rw)),
                " to ".join(dict.fromkeys(f"{end:.2g}" for end in (rw.min(), rw.max()))),
                float(salinity_ppm(np.median(rw)).round(-3)),
                round(wet["leg_m"].sum()),
                f"{len(set(wet['well'].tolist()))} of {len(set(own['well'].tolist()))}",
                "; ".join(f"{source} ({len(one)})" for (source,), one in sources[:3]),
            )
        )
    headings = (
        *("Zone", "Rw at 25 °C (ohm.m)", "Its range", "Salinity (ppm)"),
        *("Water legs (m)", "Wells with one", "Picked from (intervals)"),
    )
    return Listing("The field's water; each interval's is in tables/water.csv", headings, rows)
