"""A reservoir's pools: each area that has a contact of its own, and the rest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.errors import InsufficientData
from bedset.core.notes import Note
from bedset.core.tables import Table
from bedset.methods.volumetrics.fluids import contacts
from bedset.methods.volumetrics.fluids.contacts import Contact, Legs
from bedset.methods.volumetrics.fluids.pressures import fluid_column
from bedset.methods.volumetrics.reservoir import Reservoir
from bedset.methods.volumetrics.trap.polygons import Area, within

# Stands for the depth of a contact that there is not: above any rock.
NOWHERE_M = -1e5


@dataclass(frozen=True, eq=False)
class Pool:
    """``area`` is empty for all that no separate area takes. ``legs`` are by well."""

    area: str
    water: Contact | None
    gas: Contact | None
    is_gas: bool
    legs: dict[str, Legs]
    gradients_bar_m: dict[str, float]
    notes: Sequence[Note]

    @property
    def water_m(self) -> float:
        return self.water.tvdss_m if self.water else NOWHERE_M

    @property
    def gas_m(self) -> float:
        """The foot of the gas, which in a pool of gas is as deep as can be."""
        return -NOWHERE_M if self.is_gas else self.gas.tvdss_m if self.gas else NOWHERE_M


def separate_areas(reservoir: Reservoir) -> list[Area]:
    return [a for a in reservoir.areas if a.is_separate or a.contact_tvdss_m is not None]


def pool_at(places_m: Array, reservoir: Reservoir) -> IntArray:
    """0 for the shared pool, else the number of the first separate area that holds the place."""
    found = np.zeros(len(places_m), np.int64)
    for number, area in reversed(list(enumerate(separate_areas(reservoir), 1))):
        found[within(places_m, area.outlines_m)] = number
    return found


def find_pool(
    reservoir: Reservoir, area: Area | None, samples: Table, pressures: Table, spill_m: float
) -> Pool:
    """The user's contact, else that of the pool's own pressures, else that of its logs."""
    net, name = contacts.tested(samples), area.name if area else ""
    given_m = area.contact_tvdss_m if area else reservoir.contact_tvdss_m
    column, notes = None, []
    if len(pressures):
        try:
            column = fluid_column(pressures["tvdss_m"], pressures["pressure_bar"])
        except InsufficientData as error:
            notes += [Note(f"The pressures give no contact. {error}", place=name)] * (
                given_m is None
            )
    if given_m is not None:
        water: Contact | None = Contact("given", given_m, given_m)
    else:
        water = column.water if column else contacts.contact_from_logs(net, spill_m)
    if water and reservoir.contact_deviation_m is not None:
        water = replace(water, deviation_m=reservoir.contact_deviation_m)
    gas = column.gas if column else None
    if (gas_m := reservoir.gas_contact_tvdss_m) is not None:
        gas = Contact("given", gas_m, gas_m)
    gradients = (
        {fluid: line.bar_per_m for fluid, line in column.gradients.items()} if column else {}
    )
    is_gas = reservoir.fluid == "gas" if reservoir.fluid else list(gradients) == ["gas", "water"]
    notes += _doubts(water, net, name) if water else []
    legs = contacts.legs_by_well(net)
    return Pool(
        name, water, None if is_gas else gas, is_gas and gas_m is None, legs, gradients, notes
    )


def _doubts(contact: Contact, net: Table, area: str) -> Iterator[Note]:
    if contact.source.startswith("down-to"):
        limit = "water is seen up to" if contact.source.endswith("up-to") else "the trap spills at"
        rest = f"and {limit} {contact.deepest_m:.0f} m, so it is taken half-way"
        is_open = contact.deepest_m > contact.shallowest_m
        yield Note(
            f"No well cuts the contact. Hydrocarbon is seen down to {contact.shallowest_m:.0f} m, "
            f"{rest if is_open else 'and it is taken there, though it may be deeper'}.",
            place=area,
        )
    for label, shown in contacts.wells_against(net, contact).items():
        message = f"It has {shown}, against a contact at {contact.tvdss_m:.0f} m."
        yield Note(f"{message} If it is in another block, give that under 'areas'.", place=label)
