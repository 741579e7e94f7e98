"""What the words of a heading mean, however they are spelt, abbreviated or run together."""

import re
from functools import lru_cache

from bedset.core.names import match_key

# Each meaning's words, without case or accents, in English and the languages of the regulators.
# A word may have several meanings; one that ends in * is a stem.
_WORDS = {
    "well": "well wells wellbore wlb borehole bore hole bhid boring boorgat poco pozo puits "
    "brønn* bohrung dhid drillhole скважина скв",
    "site": "site",
    "name": "name names nm nome nombre naam navn label common official",
    "id": "id identifier identification no nr num number numero code cd reg registration",
    "uwi": "uwi uwid unique",
    "api": "api",
    "depth": "depth depths dept dep dpth tdep prof profund* diepte dyp dybde tiefe teufe глубина "
    "mdepth",
    "measured": "md measured meas medida ah ahd along dmea",
    "tvd": "tvd tv",
    "vertical": "vertical vert ver v kv ckvl ckvg ckva cporv cgdv vperm vpor ckv klv kgv kz",
    "horizontal": "horizontal horiz horz hor hz h kh ckhl ckhg ckha max kmax hperm hpor ckh klh "
    "kgh kx",
    "sea": "ss subsea sea msl amsl bmsl nap srd mss",
    "kb": "kb rkb ekb bkb kbe kelly bushing bush rt rte brt rotary df dfe edf derrick drillfloor "
    "floor rig mesa rotativa mr bdf brf",
    "ground": "gl gle egl ground terreno maaiveld",
    "elevation": "elev* el cota altitude height rl hoogte",
    "datum": "datum ref reference geodetic crs epsg projection",
    "z": "z",
    "top": "top tops topo topp tope topt topn from start upper bovenkant boven coret entry "
    "von кровля",
    "base": "base bottom bot btm to ate end stop lower onderkant onder bunn topb coreb bh bhl "
    "exit bis подошва",
    "formation": "formation formations fm form fmn formac* formatie formasjon",
    "group": "group gp grp grupo gruppe groep",
    "member": "member mbr membro",
    "unit": "unit units lsu strat* lithostrat* litostrat* estrat* unidade eenheid enhet interval "
    "geologic geological layer reservoir sequence пласт",
    "pick": "pick picks picked marker markers marcador event",
    "horizon": "horizon horizons horizont horizonte surface",
    "zone": "zone zones zona sone fuso",
    "rank": "rank level lvl hierarchy niveau",
    "type": "type tipo class kind",
    "qualifier": "qlf qual qualifier quality anomal* status",
    "remark": "remark* comment* note notes descr* desc cdes annotation",
    "x": "x easting eastings xutm utme leste este øst oost rechtswert",
    "y": "y northing northings yutm utmn nord noord hochwert",
    "east": "east e ew",
    "north": "north n ns norte",
    "opposite": "w s west south",
    "offset": "offset offsets off local delta dx dy departure displacement",
    "place": "coord* coord coordinate loc location pos position utm map world head wellhead wh "
    "surf shl collar cdp",
    "latitude": "lat lati latitud*",
    "longitude": "lon long lng longitud*",
    "degrees": "deg degree degrees dec decimal des dd dms d",
    "minutes": "min minute minutes m",
    "seconds": "sec second seconds",
    "hemisphere": "hemisphere hem",
    "core": "core cores testemunho kjerne kern coret coreb cpor cporv ckhl ckhg ckha ckvl ckvg",
    "sample": "sample plug amostra plugue specimen",
    "facies": "facies lithofacies litofacies lith litho lithology litholog* litolog* rocktype",
    "rock": "rock",
    "porosity": "poros* por poro phi phit phie cpor cporv cphi hpor vpor φ ø пористость",
    "permeability": "permeab* perm k kh kv kl kg ka kair kinf kmax k90 klink* ckhl ckhg ckha ckvl "
    "ckvg ckva cperm hperm vperm ckh ckv klh klv kgh kgv kx kz проницаемость",
    "interpreted": "phit phie",
    "liquid": "kl klink* kinf ckhl ckvl liquid liq klh klv",
    "gas": "air gas kg ka kair ckhg ckha ckvg nitrogen helium he ambient n2",
    "density": "density dens den densidade gd cgd cgdv grain",
    "inclination": "inclin* inc incl incli devi dev deviation drift desvio inklin* sdev zenith",
    "dip": "dip mergulho",
    "angle": "angle ang",
    "azimuth": "azim* azi az azm hazi bearing direc* dir",
    "grid": "grid gn",
    "true": "true tn",
    "magnetic": "magnetic mag mn",
    "time": "time times t tempo tijd tid traveltime tt travel",
    "twoway": "twt twtt two twoway duplo 2wt 2way",
    "oneway": "owt owtt one oneway simples 1wt 1way",
    "inline": "inline il iline inl",
    "crossline": "crossline xline xl crl xln",
    "corrected": "log logs logger loggers shifted corrected corr adjusted matched actual",
    "original": "orig original driller drillers raw auto observed old sum summation k90 prog "
    "prognos* plan planned predicted expected",
    "total": "total td",
    "uom": "uom ouom",
    "pressure": "pressure pressures press pres pressao presion trykk psi psia nob stress "
    "overburden confining pform fpress fpres",
    "stress": "nob stress overburden confining",
    "pore": "pore pform fpress fpres rft mdt fmt",
    "mud": "mud hydrostatic hyd hydr capillary",
    "percent": "percent pct",
    # These make a heading about something else than its other words say.
    "other": "shift error err diff difference uncertainty std sd thickness thick length rate date "
    "water age source author interpreter operator company field curve line trace section velocity "
    "vel amplitude temperature ratio count index flag symbol color colour severity dogleg dls "
    "build turn closure course toolface face tool casing kickoff spud saturation declination "
    "convergence correction factor scale tvt tst gradient relative cutoff",
    "": "of the in at do da and for way value values survey station table drill mean final below "
    "above",
}
_MEANINGS: dict[str, set[str]] = {}
for _meaning, _words in _WORDS.items():
    for _word in _words.split():
        _MEANINGS.setdefault(_word, set()).update(filter(None, [_meaning]))
_MEANINGS["dx"].add("x")
_MEANINGS["dy"].add("y")
_STEMS = sorted((word[:-1] for word in _MEANINGS if word.endswith("*")), key=len, reverse=True)
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=\D)(?=\d)|(?<=\d)(?=\D)")
# In "depth from KB" and "permeability to air", these are no interval's ends.
_RELATION = re.compile(
    r"(?i)(?<![a-z])(from|to)[ _]"
    r"(?=r?kb|rt|df|gl|msl|srd|sea|mean|datum|ground|air|gas|liq|grid|true)"
)
_WAYS = re.compile(r"(?i)([12])[- _]way")
_LONGEST_WORD = 40


@lru_cache(maxsize=8192)
def meanings_of(text: str) -> tuple[frozenset[str], int]:
    """What the words of a text mean, and how many of them are not known.

    >>> [sorted(meanings_of(text)[0]) for text in ("lsuTopDepth", "TVDSS", "Kl, hor.")]
    [['depth', 'top', 'unit'], ['sea', 'tvd'], ['horizontal', 'liquid', 'permeability']]
    """
    if match_key(text) == "de":  # Among other words it is "of", and alone "from".
        return frozenset({"top"}), 0
    meanings: set[str] = set()
    strangers = 0
    for token in re.findall(r"[^\W_]+", _WAYS.sub(r"\1way", _RELATION.sub(" ", text))):
        whole = _MEANINGS.get(match_key(token))
        for word in [token] if whole is not None else _HUMP.split(token):
            found = set() if word.isdigit() or word.lower() == "de" else _read(match_key(word))
            strangers += found is None
            meanings |= found or set()
    return frozenset(meanings), strangers


def _read(word: str) -> set[str] | None:
    """The meanings of a word, or of the fewest known words that spell it, as in "WELLNAME"."""
    if word in _MEANINGS or len(word) > _LONGEST_WORD:
        return _MEANINGS.get(word)
    spelt: dict[int, list[str]] = {0: []}
    for end in range(1, len(word) + 1):
        pieces = ((start, _entry(word[start:end])) for start in spelt)
        ways = [[*spelt[start], entry] for start, entry in pieces if entry]
        if ways:
            spelt[end] = min(ways, key=_looseness)
    if len(word) not in spelt:
        return None
    return {meaning for entry in spelt[len(word)] for meaning in _MEANINGS[entry]}


def _entry(piece: str) -> str:
    if piece in _MEANINGS:
        return piece if len(piece) > 1 or piece in "xyzk" else ""
    # A stem takes a short ending, and not a whole further word.
    stems = (stem for stem in _STEMS if piece.startswith(stem) and len(piece) < len(stem) + 12)
    return next((f"{stem}*" for stem in stems), "")


def _looseness(entries: list[str]) -> tuple[bool, int, int]:
    """A stem must not swallow a telling word, as "azim*" would the "grid" of "azimuthgrid"."""
    telling = sum(len(entry) > 3 or entry in ("kb", "md", "ss") for entry in entries)
    has_stem = any(entry.endswith("*") for entry in entries)
    return has_stem, -telling * has_stem, len(entries)
