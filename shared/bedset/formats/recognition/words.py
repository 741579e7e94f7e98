"""What the words of a description, or of a mnemonic that is spelt out, say of a curve."""

import re
import unicodedata
from functools import lru_cache

from bedset.core.families import Family

# A property of something else than the rock in place, whatever the mnemonic suggests.
_OF_SOMETHING_ELSE = re.compile(
    r"\b(matrix|matriz|grain|graos?|fluid|fluido|mud|lama|water|filtrate|mud ?cake|cement|shale"
    r"|clay|hydrocarbon|oil|gas|brine|casing|borehole) (bulk )?(dens|resist|slown|transit|delta"
    r"|travel|conduct|weight|temp|veloc)(?!\w* correct)|"
    r"\b(dens\w*|resist\w*|slowness|temperature) (of|da|do|de) "
    r"(the )?(matri|grain|grao|fluid|mud|lama|(formation )?water|agua|shale)(?!\w* (zone|bear))"
    r"|stonele?y|\bmatrix (pe|photo)"
)
# A by-product of a measurement, or a parameter of its interpretation.
_BY_PRODUCT = re.compile(
    r"\b(quality|flag|indicator|status|std|st ?dev|standard dev\w*|uncertainty|error|misfit|counts?"
    r"|count ?rate|semblance|coherenc\w|ratio(?! method)|over|image(?! derived)"
    r"|sector|cut ?off|baseline|index|separation|capture|window|receiver \d|gradient|trend"
    r"|(shale|clean|sand) (value|line|point)|min(imum)?|max(imum)?|tension|amplitude|stand ?off"
    r"|differen\w+|time (since|after)|invasion|voltage|integrated|impedance|modulus|exponent|gain"
    r"|mi(cro|ni) ?(log|inverse|normal)|irreducible|rate of pen\w+)\b"
)
_POROSITY = r"\b(poro\w*|por|phi|пористость)\b"
_SLOWNESS = r"slowness|\bsonic|acoustic|delta ?t\b|\bdt\b|transit|sonico|vagarosidade|travel time"
_RESISTIVITY = (
    r"\b(resist\w*|res|weerstand|induction|inducao|laterolog|lateroperfil|сопротивл\w*)\b"
)
# The first that fits wins, so "density porosity" comes before "density".
_PHRASES = [
    (family, re.compile(pattern))
    for family, pattern in (
        (
            Family.SHALE_VOLUME,
            r"(shale|clay) (vol|content|fraction)|vol\w* (of |de )?(wet )?(shale|clay|argil)",
        ),
        (
            Family.WATER_SATURATION,
            r"^(?!.*(flushed|invaded)).*(water sat|sat\w* (de |of )?(agua|water))",
        ),
        (Family.PERMEABILITY, r"permeab"),
        (Family.EFFECTIVE_POROSITY, rf"(?=.*\be(ffective|fetiva)).*{_POROSITY}"),
        (Family.TOTAL_POROSITY, rf"(?=.*\btotal)(?!.*neutron).*{_POROSITY}"),
        (
            Family.UNKNOWN,
            rf"(?=.*(sonic|acoust|cross ?plot|neu\w* den|den\w* neu|nmr)).*{_POROSITY}",
        ),
        (Family.CALIPER, r"\bcall?iper|\bcalibre|hole diam|diam\w* do poco|каверн"),
        (Family.BIT_SIZE, r"\bbit (size|diam)|\bbroca"),
        (Family.PHOTOELECTRIC, r"photo\w* ?(el|abs)|\bphotot?el|fotoel|\bpef?\b"),
        (
            Family.DENSITY_CORRECTION,
            r"\bden\w* corr(ection|$)|delta rho|correcao d. dens",
        ),
        (Family.NEUTRON, r"\bneu(t|tron\w*|trao)?\b|\bn.ytron|hydrogen index|нейтрон"),
        (Family.DENSITY_POROSITY, rf"(?=.*\bden(s\w*)?\b).*{_POROSITY}"),
        (Family.BULK_DENSITY, r"\bdens\w*|dichtheid|tetthet|dichte|плотност"),
        (Family.GAMMA_RAY, r"\bgamm?a|гамма"),
        (Family.SHEAR_SONIC, r"^(?!.*compress).*\b(shear|s wave|s sonic|cisalh\w*)\b"),
        (Family.SONIC, rf"{_SLOWNESS}|compress|\bp wave|акусти"),
        (Family.SPONTANEOUS_POTENTIAL, r"(spontaneous|self) pot|potencial espont"),
        (Family.DEEP_RESISTIVITY, rf"{_RESISTIVITY}|(short|long) normal|spherically|guard"),
        (
            Family.TVDSS,
            r"(vertical depth|\btvd).*(sub ?sea|sea level|msl|\bss\b)|sub ?sea (true|depth)",
        ),
        (Family.TVD, r"true vertical depth|profundidade vertical"),
        (Family.TWO_WAY_TIME, r"two way"),
        (Family.TEMPERATURE, r"(formation|downhole) temp|^temperatur\w*$"),
        (Family.TOTAL_POROSITY, r"^(porosity|porosidade?)$"),
        (Family.FACIES, r"^(litho ?)?facies\b|^lith?olog"),
    )
]
_REACHES = [
    (family, re.compile(pattern))
    for family, pattern in (
        (Family.FLUSHED_RESISTIVITY, r"\bmicro|flushed|invaded|\brxo|lavada|proximity"),
        (
            Family.SHALLOW_RESISTIVITY,
            r"shallow|\bras[ao]\b|somera|ondiep|grunn|short|spheric|guard",
        ),
        (Family.MEDIUM_RESISTIVITY, r"\bmed(ium|ia|io)?\b|middel"),
        (Family.DEEP_RESISTIVITY, r"deep|true|profund|verdadeira|\bdiep|\bdyp|formation|uninvaded"),
    )
]


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Lower-case words without accents or punctuation.

    >>> plain("12 DenPhiLime [RWD]"), plain("Indução_profunda")
    ('den phi lime rwd', 'inducao profunda')
    """
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)
    letters = unicodedata.normalize("NFKD", parted.casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    words = re.findall(r"\d+(?:\.\d+)?|[^\W\d_]+", bare)
    # Many files number their curves at the start of the description.
    is_numbered = len(words) > 1 and words[0].isdigit() and words[1] not in ("in", "inch")
    return " ".join(words[is_numbered:])


@lru_cache(maxsize=4096)
def subject(description: str) -> str:
    """The plain words that say what a curve is, without those that say how it was made."""
    bare = re.sub(r"\([^)]*\)|\[[^\]]*\]", " ", description)
    head = re.split(r"[(\[]|, |\b(?:from|using|for|with|based on)\b", bare, flags=re.IGNORECASE)[0]
    return plain(head) or plain(description)


@lru_cache(maxsize=4096)
def is_of_something_else(words: str) -> bool:
    """Whether the words tell of the matrix, the mud or a fluid, as "grain density" does."""
    return bool(_OF_SOMETHING_ELSE.search(words)) and not re.search(_POROSITY, words)


@lru_cache(maxsize=4096)
def is_by_product(words: str) -> bool:
    return bool(_BY_PRODUCT.search(words.replace("hydrogen index", "")))


@lru_cache(maxsize=4096)
def families_in(words: str) -> tuple[Family, ...]:
    """The families that the words may name, the likeliest first. Any resistivity counts as deep.

    >>> [family.value for family in families_in("density porosity")]
    ['density_porosity', 'bulk_density']
    """
    return tuple(family for family, phrase in _PHRASES if phrase.search(words))


def reach_in(words: str) -> Family | None:
    """How deep a resistivity reads: by a word, else by the inches of its array or its spacing.

    >>> reach_in("phase resistivity 16 in").value, reach_in("90 in resistivity").value
    ('shallow_resistivity', 'deep_resistivity')
    """
    if named := next((family for family, word in _REACHES if word.search(words)), None):
        return named
    inches = re.search(r"\b(\d\d) in(ch)?\b|\ba (\d0)\b", words)
    return reach_of(int(inches[1] or inches[3])) if inches else None


def reach_of(inches: int) -> Family:
    if inches < 20:
        return Family.SHALLOW_RESISTIVITY
    return Family.MEDIUM_RESISTIVITY if inches < 34 else Family.DEEP_RESISTIVITY
