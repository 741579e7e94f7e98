"""What a reader finds in a file."""

from dataclasses import dataclass

from bedset.core.logs import Log
from bedset.core.notes import Note
from bedset.core.tables import Table
from bedset.core.wells import WellHeader
from bedset.formats.options import Kind


@dataclass(frozen=True, eq=False)
class Part:
    """One well's log or table, or a horizon. A row of a table of wells is a header alone."""

    kind: Kind
    header: WellHeader
    value: Log | Table | None = None
    line: int = 0
    title: str = ""  # a horizon's own name
    is_assumed: bool = False  # nothing in the file gave its depths' unit, or a horizon's domain
    in_feet: bool = False  # a log's file had its depths in feet
    notes: tuple[Note, ...] = ()  # those of the report that concern this part alone
    path: Table | None = None  # the rough survey that tops imply
    beside: tuple["Part", ...] = ()  # the tables that a LAS 3.0 file holds beside its log
