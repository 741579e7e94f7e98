"""What a reader finds in a file."""

from dataclasses import dataclass

from bedset.core.logs import Log
from bedset.core.notes import Note
from bedset.core.tables import Table
from bedset.core.wells import WellHeader
from bedset.formats.options import Kind


@dataclass(frozen=True, eq=False)
class Part:
    """One well's log or table, or a horizon. A row of a table of wells is a header alone.

    ``title`` is a horizon's own name. ``is_assumed`` says that nothing in the file gave the unit of
    its depths, or a horizon's domain, so the field's other files may know better. ``beside`` has
    the tables that a LAS 3.0 file holds beside its log. ``notes`` are those of the report
    that concern this part alone.
    """

    kind: Kind
    header: WellHeader
    value: Log | Table | None = None
    line: int = 0
    title: str = ""
    is_assumed: bool = False
    notes: tuple[Note, ...] = ()
    beside: tuple["Part", ...] = ()
