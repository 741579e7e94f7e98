"""What a reader finds in a file."""

from dataclasses import dataclass

from bedset.core.logs import Log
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
