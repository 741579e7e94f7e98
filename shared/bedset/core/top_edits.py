"""Adding, moving and removing tops."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from bedset.core.errors import InvalidInput, NotFound, suggestion
from bedset.core.names import match_key
from bedset.core.ranks import Rank
from bedset.core.tops import Top

_SAME_DEPTH_M = 0.005


@dataclass(frozen=True)
class TopEdit:
    """``from_md_m`` tells which pick is meant, where a fault repeats a top."""

    name: str = ""
    md_m: float | None = None
    base_md_m: float | None = None
    rank: str = ""
    remove: bool = False
    from_md_m: float | None = None


def edited(tops: Iterable[Top], edits: Iterable[TopEdit]) -> tuple[Top, ...]:
    """The tops after the edits, from the shallowest down.

    >>> tops = [Top("Heron", 10.0, base_md_m=20.0), Top("Teal", 20.0)]
    >>> [(top.md_m, top.base_md_m) for top in edited(tops, [TopEdit("teal", 25.0)])]
    [(10.0, 25.0), (25.0, None)]
    """
    result = list(tops)
    for edit in edits:
        _check(edit)
        result = _with_edit(result, edit)
    for top in result:
        if top.base_md_m is not None and top.base_md_m < top.md_m:
            raise InvalidInput(
                f"{top.name} would start at {top.md_m:g} m, below its base at {top.base_md_m:g} m. "
                "Move both.",
                "edits",
            )
    return tuple(sorted(result, key=lambda top: top.md_m))


def crossings(before: Sequence[Top], after: Sequence[Top]) -> Iterator[tuple[str, str]]:
    """Each top that now lies above one that it lay below, with that one."""
    was = {top.name: top.md_m for top in before if len(_called(before, top.name)) == 1}
    for upper, lower in combinations([top for top in after if top.name in was], 2):
        if upper.md_m < lower.md_m and was[upper.name] > was[lower.name]:
            yield upper.name, lower.name


def _check(edit: TopEdit) -> None:
    depths = [depth for depth in (edit.md_m, edit.base_md_m) if depth is not None]
    if not match_key(edit.name):
        raise InvalidInput("Each edit needs the name of a top.", "edits")
    if edit.remove == bool(depths or edit.rank):
        raise InvalidInput(f"Either give {edit.name} a depth or a rank, or remove it.", "edits")
    if not all(math.isfinite(depth) and depth >= 0 for depth in depths):
        raise InvalidInput(f"A measured depth of {edit.name} is negative or no number.", "edits")
    if edit.rank and edit.rank not in set(Rank):
        raise InvalidInput(f"'{edit.rank}' is no rank. {suggestion(edit.rank, Rank)}", "edits")


def _with_edit(tops: list[Top], edit: TopEdit) -> list[Top]:
    old = _meant(tops, edit)
    if old is None:
        if edit.md_m is None:
            hint = suggestion(edit.name, (top.name for top in tops))
            raise NotFound(f"The well has no given top '{edit.name}'. {hint}", "edits")
        return [*tops, Top(edit.name.strip(), edit.md_m, base_md_m=edit.base_md_m, rank=edit.rank)]
    if edit.remove:
        return [top for top in tops if top is not old]
    md_m = old.md_m if edit.md_m is None else edit.md_m
    moved = [
        replace(top, base_md_m=md_m) if _is_at(top.base_md_m, old.md_m) else top for top in tops
    ]
    place = tops.index(old)
    base_md_m = moved[place].base_md_m if edit.base_md_m is None else edit.base_md_m
    moved[place] = replace(old, md_m=md_m, base_md_m=base_md_m, rank=edit.rank or old.rank)
    return moved


def _meant(tops: Sequence[Top], edit: TopEdit) -> Top | None:
    called = _called(tops, edit.name)
    found = [top for top in called if edit.from_md_m is None or _is_at(top.md_m, edit.from_md_m)]
    if len(found) > 1 or (called and not found):
        depths = " and ".join(f"{top.md_m:g}" for top in called)
        raise InvalidInput(f"{edit.name} is at {depths} m. Say which, by 'from_md_m'.", "edits")
    return found[0] if found else None


def _called(tops: Iterable[Top], name: str) -> list[Top]:
    return [top for top in tops if match_key(top.name) == match_key(name)]


def _is_at(md_m: float | None, other_m: float) -> bool:
    return md_m is not None and abs(md_m - other_m) <= _SAME_DEPTH_M
