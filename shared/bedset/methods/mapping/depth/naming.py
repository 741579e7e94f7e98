"""Which top a horizon, or a name in a study, stands for."""

import re
from collections import Counter

from bedset.core.names import match_key
from bedset.core.ranks import is_base, rank_named, unit_key
from bedset.core.tables import Table

# Words of a file's name that say nothing of the rock.
_ABOUT_THE_FILE = re.compile(
    r"(twt|time|depth|tvd|tvdss|ms|horizons?|hor|hrz|surfaces?|grid(ded)?|interp\w*|picks?|near"
    r"|final|of|seismic|[23]d)"
)
# After a unit's name, these make it the name of a part.
_OF_A_PART = re.compile(r"upper|lower|middle|mid|[a-z]|\d|i+v?")


def top_named(name: str, picks: Table) -> str:
    """The picks' own name for a surface; empty if they have none.

    "Base Brent" is the top that ends Brent in most wells, unless some well has it by that name.
    """
    tops = list(dict.fromkeys(picks["top"].tolist())) if len(picks) else []
    key = match_key(name)
    for top in tops:
        if match_key(top) == key:
            return str(top)
    for top in tops:
        if key in _spellings(unit_key(top), is_base(top)) or _is_alike(name, top):
            return str(top)
    for top in tops:
        if key in _spellings(unit_key(top), True) or (
            is_base(name) and _is_alike(name, f"Base {top}")
        ):
            return _usual_end(top, picks)
    return ""


def base_of(top: str, picks: Table) -> str:
    """The surface that ends the unit below a top; empty if none does."""
    return _usual_end(top, picks) if is_base(top) else top_named(f"Base {top}", picks)


def top_of_horizon(horizon: str, picks: Table) -> str:
    """The top that a horizon's id starts with, but for words such as "twt"; empty if none.

    >>> picks = Table.of(top=["Brent Gp", "Dunlin Gp"], base=["Dunlin Gp", ""])
    >>> [top_of_horizon(id, picks) for id in ("twt-topbrent-v2", "brent-base", "brent-lower")]
    ['Brent Gp', 'Dunlin Gp', '']
    """
    if whole := top_named(horizon, picks):
        return whole
    words = [word for word in re.split("[-_]", horizon) if not _ABOUT_THE_FILE.fullmatch(word)]
    words = [re.sub(r"(?<=\w{3})(twt|time|depth|tvdss)$", "", word) for word in words]
    for count in range(len(words), 0, -1):
        if top := top_named(" ".join(words[:count]), picks):
            rest = [word for word in words[count:] if not rank_named(word)]
            is_other = any(_OF_A_PART.fullmatch(word) for word in rest[:1]) or "base" in rest
            return "" if is_other else top
    return ""


def _usual_end(top: str, picks: Table) -> str:
    ends = Counter(filter(None, picks["base"][picks["top"] == top].tolist()))
    return str(ends.most_common(1)[0][0]) if ends else ""


def _is_alike(name: str, top: str) -> bool:
    return unit_key(name) == unit_key(top) and is_base(name) == is_base(top)


def _spellings(unit: str, of_base: bool) -> set[str]:
    """An id has no capitals to part its words by."""
    words = ("base", "bottom") if of_base else ("top", "")
    ranks = ("", "fm", "gp", "formation", "group")
    return {
        spelling
        for word in words
        for rank in ranks
        for spelling in (word + unit + rank, unit + rank + word)
    }
