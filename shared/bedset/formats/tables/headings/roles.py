"""The parts that columns play in a table, and how well a heading fits each."""

from dataclasses import dataclass

from bedset.formats.tables.headings.meaning import Heading

# Smaller is better: words not known, the form's place, the preferences, and further meanings.
Misfit = tuple[bool, int, int, int]


@dataclass(frozen=True)
class Role:
    """A heading fits if it has the meanings of one of ``forms``, and no others but those allowed.

    All are meanings of the vocabulary, parted by spaces; a form joins several with "+". ``numeric``
    is what the cells must be, if it matters. A strict role takes no word that is not known.
    """

    forms: str
    allows: str = ""
    prefers: str = ""
    avoids: str = ""
    numeric: bool | None = True
    strict: bool = False

    def misfit(self, heading: Heading) -> Misfit | None:
        """How far a heading is from the role's plainest one; None if it means something else."""
        if heading.strangers > (0 if self.strict else 3):
            return None
        meanings, prefers, avoids = heading.meanings, self.prefers.split(), self.avoids.split()
        allowed = {*self.allows.split(), *prefers, *avoids}
        for place, form in enumerate(self.forms.split()):
            needed = set(form.split("+"))
            if needed <= meanings <= needed | allowed:
                liking = len(meanings.intersection(prefers)) - 3 * len(
                    meanings.intersection(avoids)
                )
                return bool(heading.strangers), place, -liking, len(meanings - needed)
        return None


# A lone M, as in M_DEPTH, is read as minutes.
_ALONG = "depth measured kb core sample well pick formation unit zone horizon datum minutes"
_VERTICAL = "tvd vertical true depth top pick formation unit well datum horizon"
_MAPPED = "place well site horizon grid zone datum top id"
_ON_EARTH = "place well site horizon datum degrees top"
_PLUG = "core sample gas total corrected measured minutes pressure stress pore percent"
_BEARING = "well angle degrees north true inclination corrected"
_TIMED = "time elevation pick horizon sea datum depth z vertical"

ROLES = {
    "uwi": Role("uwi", "well id name", numeric=None, strict=True),
    "api": Role("api", "well id uwi", numeric=None, strict=True),
    "well": Role("well+name well well+id site site+id", "name site", numeric=None, strict=True),
    "md_m": Role("measured depth", _ALONG, "corrected", "original"),
    "top_m": Role("top+measured top+depth top pick", _ALONG, "corrected", "original"),
    "base_m": Role("base+measured base+depth base", _ALONG, "corrected", "original"),
    "tvd_m": Role("tvd vertical+depth", f"{_VERTICAL} kb"),
    "tvdss_m": Role("sea z elevation", f"{_VERTICAL} elevation z rank place"),
    "top": Role(
        "top formation pick horizon zone unit group member well+top well+pick facies+unit name",
        "top formation pick horizon unit",
        "name",
        "id",
        numeric=False,
    ),
    "rank": Role("rank type", "unit pick top formation", numeric=False, strict=True),
    "qualifier": Role("qualifier remark", "id pick top", numeric=False),
    "x_m": Role("x east+place east", f"{_MAPPED} east"),
    "y_m": Role("y north+place north", f"{_MAPPED} north"),
    "east_m": Role(
        "x+offset east+offset east+opposite east", "east opposite place grid", numeric=None
    ),
    "north_m": Role(
        "y+offset north+offset north+opposite north", "north opposite place grid", numeric=None
    ),
    "latitude": Role(
        "latitude north+degrees", f"{_ON_EARTH} north opposite", avoids="base", numeric=None
    ),
    "longitude": Role(
        "longitude east+degrees", f"{_ON_EARTH} east opposite", avoids="base", numeric=None
    ),
    "kb_m": Role(
        "kb datum+elevation datum+tvd datum+measured datum elevation z",
        "well elevation datum sea rank top place depth horizon",
    ),
    "ground_level_m": Role("ground", "well site elevation rank sea"),
    "datum": Role("datum", "well place name id horizontal", numeric=None),
    "core": Role("core+id core", "well", numeric=None, strict=True),
    "facies": Role("facies rock+type", "core name id type rock", numeric=None),
    "porosity": Role(
        "porosity", f"{_PLUG} horizontal", "core", "vertical original interpreted corrected"
    ),
    "permeability_md": Role("permeability", _PLUG, "horizontal liquid", "vertical original"),
    "inclination": Role("inclination dip angle", "well angle degrees"),
    "azimuth": Role("azimuth", _BEARING, "grid", "magnetic original"),
    "twt_ms": Role("twoway time", _TIMED, "corrected", "original"),
    "owt_ms": Role("oneway", _TIMED, "corrected", "original"),
    "pressure_bar": Role("pressure", "corrected", "formation unit pore", "original", numeric=None),
    "inline": Role("inline", "id"),
    "crossline": Role("crossline", "id"),
    "vertical": Role("tvd sea z elevation vertical+depth", f"{_VERTICAL} kb sea"),
}


def roles_of(heading: Heading) -> set[str]:
    """The roles that a heading may fill, by its words alone."""
    if not heading.meanings:
        return set()
    return {name for name, role in ROLES.items() if role.misfit(heading)}
