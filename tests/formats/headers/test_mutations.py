"""A header that is damaged at random is refused or read, and never gives an impossible fact."""

import math
import random
from contextlib import suppress
from dataclasses import asdict

import pytest

from bedset.core.errors import UnreadableFile
from bedset.formats.las import write_las
from tests.support.las_files import las_text

HEADER = (
    "API. 15-131-20220-00-00 : API | UWI. 1.0 : | LATI. 37 18' 55\" N DMS : | LONG. 97.44 W : | "
    "GDAT. NAD27 : | X.FT 2,100,000 : | Y.FT 300000 : | HZCS. UTM zone 14 : | LOC. X = 1 Y = 2 : | "
    "~P | PDAT. GL : | EPD.F 1259 : | APD.F 13 : | BS.IN 7 7/8 : | RMF.OHMM 0.55 @ 58 F : | "
    "BHT.DEGF 125 : | MATR. 1 : Neutron matrix (0=LIME,1=SAND) | MDEN.G/C3 2.65 : | DFT. CHEM :"
)
CURVES = {
    "NPHI.V/V : Neutron": "fraction",
    "DPHI.% : Density porosity (2.65)": "percent",
    "BRDENS.G/C3 :": "density",
    "CILD.MMHO : Deep conductivity": "gamma",
    "TVDSS.M :": [1600 + n / 2 for n in range(40)],
}
TEXT = las_text(CURVES, HEADER)
SCRAPS = [*"0.,:-/'\"@()[]*+?\\#° ", "", "1e999", "-999.25", "NaN", "1/0", "9" * 400, "EPSG:1", "٣"]
LIMITS = {"latitude": 90, "longitude": 180, "kb_m": 11_000, "bit_size_in": 45, "x_m": 1e8}


@pytest.mark.parametrize("seed", range(8))
def test_damage_is_never_a_crash_or_an_impossible_fact(read, seed):
    chance = random.Random(seed)
    for _ in range(50):
        text = TEXT
        for _ in range(chance.randint(1, 6)):
            at = chance.randrange(TEXT.index("API."), TEXT.index("~A") - 20)
            text = text[:at] + chance.choice(SCRAPS) + text[at + chance.randint(0, 3) :]
        with suppress(UnreadableFile):
            [part], _ = read(text, "a.las")
            facts = {k: v for k, v in asdict(part.header).items() if isinstance(v, float)}
            assert all(abs(value) <= LIMITS.get(key, math.inf) for key, value in facts.items()), (
                text
            )
            [again], _ = read(write_las(part.header, part.value), "b.las")
            assert again.header.kb_m == pytest.approx(part.header.kb_m), text
