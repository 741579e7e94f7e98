"""The small tables that a well's petrophysics keeps beside its log, and joining those of many."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from bedset.core.cancellation import checkpoint
from bedset.core.tables import Column, Table
from bedset.store.catalog import Catalog
from bedset.store.manifests import Manifest
from bedset.v1.resources_pb2 import Rows
from bedset.wire.tables import from_rows, to_rows
from bedset_services.runtime.wells.parts import WellRef

WELL_COLUMNS = ("well", "label", "name", "uwi")
# A small table is mostly overhead, so they are joined as they come.
_WELLS_AT_ONCE = 200


def names_of(well: WellRef) -> dict[str, str]:
    """A value for each of the columns that say whose a row is."""
    names = (well.name, well.label, well.header.name, well.header.uwi)
    return dict(zip(WELL_COLUMNS, names, strict=True))


def put_tables(catalog: Catalog, tables: Mapping[str, Table]) -> dict[str, str]:
    """As one Rows message, so that joining costs one read a well. Returns the log's new object."""
    columns = {
        f"{key}/{name}": column
        for key, table in tables.items()
        for name, column in table.columns.items()
        if len(table)
    }
    data = to_rows(Table(columns)).SerializeToString(deterministic=True)
    return {"tables": catalog.objects.put(data, ".pb")}


def joined_tables(catalog: Catalog, logs: Sequence[Manifest]) -> defaultdict[str, Table]:
    """Each table with the rows of every well, after columns that say whose they are."""
    starts = range(0, len(logs), _WELLS_AT_ONCE)
    batches = (logs[start : start + _WELLS_AT_ONCE] for start in starts)
    joined = _joined(_joined(_own_tables(catalog, log) for log in batch) for batch in batches)
    return defaultdict(lambda: Table({}), joined)


def _joined(sets: Iterable[Mapping[str, Table]]) -> dict[str, Table]:
    parts: defaultdict[str, list[Table]] = defaultdict(list)
    for tables in sets:
        for key, table in tables.items():
            parts[key].append(table)
    return {key: Table.concatenate(parts.pop(key)) for key in list(parts)}


def _own_tables(catalog: Catalog, log: Manifest) -> dict[str, Table]:
    checkpoint()
    names, tables = log.attributes["well"], {}
    for key, table in _tables_in(catalog.objects.get(log.objects["tables"])).items():
        whose = {column: np.full(len(table), names[column]) for column in WELL_COLUMNS}
        tables[key] = Table({**whose, **table.columns})
    return tables


def _tables_in(data: bytes) -> dict[str, Table]:
    tables: defaultdict[str, dict[str, Column]] = defaultdict(dict)
    for path, column in from_rows(Rows.FromString(data)).columns.items():
        key, _, name = path.partition("/")
        tables[key][name] = column
    return {key: Table(columns) for key, columns in tables.items()}
