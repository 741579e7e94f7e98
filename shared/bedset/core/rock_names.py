"""Reads the rock in a name, such as a facies', by whole words."""

import re
import unicodedata
from enum import StrEnum


class Lithology(StrEnum):
    SANDSTONE = "sandstone"
    SHALE = "shale"
    LIMESTONE = "limestone"
    DOLOMITE = "dolomite"
    ANHYDRITE = "anhydrite"
    SALT = "salt"
    COAL = "coal"


# Nouns only, in English and Portuguese: "shaly" and "coaly" qualify a rock, and name none.
_NOUNS = {
    Lithology.SANDSTONE: "sand sandstone sst arenite conglomerate arenito areia conglomerado",
    Lithology.SHALE: "shale mud mudstone mudrock clay claystone argillite folhelho argilito lamito",
    Lithology.LIMESTONE: (
        "limestone lime lst chalk marl marlstone carbonate calcarenite calcilutite grainstone "
        "packstone wackestone boundstone rudstone floatstone calcario calcarenito marga"
    ),
    Lithology.DOLOMITE: "dolomite dolostone dolomudstone dolomita dolomito",
    Lithology.ANHYDRITE: "anhydrite anidrita",
    Lithology.SALT: "salt halite halita",
    Lithology.COAL: "coal lignite carvao",
}
_ROCKS = {noun: rock for rock, nouns in _NOUNS.items() for noun in nouns.split()}
# After one of these, a rock's name says where or what else: "salt marsh", "sand with coal".
_SETTINGS = ("marsh", "flat", "measures", "clast", "drape", "cemented", "rich", "free", "bearing")
_ASIDE = re.compile(r"\b(?:with|com)\b|\(", re.IGNORECASE)
_MIXTURE = re.compile(r"/|&|\+|\b(?:and|or|e)\b", re.IGNORECASE)
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")


def words_of(name: str) -> list[str]:
    """A name's words, in lower case and without accents.

    >>> words_of("UpperShale_2 (Calcário)")
    ['upper', 'shale', 'calcario']
    """
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return [word.lower() for word in _WORD.findall(plain)]


def lithology_named(name: str) -> Lithology | None:
    """The one rock that a name states. The last noun leads, as in English; a mixture states none.

    >>> [str(lithology_named(name)) for name in ("Coaly sands", "Mudstone", "Lime mudstone")]
    ['sandstone', 'shale', 'limestone']
    >>> lithology_named("Coalesced mouth bar"), lithology_named("Sandstone/Shale")
    (None, None)
    """
    main = _ASIDE.split(name)[0] or name
    rocks = {_leading_rock(part) for part in _MIXTURE.split(main)} - {None}
    return rocks.pop() if len(rocks) == 1 else None


def names_no_reservoir(name: str) -> bool:
    """Whether a name says outright that its rock is not reservoir.

    >>> names_no_reservoir("Non-reservoir"), names_no_reservoir("Canon reservoir")
    (True, False)
    """
    text = " ".join(words_of(name))
    return bool(re.search(r"\b((non|not|nao) ?reserv\w*|fnr|basement|embasamento)\b", text))


def is_shale(name: str) -> bool:
    """Whether a name is that of a shale, or of rock that is not reservoir.

    >>> is_shale("Black shale"), is_shale("shaly sand"), is_shale("Sandstone/Shale")
    (True, False, False)
    """
    return lithology_named(name) == Lithology.SHALE or names_no_reservoir(name)


def _leading_rock(part: str) -> Lithology | None:
    words = words_of(part)
    rocks = []
    for word, following in zip(words, [*words[1:], ""], strict=False):
        rock = _ROCKS.get(word) or _ROCKS.get(word.removesuffix("s"))
        if rock and not following.startswith(_SETTINGS):
            rocks.append(rock)
    # In Dunham's scheme a mudstone is a carbonate, and the word before it says which.
    if rocks[-2:] in (
        [Lithology.LIMESTONE, Lithology.SHALE],
        [Lithology.DOLOMITE, Lithology.SHALE],
    ):
        return rocks[-2]
    if rocks[-2:] == [Lithology.SANDSTONE, Lithology.SHALE]:
        return None
    return rocks[-1] if rocks else None
