"""Programs that list a table's headings one to a line, above its rows."""

import re
from collections.abc import Sequence

_PETREL_TYPE = re.compile(r"^(STRING|FLOAT|DOUBLE|INT|BOOL|DATE|DATETIME)\s*,\s*", re.IGNORECASE)
# OpendTect's "# 3: Z", and EarthVision's "# Field: 3 z meters".
_NUMBERED = re.compile(r"\s*[#!]\s*(?:Field:\s*(\d+)\s+|(?:Col(?:umn)?\s*)?(\d+):\s*)(\S.*?)\s*")


def listed_headings(lines: Sequence[str]) -> tuple[list[str], int]:
    """The headings, and the number of the last line before the rows; none and 0 for other files."""
    plain = [line.strip().strip(",;") for line in lines]
    for dialect in (_petrel, _numbered, _geo_eas):
        if found := dialect(plain):
            return found
    return [], 0


def _petrel(lines: Sequence[str]) -> tuple[list[str], int] | None:
    marks = [line.upper() for line in lines]
    if "BEGIN HEADER" not in marks or "END HEADER" not in marks:
        return None
    last = marks.index("END HEADER")
    listed = filter(None, lines[marks.index("BEGIN HEADER") + 1 : last])
    return [_PETREL_TYPE.sub("", line) for line in listed], last + 1


def _numbered(lines: Sequence[str]) -> tuple[list[str], int] | None:
    found = [match for line in lines if (match := _NUMBERED.fullmatch(line))]
    if len(found) < 2 or [int(m[1] or m[2]) for m in found] != list(range(1, len(found) + 1)):
        return None
    rows = (place for place, line in enumerate(lines) if line and line[0] not in "#!")
    return [match[3].strip('"') for match in found], next(rows, len(lines))


def _geo_eas(lines: Sequence[str]) -> tuple[list[str], int] | None:
    """GSLIB's: a title, a count of columns, and a line for each."""
    if len(lines) < 5 or not re.fullmatch(r"[2-9]|[1-9]\d", lines[1]):
        return None
    count = int(lines[1])
    names, rows = lines[2 : 2 + count], lines[2 + count :]
    is_listed = all(name[:1].isalpha() for name in names)
    return (
        (list(names), 2 + count) if is_listed and rows and len(rows[0].split()) == count else None
    )
