"""A reservoir as the wells and surfaces show it: its pools, its rock and its saturation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.caching import cached_property
from bedset.core.errors import InsufficientData
from bedset.core.notes import Note, Severity
from bedset.core.tables import Table
from bedset.methods.mapping.depth.layers import Layer
from bedset.methods.mapping.wells.zones import ALL
from bedset.methods.volumetrics.fluids import saturation_height as heights
from bedset.methods.volumetrics.fluids.pools import Pool, find_pool, pool_at, separate_areas
from bedset.methods.volumetrics.fluids.saturation_height import HeightFunction, SaturationModel
from bedset.methods.volumetrics.reservoir import Reservoir
from bedset.methods.volumetrics.rock.properties import ZoneRock, given_rock, zone_rock
from bedset.methods.volumetrics.rock.samples import UNKNOWN
from bedset.methods.volumetrics.trap.mesh import Mesh, whole_mesh
from bedset.methods.volumetrics.trap.spill import Spill, closure, spill_of

WHOLE_CELLS, CELLS = 120, 200
# Rock this many deviations below the contact is not simulated.
_HOPELESS = 3.5
_LEAST_TOLD = 0.05


@dataclass(frozen=True, eq=False)
class ReservoirModel:
    """``surfaces`` run from its top to its base. ``samples`` are those of ``reservoir_samples``,
    and ``pressures`` have ``x_m``, ``y_m``, ``tvdss_m`` and ``pressure_bar``.
    """

    reservoir: Reservoir
    surfaces: Sequence[Layer]
    samples: Table
    pressures: Table

    @cached_property
    def pools(self) -> list[Pool]:
        found = []
        for number, area in enumerate([None, *separate_areas(self.reservoir)]):
            samples, pressures = (self._in_pool(t, number) for t in (self.samples, self.pressures))
            spill = self.spills[number]
            spill_m = spill.tvdss_m if spill else -np.inf
            found.append(find_pool(self.reservoir, area, samples, pressures, spill_m))
        if not any(pool.water for pool in found):
            is_tested = len(self.samples) and np.isfinite(self.samples["water_saturation"]).any()
            cause = "shows hydrocarbon" if is_tested else "has a saturation"
            message = f"No well {cause} in it, so it has no contact. Give contact_tvdss_m."
            raise InsufficientData(message, "contact_tvdss_m")
        return found

    @cached_property
    def spills(self) -> list[Spill | None]:
        """Each pool's, from its shallowest well or else from its crest."""
        whole, found = self._whole, []
        top_m = whole.spread(whole.places.depth(self.surfaces[0]))
        pool = whole.spread(pool_at(whole.places.places_m, self.reservoir).astype(float))
        for number in range(len(separate_areas(self.reservoir)) + 1):
            nodes = [node for node in whole.nodes_at(self._wells_m) if pool[node] == number]
            nodes = nodes or [(row, column) for row, column in np.argwhere(pool == number).tolist()]
            found.append(spill_of(top_m, min(nodes, key=top_m.__getitem__)) if nodes else None)
        return found

    @cached_property
    def mesh(self) -> Mesh:
        """Over all the rock that may lie above a contact."""
        whole, reservoir = self._whole, self.reservoir
        return whole.around(self.is_hopeful(whole), CELLS, reservoir.boundary, reservoir.cell_m)

    def is_hopeful(self, mesh: Mesh) -> Mask:
        contacts = [pool.water for pool in self.pools if pool.water]
        deepest_m = max(one.deepest_m + _HOPELESS * one.deviation_m for one in contacts)
        top_m, variance = (
            mesh.places.depth(self.surfaces[0]),
            mesh.places.variance(self.surfaces[0]),
        )
        return np.asarray(top_m - _HOPELESS * np.sqrt(variance) < deepest_m)

    @cached_property
    def zone_samples(self) -> list[Table]:
        """Each zone's samples that are known to be net or not."""
        samples, zones = self.samples, range(len(self.surfaces) - 1)
        if not len(samples):
            return [samples for _ in zones]
        samples = samples.rows(np.isfinite(samples["net"]) & (samples["share"] > 0))
        return [samples.rows(samples["level"] // 1 == zone) for zone in zones]

    @cached_property
    def rocks(self) -> list[ZoneRock]:
        """A zone that no well has logged has no net rock, unless none has been logged at all."""
        given = self.reservoir.net_to_gross, self.reservoir.porosity
        is_logged = any(map(len, self.zone_samples))
        unlogged = (
            given_rock(UNKNOWN, 0, 0) if is_logged and given[1] is None else given_rock(ALL, *given)
        )
        length_m = self.surfaces[0].length_m
        return [
            zone_rock(own, length_m, *given) if len(own) else unlogged for own in self.zone_samples
        ]

    @cached_property
    def above_contact(self) -> Table:
        """The net samples with a saturation above their pool's contact, with ``height_m``."""
        if not len(self.samples):
            return self.samples
        net = self.samples.rows(
            (self.samples["net"] == 1) & np.isfinite(self.samples["water_saturation"])
        )
        net = net.with_columns(height_m=self.contacts_at(_places(net))[0] - net["tvdss_m"])
        return net.rows((net["height_m"] > 0) & (net["thickness_m"] > 0))

    @cached_property
    def saturations(self) -> list[SaturationModel]:
        """The one that is used, and then its rivals; none if saturation is not known."""
        if (given := self.reservoir.water_saturation) is not None:
            return [SaturationModel("given", {ALL: HeightFunction(heights.MEAN, given)})]
        if len(self.above_contact) < heights.FEWEST_SAMPLES:
            return []
        net = self.samples.rows(self.samples["net"] == 1)
        forms = [
            heights.BULK_WATER,
            *[heights.LEVERETT] * bool(np.isfinite(net["permeability_md"]).all()),
        ]
        if (asked := self.reservoir.saturation_height) == heights.LEVERETT and asked not in forms:
            message = "Leverett's function needs a permeability in all net rock."
            raise InsufficientData(message, "saturation_height")
        fits = [heights.fit_saturation(self.above_contact, form) for form in (*forms, heights.MEAN)]
        # The wells' mean ignores the thin edges of a trap, so it is used only if asked for.
        return sorted(
            fits, key=lambda one: (one.form != asked, one.form == heights.MEAN, one.blind_rms)
        )

    def contacts_at(self, places_m: Array) -> Array:
        """The depths of the water's contact, and of the foot of the gas."""
        depths_m = np.array([(pool.water_m, pool.gas_m) for pool in self.pools])
        return np.asarray(depths_m[pool_at(places_m, self.reservoir)].T)

    def notes(self) -> Iterator[Note]:
        for pool, spill in zip(self.pools, self.spills, strict=True):
            yield from pool.notes
            if not pool.water and spill:
                message = "With no hydrocarbon in a well there and no contact, it counts as 0."
                yield Note(message, place=pool.area or "outside the areas")
            elif spill and pool.water_m > spill.tvdss_m + 1:
                # A polygon says that something other than dip seals the trap.
                severity = (
                    Severity.INFO if pool.area or self.reservoir.boundary else Severity.WARNING
                )
                yield Note(_leak(spill, pool.water_m), severity, pool.area)
        yield from self._unknowns()
        if (share := self._undrilled_share()) > _LEAST_TOLD:
            message = (
                f"{share:.0%} of the area above the contact is in closures that no well has drilled"
            )
            yield Note(f"{message}. It is counted; to leave it out, give a boundary.")

    def _unknowns(self) -> Iterator[Note]:
        crest_m = self.mesh.places.depth(self.surfaces[0]).min()
        if crest_m >= max(pool.water_m for pool in self.pools):
            yield Note(f"The crest, at {crest_m:.0f} m below sea level, is not above the contact.")
        elif np.isnan(self.rocks[0].pore).any():
            yield Note("No well has a porosity in it. Evaluate the wells, or give 'porosity'.")
        elif not self.saturations:
            yield Note("No well has a saturation above the contact. Give 'water_saturation'.")
        for top, rock, own in zip(self.surfaces, self.rocks, self.zone_samples, strict=False):
            if not len(own) and rock.facies == (UNKNOWN,) and self._holds_rock(top):
                yield Note(f"No well has logged {top.name}, so none of it counts as net.")
        if not self.surfaces[0].footprint:
            yield Note("No horizon guides it, so its shape beyond the wells is a guess.")
        if not len(self.surfaces[0].picks):
            yield Note("Its top is tied to no well, so the range has no doubt of depth in it.")

    def _holds_rock(self, top: Layer) -> bool:
        base, places = self.surfaces[self.surfaces.index(top) + 1], self._whole.places
        return bool(np.mean(places.depth(base) - places.depth(top)) > 0.5)

    def _undrilled_share(self) -> float:
        mesh = self.mesh
        height_m = self.contacts_at(mesh.places.places_m)[0] - mesh.places.depth(self.surfaces[0])
        is_above, nodes = mesh.spread(height_m) > 0, mesh.nodes_at(self._wells_m)
        return (
            1 - closure(is_above, *nodes).sum() / is_above.sum() if nodes and is_above.any() else 0
        )

    @cached_property
    def _whole(self) -> Mesh:
        return whole_mesh(self.surfaces, WHOLE_CELLS)

    @property
    def _wells_m(self) -> Array:
        top = self.surfaces[0]
        return (
            top.places_m if len(top.picks) or not len(self.samples) else _places(self.samples)[::20]
        )

    def _in_pool(self, table: Table, number: int) -> Table:
        return (
            table.rows(pool_at(_places(table), self.reservoir) == number) if len(table) else table
        )


def _places(table: Table) -> Array:
    return np.column_stack([table["x_m"], table["y_m"]])


def _leak(spill: Spill, contact_m: float) -> str:
    above = f"at {spill.tvdss_m:.0f} m, above the contact at {contact_m:.0f} m"
    if spill.is_saddle:
        return (
            f"The trap spills {above}. Either something else seals it, or the contact or the map "
            "is wrong. All mapped rock above the contact is counted; to limit it, give a boundary."
        )
    return f"The map ends {above}, so the volume is of the mapped part alone."
