"""What a column's heading says: its name, its unit and the role that it can fill."""

import re
from dataclasses import dataclass

from bedset.core.names import match_key
from bedset.core.units import find_unit
from bedset.formats.mnemonics import family_of

# Each role's headings in English and Portuguese, without case, accents or punctuation. Where a
# table has several, the earliest here is used.
_HEADINGS = {
    "uwi": "uwi welluwi uniquewellid uniquewellidentifier",
    "well": (
        "well wellname wellbore wellborename wellid wellidentifier wellno borehole holeid poco "
        "nomedopoco nomepoco pozo api apinumber"
    ),
    "md_m": (
        "md measureddepth depthmd mdrkb mdkb mdrt depth dept profundidademedida profundidade "
        "profmd prof sampledepth coredepth plugdepth pickdepth tdep"
    ),
    "top_m": "topmd mdtop topdepth depthtop top from depthfrom fromdepth topo proftopo de",
    "base_m": (
        "basemd mdbase basedepth depthbase bottomdepth bottommd base bottom bot to depthto "
        "todepth profbase ate"
    ),
    "top": (
        "top topname tops formation formationname formationtop pick picks pickname marker "
        "surface horizon zone zonename unit stratunit topo formacao marcador horizonte zona "
        "unidade group fm name nome"
    ),
    "vertical": "tvd tvdss tvdmsl sstvd tvdkb elevation elev z subsea cota elevacao",
    "x_m": "x easting east utmx xutm xcoord xcoordinate coordx surfacex xloc utme leste cdpx",
    "y_m": "y northing north utmy yutm ycoord ycoordinate coordy surfacey yloc utmn norte cdpy",
    "latitude": "latitude lat lati surfacelatitude",
    "longitude": "longitude lon long lng surfacelongitude",
    "kb_m": (
        "kb ekb rkb kbelevation kbelev elevationkb kellybushing kellybushingelevation rte "
        "rotarytable mesarotativa mr datum datumelevation elevation elev elevacao cota"
    ),
    "core": "core coreno corenumber corenum coreid testemunho numerodotestemunho",
    "facies": (
        "facies lithofacies corefacies faciesname faciescode lithology lith litho rocktype "
        "litofacies litologia"
    ),
    "porosity": (
        "porosity cpor corepor coreporosity heliumporosity por poro phi phicore phit phie "
        "porosidade"
    ),
    "permeability_md": (
        "permeability perm ckhl kh khor horizontalpermeability corepermeability coreperm kl "
        "kklink ckhg ckha kair k permeabilidade"
    ),
    "inclination": (
        "inclination inc incl incli devi dev deviation drift angle inclinacao desvio dip mergulho"
    ),
    "azimuth": "azimuth azi azim az azm hazi azimuthgrid azimuthtrue bearing azimute direcao",
    "twt_ms": "twt twtt twowaytime twowaytraveltime tempoduplo time traveltime tempo t",
    "owt_ms": "owt owtt onewaytime onewaytraveltime temposimples",
}
ROLES = {role: tuple(words.split()) for role, words in _HEADINGS.items()}
# Failing those, a heading that holds one of these will do: "Air permeability", "Facies (core)".
STEMS = {"facies": "facies", "porosity": "poros", "permeability_md": "permeab"}
_KNOWN = {word for words in ROLES.values() for word in words}
_BRACKETED = re.compile(r"(.+?)\s*(?:\[(.*)\]|\((.*)\))\s*", re.DOTALL)
_DATUM = re.compile(r"(\s*(md|rkb|kb|rt|brt))+$|^md\s+", re.IGNORECASE)


@dataclass(frozen=True)
class Heading:
    """``text`` is as typed."""

    text: str
    name: str
    unit: str = ""

    @property
    def key(self) -> str:
        return match_key(self.name)

    @property
    def is_known(self) -> bool:
        return self.key in _KNOWN or bool(family_of(self.name, {}))


def read_heading(text: str) -> Heading:
    """Parts a heading from its unit, which is in brackets, or follows a name that is known.

    >>> [(h.name, h.unit) for h in map(read_heading, ["Depth (ft MD)", "md_m", "GR_MAX"])]
    [('Depth', 'ft'), ('md', 'm'), ('GR_MAX', '')]
    """
    plain = text.lstrip("#").strip()
    if (match := _BRACKETED.fullmatch(plain)) and not (match[2] or "").isdigit():
        unit = (match[2] or match[3] or "").strip()
        if re.search(r"tvd|ss$", unit, re.IGNORECASE):
            return Heading(text, f"TVD {match[1]}" if match_key(match[1]) != "depth" else "TVD")
        bare = unit if find_unit(unit) else _DATUM.sub("", unit)
        return Heading(text, match[1], bare)
    if match_key(plain) not in _KNOWN:
        for cut in re.finditer(r"[\s_,./]+|(?=%)", plain):
            shorter = Heading(text, plain[: cut.start()], plain[cut.end() :].replace("_", "/"))
            is_role = shorter.key in _KNOWN
            if find_unit(shorter.unit) and (
                is_role or (shorter.is_known and len(shorter.unit) > 2)
            ):
                return shorter
    return Heading(text, plain)
