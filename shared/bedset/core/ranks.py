"""What the name of a top says: the rank of its unit, and whether it is a top or a base."""

import re
from enum import StrEnum

from bedset.core.names import match_key


class Rank(StrEnum):
    """From the coarsest down. A marker, such as a fluid contact, lies within the units."""

    SUPERGROUP = "supergroup"
    GROUP = "group"
    SUBGROUP = "subgroup"
    FORMATION = "formation"
    MEMBER = "member"
    BED = "bed"
    MARKER = "marker"


_WORDS = {
    Rank.SUPERGROUP: "supergroup supergp spgp supergrupo",
    Rank.GROUP: "group gp grp gr gruppe gruppen groep grupo groupe",
    Rank.SUBGROUP: "subgroup subgp sbgp subgroep subgrupo",
    Rank.FORMATION: "formation fm fmn formasjon formatie formacao formacion",
    Rank.MEMBER: "member mbr mb mem ledd laagpakket membro miembro membre",
    Rank.BED: "bed",
}
_RANKS = {word: rank for rank, words in _WORDS.items() for word in words.split()}
# In a name, GR is as often the gamma ray, and "Red Bed" is a rock.
_UNSURE = ("gr", "bed")
_MARKER = re.compile(
    r"sea(bed|floor|bottom|surface)|mudline|waterbottom|[dlr]?td|totaldepth|\w*casing(shoe)?"
    r"|(owc|woc|goc|gwc|fwl|odt|wut|gdt)\d?|(oil|gas|fluid)\w*contact|freewaterlevel|fault\d*"
)
_UNNAMED = re.compile(r"no(formal|group)(name|defined)|un(defined|differentiated|known|named)")
_TOPS, _BASES = ("top", "topo", "topp", "tope"), ("base", "bottom", "btm", "bot", "bunn")


def rank_named(text: str) -> str:
    """The rank that a word such as "FORMATION" or "Gp." stands for; empty if none."""
    return _RANKS.get(match_key(text), "")


def rank_in(name: str) -> str:
    """The rank that a top's name states, the finest if there are several; empty if none.

    >>> [str(rank_in(name)) for name in ("SHETLAND GP. Top", "Hugin Fm.", "OWC", "Brent")]
    ['group', 'formation', 'marker', '']
    """
    if _MARKER.fullmatch(match_key(name)):
        return Rank.MARKER
    stated = {_RANKS.get(word) for word in _words(name) if word not in _UNSURE}
    return next((rank for rank in reversed(Rank) if rank in stated), "")


def is_unnamed(name: str) -> bool:
    """Whether a name, such as "NO FORMAL NAME", stands for other rock wherever it is used."""
    return bool(_UNNAMED.fullmatch(match_key(name)))


def is_base(name: str) -> bool:
    """Whether a name is that of a unit's base, as "BaseBrent" and "Hugin Fm. Base" are."""
    words = _words(name)
    return len(words) > 1 and (words[0] in _BASES or words[-1] in _BASES)


def unit_key(name: str) -> str:
    """What a unit's top and base have in common.

    >>> unit_key("Hugin Fm. Top") == unit_key("Base of Hugin") == unit_key("HUGIN")
    True
    """
    words = _words(name)
    own = [word for word in words if word not in (*_TOPS, *_BASES, "of") and word not in _RANKS]
    return "".join(own or words)


def _words(name: str) -> list[str]:
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return [key for word in re.split(r"[\W_]+", parted) if (key := match_key(word))]
