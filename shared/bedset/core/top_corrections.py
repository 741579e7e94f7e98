"""Corrections: edits that are kept apart from the tops that they correct, and stand over them."""

from collections.abc import Iterable, Sequence
from math import isnan

from bedset.core.errors import InvalidInput
from bedset.core.names import match_key
from bedset.core.tables import Table
from bedset.core.top_edits import TopEdit, edited
from bedset.core.tops import Top


def corrected(
    tops: Iterable[Top], corrections: Sequence[TopEdit], *, strict: bool = False
) -> tuple[Top, ...]:
    """The given tops as corrected. To remove a top that they lack only keeps a carried one out.

    New tops may have come since a correction was made. If it no longer fits them, it is an error
    when ``strict``, and otherwise replaces every top of its name.

    >>> corrections = [TopEdit("Heron", 12.0), TopEdit("Teal", remove=True)]
    >>> [(top.name, top.md_m) for top in corrected([Top("Heron", 10.0)], corrections)]
    [('Heron', 12.0)]
    """
    result = tuple(tops)
    for one in corrections:
        if one.base_md_m is not None or one.rank:
            raise InvalidInput(f"A correction of {one.name} can only move or remove it.")
        others = tuple(top for top in result if match_key(top.name) != match_key(one.name))
        if one.remove and one.md_m is None and len(others) == len(result):
            continue
        try:
            result = edited(result, [one])
        except InvalidInput:
            if strict:
                raise
            result = others if one.remove else edited(others, [one])
    return result


def table_of(corrections: Sequence[TopEdit]) -> Table:
    """A top that is removed has no depth."""
    return Table.of(
        top=[one.name for one in corrections],
        md_m=[one.md_m for one in corrections],
        from_md_m=[one.from_md_m for one in corrections],
    )


def corrections_in(table: Table) -> list[TopEdit]:
    return [
        TopEdit(
            row["top"],
            _depth(row["md_m"]),
            remove=isnan(row["md_m"]),
            from_md_m=_depth(row["from_md_m"]),
        )
        for row in table
    ]


def _depth(md_m: float) -> float | None:
    return None if isnan(md_m) else md_m
