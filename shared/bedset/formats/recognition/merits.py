"""Ranks a curve among those of its family by what it is. Lower is better, and 0 is usual."""

import re
from functools import lru_cache
from typing import NamedTuple

from bedset.core.curves import Curve
from bedset.core.families import CANONICAL_UNITS, Family
from bedset.core.matrices import DOLOMITE, LIMESTONE, SANDSTONE
from bedset.formats.mnemonics import spelling
from bedset.formats.recognition.evidence import Basis
from bedset.formats.recognition.stems import inches_of
from bedset.formats.recognition.words import plain

_BY_BASIS = {
    Basis.ALIAS: -100,
    Basis.MNEMONIC: 0,
    Basis.DESCRIPTION: 1,
    Basis.STEM: 1,
    Basis.UNIT: 9,
}


class Sign(NamedTuple):
    """What adds ``weight`` to a rank, if the mnemonic or the description shows it."""

    weight: int
    in_mnemonic: str
    in_description: str


_OF_ANY_CURVE = (
    Sign(-2, r"[_.-](ED|EDIT\w*|CORR?|FINAL|MERGED?|SPLICED?|COMP)$", r"\b(edited|final|spliced)"),
    Sign(2, r"[_.-](CS|SM\w*|UPSCALED)$", r"check ?shot|smoothed|upscaled"),
    Sign(4, r"[_.-](RAW|OLD|ORIG\w*|LOG|UNC\w*|RT)$", r"\b(raw|uncorrected|real ?time)\b"),
    Sign(4, r"[_.-](REP\w*|RPT)$", r"\brepeat"),
    Sign(6, r"_(UP|DN|DOWN|LEFT|RIGHT|TOP)$", r"\b(azimuthal|quadrant|left|right)\b"),
    Sign(12, r"[_.-](SYN\w*|PRED\w*|EST|MOD\w*)$", r"synthetic|predicted|pseudo|modell?ed"),
    Sign(12, r"[_.-](CALC|FRM|GARD\w*|FAUST)$", r"reconstr|gardner|faust|substitut"),
)
_OF_A_FAMILY = {
    Family.DEEP_RESISTIVITY: (
        Sign(-6, r"^(RT|RTRUE|RTAO|A[A-Z]{1,2}RT|HART)([_:.-].*)?$", r"\btrue\b|verdadeira"),
        Sign(2, r"^(RAC|A\d\d|RAD|ATR$)", r"attenuation"),
        Sign(3, r"^(RES|RESISTIV\w+|RLAT|LAT|LN)$", r"\blateral|long normal"),
    ),
    Family.GAMMA_RAY: (
        Sign(1, r"^(H?SGR|GRTO|E?HGR)", r"spectr|high res"),
        Sign(5, r"^(H?CGR|GRTC|GRKT|KTH|GKT)", r"\bkt\b|uranium|computed gamma|thorium"),
    ),
    Family.BULK_DENSITY: (
        Sign(2, r"^(RHOM|RHO8|RHOI|RHL|RHS)", r"(short|long) spac|\b(near|far)\b|high res"),
    ),
    Family.NEUTRON: (Sign(1, r"^(SNP|ENPH)", r"sidewall|epithermal"),),
    Family.CALIPER: (Sign(1, r"^(CALN|CALM|MCAL|CALS)", r"neutron|micro"),),
}
_BY_MATRIX = {LIMESTONE: -2, SANDSTONE: 2, DOLOMITE: 4}
_FILE_NAME = re.compile(r"\S+\.(las|dlis|lis|csv)\b", re.IGNORECASE)


def rank_of(curve: Curve, basis: Basis) -> int:
    """True resistivity comes before a tool's reading, and the limestone scale before others."""
    rank = _BY_BASIS[basis] + _BY_MATRIX.get(curve.matrix, 0)
    rank += _by_signs(curve.family, curve.mnemonic, curve.description)
    is_uncalibrated = curve.unit != CANONICAL_UNITS.get(curve.family, curve.unit)
    return rank + 8 * is_uncalibrated


@lru_cache(maxsize=4096)
def _by_signs(family: Family, mnemonic: str, description: str) -> int:
    word, words = spelling(mnemonic), plain(_FILE_NAME.sub("", description))
    signs = (*_OF_ANY_CURVE, *_OF_A_FAMILY.get(family, ()))
    shown = (
        s for s in signs if re.search(s.in_mnemonic, word) or re.search(s.in_description, words)
    )
    is_short_of_deepest = family == Family.DEEP_RESISTIVITY and inches_of(word) in (34, 50, 60)
    return sum(sign.weight for sign in shown) + 2 * is_short_of_deepest
