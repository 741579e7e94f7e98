"""What the build of a mnemonic suggests, where the table does not list it."""

import re
from collections import defaultdict
from functools import lru_cache

from bedset.core.families import ROCK_MEASUREMENTS, Family
from bedset.formats.mnemonics import family_of
from bedset.formats.recognition.words import reach_of

# A part of a name that makes it a parameter, a check or another substance's property.
_NOT_THE_LOG = re.compile(
    r"MA|MAT|MATRIX|GRAIN|FL|FLUID|MUD|SH|SHALE|CL|CLAY|CLEAN|MIN|MAX|FLAG|FLG|QC|ERR|SD|STD|"
    r"DIFF?|CUT|CUTOFF|RATIO|IRR|INDEX|TREND|GRAD|BASE|BASELINE|WATER|HC|OIL|GAS|TIME|SIG"
)
_BY_PRODUCT = re.compile(
    r"(RHO|DEN|DT|GR|PEF?|[ND]?PHI|SP|RT?|RES)_?(MA+|MAT\w*|GR?|FL?|FLD|W|MUD|MIN|MAX|CLN?|CLEAN|SAND|SHALE|ST|HC)"
    r"|(RHO|DEN|GR|PEF?|[ND]?PHI|RES)SH|(M|F|G|MAT|MUD|FL|GR)_?(DEN|DENS|RHO)"
    r"|R(W[AB]?\d?|WA\w+|M|MS\w*(?<!MSFL)(?<!MSF)|MF\w*|MC\w*|MUD|MB|O|0|SH|CL|XRT)|DCAL\w*|CALD?IF+|DT(HM|FLUID)|[BM]?MRES"
    r"|[SX]PHI\w*|[SX]POR\w*|POR[SAX]|PHI[SAX]|ROP\w*|TEN\w*|W?OB\w*|RPM|TORQ\w*|MUD\w*|MW(IN|OUT|T)?|ECD"
    r"|RHG\w*|V?P_?VS|M?(INV|NOR)|R[NL]ML|BMI?N|BMNO|THOR?|URAN?|POTA?|TH|U|K|AZI\w*|INC\w*|DEVI?|HAZI"
)
# The mean or the difference of the neutron and the density porosity.
_OF_TWO_TOOLS = re.compile(
    r"(PHI|POR)[TE]?_?(ND|DN)|(ND|DN)_?(PHI|POR)\w*|(NPHI|PHIN)\W?_?(DPHI|PHID)|(DPHI|PHID)\W?_?(NPHI|PHIN)"
)
_STEMS = [
    (family, re.compile(pattern))
    for family, pattern in (
        (Family.SHALE_VOLUME, r"^V_?(SH|W?CL)"),
        (Family.DENSITY_CORRECTION, r"DRH|DCOR|[DZS]CO\d?R{0,2}$|DEN_?COR"),
        (
            Family.DENSITY_POROSITY,
            r"^D_?P(H|OR|R|[LSD][SLM])|^PHI_?D(EN|[LS]+|[\W\d_]|$)|^POR[DZ]|^D(LIM|SAN|DOL)$",
        ),
        (Family.NEUTRON, r"N_?PH|N_?POR|NEU|^PHI_?N|^T?NP|TNP|^CN|^[AFE]P[LSD]C|^N(LIM|SAN|DOL)$"),
        (Family.BULK_DENSITY, r"RHO|DEN|^H?RO[BM]|^[AS]?BD|^ALCD"),
        (Family.GAMMA_RAY, r"GR|GAM"),
        (Family.SHEAR_SONIC, r"DT_?S(?!ON)|DT\w*S[HM]?$|SHEAR|DT[RT]S"),
        (Family.SONIC, r"DT|^AC|SON|SLOW"),
        (Family.PHOTOELECTRIC, r"PE"),
        (Family.CALIPER, r"CAL|^C(1|2|13|24)$|^HD\w{0,2}$|^CL[A-Z]C$"),
        (Family.SPONTANEOUS_POTENTIAL, r"SP"),
    )
]
# Arrays carry their inches of reach or of spacing, and laterolog arrays the number of their mode.
_INCHES = re.compile(r"(?:A[A-Z]{1,2}|RT|RI|R|H[A-Z]|[AP]|R[AP])(\d\d)(?:[A-Z]{0,2}|_\w+)")
_TENS_OF_INCHES = re.compile(r"M\dR([1-9X])")
_MODE = re.compile(r"(?:RLA|HLA|MLR|RAL)([1-5])C?")
_REACHES = [
    (family, re.compile(pattern))
    for family, pattern in (
        (Family.FLUSHED_RESISTIVITY, r"RX[O0]|MSF|MLL|MIC|PROX"),
        (Family.SHALLOW_RESISTIVITY, r"SHA|SFL|LLS|SLL|^SE[SX]P|ES[HL]M$|RES_?S"),
        (Family.SHALLOW_RESISTIVITY, r"FOC|FE[FC]E|SGRD|GUARD"),
        (Family.MEDIUM_RESISTIVITY, r"MED|ILM|^SEMP|RES_?M|EHM$"),
        (Family.DEEP_RESISTIVITY, r"DEE?P|ILD|LLD|DLL|^SEDP|RES_?D|ELM$|^RT|RT$|TRUE"),
    )
]


@lru_cache(maxsize=4096)
def is_by_product(word: str) -> bool:
    """Whether a mnemonic is built like that of a parameter or a check: RHOMA, GR_MAX, DT_QC."""
    first, *rest = _parts(word) or [""]
    return bool(
        _BY_PRODUCT.fullmatch(first)
        or _OF_TWO_TOOLS.fullmatch(word)
        or any(map(_NOT_THE_LOG.fullmatch, rest))
    )


@lru_cache(maxsize=4096)
def part_family(word: str, prefix: str = "") -> Family:
    """The family of the first part of a mnemonic that the table lists.

    >>> part_family("LWD_RHOB2").value, part_family("BRNEUT", "BR").value
    ('bulk_density', 'neutron')
    """
    parts = _parts(word.removeprefix(prefix))
    spellings = (spelt for part in parts for spelt in (part, re.sub(r"(?<=\D\D)\d$", "", part)))
    families = (family_of(spelt, {}) for spelt in spellings if len(spelt) > 1)
    return next(filter(None, families), Family.UNKNOWN)


def stem_families(word: str) -> list[Family]:
    """The families whose usual stems the mnemonic holds, the most particular first."""
    return [family for family, stem in _STEMS if stem.search(word)]


def array_reach(word: str) -> Family | None:
    """How deep a resistivity reads, by the number in its mnemonic.

    >>> array_reach("AHF60").value, array_reach("M2R2").value
    ('deep_resistivity', 'medium_resistivity')
    """
    inches = inches_of(word)
    return reach_of(inches) if inches else None


def inches_of(word: str) -> int:
    if match := _INCHES.fullmatch(word):
        return int(match[1])
    if match := _TENS_OF_INCHES.fullmatch(word):
        return 120 if match[1] == "X" else 10 * int(match[1])
    return (10, 15, 30, 60, 90)[int(match[1]) - 1] if (match := _MODE.fullmatch(word)) else 0


def stem_reach(word: str) -> Family | None:
    return next((family for family, stem in _REACHES if stem.search(word)), None)


def shared_prefix(*words: str) -> str:
    """The letters that an exporter has put before the mnemonics of several different logs.

    >>> shared_prefix("BRGR", "BRDTP", "TYPE", "PRES")
    'BR'
    """
    families: defaultdict[str, set[Family]] = defaultdict(set)
    for word in words:
        for prefix, family in _unprefixed(word):
            families[prefix].add(family)
    shared = [prefix for prefix, own in families.items() if len(own) > 1 + (len(prefix) == 1)]
    return max(shared, key=lambda prefix: len(families[prefix]), default="")


@lru_cache(maxsize=4096)
def _unprefixed(word: str) -> list[tuple[str, Family]]:
    """Each way to read a mnemonic as a few letters and then that of a log."""
    readings = ((word[:size], family_of(word[size:], {})) for size in range(1, 5))
    return [one for one in readings if one[1] in (*ROCK_MEASUREMENTS, Family.CALIPER)]


def _parts(word: str) -> list[str]:
    return re.findall(r"[^\W_]+", word)
