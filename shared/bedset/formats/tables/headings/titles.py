"""What the name of a file or of a sheet says: what it holds, and of which well."""

import re
from collections.abc import Callable, Sequence

from bedset.formats.options import Kind
from bedset.formats.reports import stem

_SIGNS = {
    Kind.CHECKSHOTS: r"check ?shots?|cks?|vsp|tdr?|d2t|dt tvdss|time ?depth|tz",
    Kind.PRESSURES: r"pressures?|rft|mdt|pretests?",
    Kind.TOPS: r"(well ?)?(tops?$|tops|topos|picks?|markers?)|strat\w*|formations?|zones",
    Kind.CORE: r"cores?|rca|rcal|ccal?|plugs?|poro? ?perm|testemunhos?|cuttings",
    Kind.SURVEYS: r"surveys?|dev|deviations?|(well ?)?(paths?|tracks?)|trajector\w+|directional",
    Kind.POLYGONS: r"pol|\w*poly(gons?)?|outlines?|boundary",
    Kind.HORIZON: r"horizons?|surfaces?|hor",
    Kind.LOGS: r"logs?|curves",
    Kind.WELLS: r"wells$|(well ?)?(heads?|headers?)|collars?|locations?|coordinates",
}
_WELLBORE = re.compile(r"[\W_]+([A-Z]|(ST|T|[A-Z]T)?\d{1,2}|pilot)(?![^\W_])", re.IGNORECASE)
_MOST_WORDS = 12


def kind_in(title: str) -> Kind | None:
    """The kind that a title names, if any.

    >>> [str(kind_in(title)) for title in ("F02-1_markers.txt", "Core data", "Top_Brent.dat")]
    ['tops', 'core', 'None']
    """
    name = re.sub(r"\.(csv|tsv|txt|dat|asc|xls.?|parquet)$", "", re.split(r"[/\\]", title)[-1])
    words = re.sub(r"[\W_\d]*[\W_][\W_\d]*", " ", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)).lower()
    return next((k for k, sign in _SIGNS.items() if re.search(rf"\b({sign})\d*\b", words)), None)


def namesake(path: str, wells_called: Callable[[str], Sequence[str]]) -> str:
    """The one well whose name stands in a file's name, the longest there is; else nothing.

    >>> namesake("path_15_9-19_A.txt", lambda name: ["w"] * (name == "15_9-19_A"))
    'w'
    """
    name = stem(path)
    words = list(re.finditer(r"[^\W_]+", name))[:_MOST_WORDS]
    for count in range(len(words), 0, -1):
        found: set[str] = set()
        for first in range(len(words) - count + 1):
            text = name[words[first].start() : words[first + count - 1].end()]
            # "F-1 B" and "F-1 ST2" are other wellbores than F-1, and "31-2-7" is not 2-7.
            goes_on = _WELLBORE.match(name, words[first + count - 1].end())
            is_cut = first and words[first - 1][0].isdigit() and text[0].isdigit()
            if len(text) > 2 and not goes_on and not is_cut:
                found.update(wells_called(text))
        if found:
            return found.pop() if len(found) == 1 else ""
    return ""
