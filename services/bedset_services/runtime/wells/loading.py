"""Loads the well that a reference stands for."""

from collections.abc import Iterable
from dataclasses import replace
from math import isnan

from bedset.core.logs import Log
from bedset.core.names import match_key
from bedset.core.tables import Table
from bedset.core.top_corrections import corrected, corrections_in
from bedset.core.top_edits import TopEdit
from bedset.core.tops import has_room_for, tops_in
from bedset.core.wells import Top, Well
from bedset.methods.conditioning.splicing import overlay, splice
from bedset.store import encoding
from bedset.store.catalog import Catalog
from bedset_services.runtime.wells import parts as part
from bedset_services.runtime.wells.parts import WellRef


def load_well(catalog: Catalog, well: WellRef) -> Well:
    computed = [well.parts[name] for name in (part.FACIES, part.PETROPHYSICS) if name in well.parts]
    log = splice([catalog.log(run) for run in well.under(part.LOGS) if run not in computed])
    for results in computed:
        log = overlay(log, catalog.log(results)) if len(log) else catalog.log(results)
    loaded = Well(
        well.header,
        log,
        load_tops(catalog, well),
        _core(catalog, well),
        _table(catalog, well, part.TRAJECTORY),
        _table(catalog, well, part.CHECKSHOTS),
        well.label,
        well.zone_rank,
    )
    # Checkshots against vertical depth follow the path and elevation that the well has now.
    return replace(loaded, checkshots=loaded.at_measured_depth(loaded.checkshots))


def load_runs(catalog: Catalog, well: WellRef) -> dict[str, Log]:
    """Each of the well's logs by itself, under its id."""
    return {run.id: catalog.log(run) for run in well.under(part.LOGS)}


def load_tops(catalog: Catalog, well: WellRef) -> tuple[Top, ...]:
    """The given tops as corrected, and the correlated ones that they lack, from the top down."""
    corrections = load_corrections(catalog, well)
    given = corrected(uploaded_tops(catalog, well), corrections)
    known = {match_key(one.name) for one in given}
    known |= {match_key(correction.name) for correction in corrections}
    correlated = tops_in(_table(catalog, well, part.CORRELATED_TOPS), "correlated")
    carried = [top for top in correlated if match_key(top.name) not in known]
    return _in_order([*given, *(top for top in carried if has_room_for(given, top))])


def uploaded_tops(catalog: Catalog, well: WellRef) -> list[Top]:
    return tops_in(_table(catalog, well, part.TOPS))


def load_corrections(catalog: Catalog, well: WellRef) -> list[TopEdit]:
    return corrections_in(_table(catalog, well, part.CORRECTED_TOPS))


def _in_order(tops: Iterable[Top]) -> tuple[Top, ...]:
    return tuple(sorted((top for top in tops if not isnan(top.md_m)), key=lambda top: top.md_m))


def _core(catalog: Catalog, well: WellRef) -> Table:
    """The core at log depth if conditioning matched it, else as ingested."""
    tables, conditioned = well.under(part.CORES), well.parts.get(part.CONDITIONED)
    if tables and conditioned and "core" in conditioned.objects:
        return encoding.read_table(catalog.objects, conditioned, "core")
    return Table.concatenate([catalog.table(table) for table in tables])


def _table(catalog: Catalog, well: WellRef, name: str) -> Table:
    return catalog.table(well.parts[name]) if name in well.parts else Table({})
