"""What the petrophysics stage has read back, and the views of it that the report shares."""

from dataclasses import dataclass

import numpy as np

from bedset.core.caching import cached_property
from bedset.core.tables import Table
from bedset.v1 import petrophysics_pb2 as pb

ALL = "all"
_DRIVERS = {
    "rw": "water's resistivity",
    "a": "tortuosity factor",
    "m": "cementation exponent",
    "n": "saturation exponent",
    "gr_clean": "gamma ray of clean rock",
    "gr_shale": "gamma ray of shale",
}


def of_all_facies(totals: Table) -> Table:
    return totals.rows(totals["facies"] == ALL)


def groups_of(table: Table, *columns: str) -> list[tuple[tuple[str, ...], Table]]:
    """The rows that share each set of values in some columns, in order of first appearance."""
    if not len(table):
        return []
    places: dict[tuple[str, ...], list[int]] = {}
    for place, key in enumerate(zip(*(table[name].tolist() for name in columns), strict=True)):
        places.setdefault(key, []).append(place)
    return [(key, table.rows(np.array(own))) for key, own in places.items()]


@dataclass(frozen=True, eq=False)
class Results:
    totals: Table
    wells: Table
    parameters: Table
    sensitivity: Table
    drivers: Table
    lithology: Table
    flags: Table
    water: Table
    pay_intervals: Table
    plugs: Table
    calibrated: pb.CalibrateToCoreResponse
    line: pb.FitPickettResponse | None

    @cached_property
    def finest(self) -> Table:
        """The totals by facies; a zone's own row stays only where it has no others."""
        totals = self.totals
        is_sum = totals["facies"] == ALL
        # A zone's row comes straight after those of its facies.
        return totals.rows(~is_sum | np.append(True, is_sum[:-1]))

    @cached_property
    def net(self) -> str:
        """The column that the report leads with: pay, or reservoir in a field that shows none."""
        return "net_pay_m" if np.nansum(self.totals["net_pay_m"]) else "net_reservoir_m"

    @cached_property
    def zones(self) -> dict[str, Table]:
        """Each zone's rows in the wells that logged it, from the shallowest zone down."""
        rows = of_all_facies(self.totals)
        rows = rows.rows(np.isfinite(rows["net_reservoir_m"]))
        zones = {name: rows.rows(rows["zone"] == name) for name in np.unique(rows["zone"]).tolist()}
        return dict(sorted(zones.items(), key=lambda item: np.median(item[1]["top_tvdss_m"])))

    @cached_property
    def best_zones(self) -> list[str]:
        """The zones that have any net thickness, the richest first."""
        sums = {name: np.nansum(rows[self.net]) for name, rows in self.zones.items()}
        return sorted((name for name in sums if sums[name]), key=lambda name: -sums[name])

    @cached_property
    def swings(self) -> Table:
        """Each driver's change to the mean well's hydrocarbon column, the greatest first."""
        if not len(self.drivers):
            return self.drivers
        wells, drivers = of_all_facies(self.wells), self.drivers
        base = dict(zip(wells["well"], np.nan_to_num(wells["hydrocarbon_column_m"]), strict=True))
        own = np.array([base[well] for well in drivers["well"]])
        names, places = np.unique(drivers["driver"], return_inverse=True)
        low, high = (
            np.bincount(places, drivers[f"hydrocarbon_column_{end}_m"] - own)
            / len(np.unique(drivers["well"]))
            for end in ("low", "high")
        )
        swing = np.abs(high - low)
        order = np.argsort(-swing)[: np.count_nonzero(swing > 1e-9)]
        return Table.of(driver=names, low_m=low, high_m=high).rows(order)

    @cached_property
    def richest_intervals(self) -> list[Table]:
        """Each well's intervals of a metre of pay or more: the richest well, and in it the richest
        interval, first.
        """
        wells = [own for _, own in groups_of(self.pay_intervals, "well")]
        wells.sort(key=lambda own: -own["net_pay_m"].sum())
        wells = [own.rows(np.argsort(-own["net_pay_m"], kind="stable")) for own in wells]
        return [own.rows(own["net_pay_m"] >= 1) for own in wells if own["net_pay_m"][0] >= 1]

    @cached_property
    def water_at_pay(self) -> Table:
        """The rows of the water table that those intervals lie in; all, if there are none."""
        water = self.water
        if not len(water) or not self.richest_intervals:
            return water
        holds_pay = np.zeros(len(water), dtype=bool)
        for pay in (row for own in self.richest_intervals for row in own):
            overlaps = (water["top_md_m"] < pay["base_md_m"]) & (
                water["base_md_m"] > pay["top_md_m"]
            )
            holds_pay |= overlaps & (water["well"] == pay["well"])
        return water.rows(holds_pay)

    def used(self, name: str) -> Table:
        """The rows of the record for one method or parameter."""
        return self.parameters.rows(self.parameters["parameter"] == name)


def in_words(driver: str) -> str:
    return _DRIVERS.get(driver, driver.replace("_", " "))
