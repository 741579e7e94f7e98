"""Edits of tops, made to a well's corrections."""

from collections.abc import Iterator, Sequence

from bedset.core.names import match_key
from bedset.core.top_edits import TopEdit
from bedset_services.viewer.saving.edits import PickEdit


def with_picks(corrections: Sequence[TopEdit], edits: Sequence[PickEdit]) -> list[TopEdit]:
    """A top keeps one correction; but those of a repeated top follow on from each other."""
    result = list(corrections)
    for edit in edits:
        old = _replaced(result, edit)
        result = [*(one for one in result if one not in old), edit.correction]
    return result


def clashes(corrections: Sequence[TopEdit], edits: Sequence[PickEdit]) -> Iterator[str]:
    for edit in edits:
        for one in _replaced(corrections, edit)[-1:]:
            if one.md_m not in (edit.was_md_m, edit.md_m):
                now = "removed it" if one.remove else f"put it at {one.md_m:g} m"
                yield f"{edit.top} in {edit.well}: someone has {now}."


def by_well(edits: Sequence[PickEdit]) -> dict[str, list[PickEdit]]:
    return {one.well: [edit for edit in edits if edit.well == one.well] for one in edits}


def _replaced(corrections: Sequence[TopEdit], edit: PickEdit) -> list[TopEdit]:
    called = (one for one in corrections if match_key(one.name) == match_key(edit.top))
    return [one for one in called if one.from_md_m == edit.correction.from_md_m]
