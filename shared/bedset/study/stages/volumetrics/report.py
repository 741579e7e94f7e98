"""What the report says of a reservoir's volumes."""

from collections.abc import Iterator

import numpy as np

from bedset.client import Field
from bedset.study.sections import Listing
from bedset.v1.volumetrics_pb2 import FluidContact, ReservoirVolumes, SaturationFit
from bedset.wire.reading import to_data

# Each column, what it is called, and the unit that it is shown in with that unit's size.
_FLUIDS = (
    ("oil", "oil_sm3", "million Sm³", "oil_stb", 1e6),
    ("gas", "gas_sm3", "billion Sm³", "gas_scf", 1e9),
)
_VOLUMES = (
    ("bulk_m3", "Bulk rock", "million m³", 1e6),
    ("net_m3", "Net rock", "million m³", 1e6),
    ("pore_m3", "Pores", "million m³", 1e6),
    ("hydrocarbon_m3", "Hydrocarbon pore volume", "million m³", 1e6),
    ("oil_sm3", "Oil in place", "million Sm³", 1e6),
    ("oil_stb", "Oil in place", "million stb", 1e6),
    ("gas_sm3", "Gas in place", "billion Sm³", 1e9),
    ("gas_scf", "Gas in place", "billion scf", 1e9),
)
_SOURCES = {
    "given": "as given",
    "pressures": "from formation pressures",
    "logs": "from the logs",
    "down-to and up-to": "half-way from the deepest hydrocarbon to the shallowest water",
    "down-to and spill": "half-way from the deepest hydrocarbon to the spill point",
}
FORMS = {
    "bulk_water": "Bulk volume of water as a power of height",
    "leverett": "Leverett's J",
    "mean": "The wells' mean",
}


def findings(field: Field, found: ReservoirVolumes) -> list[str]:
    volumes, name = found.volumes, found.reservoir.name
    rock = f"{_amount(found, 'bulk_m3', 'million m³')} of rock"
    in_place = [
        f"{_amount(found, field_unit, unit.replace('Sm³', field_unit[-3:]), size)} of {fluid}, or "
        f"{figures(volumes[metric] / size)} {unit}"
        for fluid, metric, unit, field_unit, size in _FLUIDS
        if volumes.get(metric)
    ]
    first = f"{name} has {rock} above its contact."
    if "hydrocarbon_m3" in volumes:
        held = _amount(found, "hydrocarbon_m3", "million m³")
        lead = f"{name} holds {', and '.join(in_place)}. That is" if in_place else f"{name} holds"
        first = f"{lead} {held} of hydrocarbon at reservoir conditions, in {rock}."
    return [first, " ".join([*map(_contact, found.contacts[:3]), *_main_driver(field, found)])]


def figures(value: float) -> str:
    """Three significant figures, with no exponent.

    >>> figures(1234.5), figures(0.012345)
    ('1,230', '0.0123')
    """
    return f"{float(f'{value:.3g}'):,.10g}"


def volumes_listing(found: ReservoirVolumes) -> Listing:
    volumes, reservoir = found.volumes, found.reservoir
    return Listing(
        f"{reservoir.name}: from {reservoir.top} to {reservoir.base}, above the contact. P90 is "
        "exceeded nine times in ten.",
        ("Volume", "Unit", "Best estimate", "P90", "P50", "P10"),
        [
            (title, unit, *(volumes.get(key, np.nan) / size for key in _cases(column)))
            for column, title, unit, size in _VOLUMES
            if volumes.get(column) or column == "bulk_m3"
        ],
    )


def listings(field: Field, found: ReservoirVolumes) -> Iterator[Listing]:
    name, parts = found.reservoir.name, field.read_table(found.parts)
    if len(found.surfaces) == 2:
        parts = parts.rows(parts["zone"] == "all")
    if len(parts) > 1:
        yield Listing(
            f"{name}: by area, zone and facies, in million m³",
            ("Area", "Zone", "Facies", *(title for _, title, _, _ in _VOLUMES[:4])),
            [
                (row["area"], row["zone"], row["facies"], *(row[v[0]] / 1e6 for v in _VOLUMES[:4]))
                for row in parts
            ],
        )
    wells = field.read_table(found.wells)
    legs = ("hydrocarbon_down_to_m", "water_up_to_m")
    if len(wells) and np.isfinite([wells[leg] for leg in legs]).any():
        yield Listing(
            f"{name}: the fluids in each well, in metres below sea level",
            ("Well", "Top", "Hydrocarbon down to", "Water up to"),
            [(row["label"], row["top_tvdss_m"], *(row[leg] for leg in legs)) for row in wells],
        )
    if found.saturations:
        yield Listing(
            f"{name}: saturation against height. The first is used.",
            ("Function", "Error of saturation in wells left out"),
            [(form_of(fit), fit.blind_rms or None) for fit in found.saturations],
        )


def form_of(fit: SaturationFit) -> str:
    return FORMS[to_data(fit)["form"]]


def _cases(column: str) -> list[str]:
    return [column.replace("_", case, 1) for case in ("_", "_p90_", "_p50_", "_p10_")]


def _amount(found: ReservoirVolumes, column: str, unit: str, size: float = 1e6) -> str:
    best, low, _, high = (found.volumes.get(key, np.nan) / size for key in _cases(column))
    ranged = f" (P90 {figures(low)}, P10 {figures(high)})" if high > low else ""
    return f"{figures(best)} {unit}{ranged}"


def _contact(contact: FluidContact) -> str:
    where = f" in {contact.area}" if contact.area else ""
    gas = f", with gas down to {contact.gas_tvdss_m:.0f} m" * contact.HasField("gas_tvdss_m")
    is_least = contact.source.endswith("spill") and contact.tvdss_m == contact.shallowest_tvdss_m
    source = "the deepest hydrocarbon seen" if is_least else _SOURCES[contact.source]
    return f"The contact{where} is at {contact.tvdss_m:.0f} m, {source}{gas}."


def _main_driver(field: Field, found: ReservoirVolumes) -> Iterator[str]:
    drivers = field.read_table(found.drivers)
    quantity = "hydrocarbon" if "hydrocarbon_m3" in found.volumes else "bulk"
    if len(drivers):
        spans = drivers[f"{quantity}_p10_m3"] - drivers[f"{quantity}_p90_m3"]
        if spans.max() > 0:
            yield f"The largest doubt is in the {drivers['driver'][np.argmax(spans)]}."
