"""Units as files spell them, and their conversion to the ones used inside."""

# ruff: noqa: RUF001 (Russian files spell their units in Cyrillic.)

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from bedset.core.arrays import Array

FOOT_M = 0.3048


@dataclass(frozen=True)
class Unit:
    """A value in this unit is ``(value + offset) * times / over`` in its quantity's base unit."""

    symbol: str
    quantity: str
    times: float = 1.0
    over: float = 1.0
    offset: float = 0.0

    @property
    def size(self) -> float:
        """One of this unit, in its quantity's base unit."""
        return self.times / self.over

    @property
    def is_foot(self) -> bool:
        return self.symbol in ("ft", "ftUS")

    def convert(self, values: Array, to: "Unit") -> Array:
        """The values in another unit of the same quantity.

        >>> import numpy as np
        >>> UNITS["us/m"].convert(np.array([250.0]), UNITS["us/ft"])
        array([76.2])
        """
        if self == to:
            return values
        return (values + self.offset) * (self.times * to.over) / (self.over * to.times) - to.offset


_SPELLINGS = {
    Unit("m", "length"): "m meter meters metre metres metro metros mt mtr м метр метер метры",
    Unit("ft", "length", 3048, 10000): "ft f feet foot pe pes фут",
    Unit("ftUS", "length", 1200, 3937): (
        "ftus usft ft_us ft-us us-ft us_ft sft usfeet usfoot feetus footus foot_us surveyft "
        "surveyfeet surveyfoot ussurveyft ussurveyfeet ussurveyfoot u.s.surveyfeet u.s.surveyfoot"
    ),
    Unit("in", "length", 254, 10000): 'in inch inches ins pol "',
    Unit("0.1in", "length", 254, 100000): "0.1in .1in 0.1inch",
    Unit("cm", "length", 1, 100): "cm см",
    Unit("mm", "length", 1, 1000): "mm мм",
    Unit("0.5mm", "length", 1, 2000): "0.5mm .5mm",
    Unit("km", "length", 1000): "km",
    Unit("ms", "time"): "ms msec millisecond milliseconds мс",
    Unit("us", "time", 1, 1000): "us usec",
    Unit("s", "time", 1000): "s sec secs second seconds seg",
    Unit("min", "time", 60_000): "min",
    Unit("g/cm3", "density"): "g/cm3 g/c3 g/cc gm/cc gr/cc gr/cm3 gm/cm3 gcc g/cm г/см3",
    Unit("kg/m3", "density", 1, 1000): "kg/m3 k/m3 kgm3 кг/м3",
    Unit(
        "us/ft", "slowness"
    ): "us/ft us/f usec/ft usec/f uspf us/pe us/foot usft-1 usec/foot microsec/ft micros/ft usf",
    Unit("us/m", "slowness", 3048, 10000): "us/m usec/m uspm us/м мкс/м",
    Unit("v/v", "fraction"): (
        "v/v vol/vol m3/m3 ft3/ft3 cfcf cf/cf frac fraction fract fracao dec decp decimal "
        "v/v_decimal д.е"
    ),
    Unit("%", "fraction", 1, 100): "% percent percnt perc pct pc",
    Unit("pu", "fraction", 1, 100): "pu p.u lpu spu dpu",
    Unit(
        "ohm.m", "resistivity"
    ): "ohm.m ohmm ohm-m ohm*m ohm_m ohm/m ohm.m2/m ohmm2/m ohm-m2/m ohm ohms ohm-meter "
    "ohm-meters ω.m ωm омм ом.м",
    Unit("mS/m", "conductivity"): "ms/m mmho/m mmhos/m mmo/m mmho mmhos",
    Unit("S/m", "conductivity", 1000): "s/m mho/m",
    Unit("m/s", "velocity"): "m/s m/sec mps",
    Unit("km/s", "velocity", 1000): "km/s km/sec",
    Unit("ft/s", "velocity", 3048, 10000): "ft/s f/s ft/sec fps",
    Unit("gAPI", "radioactivity"): "gapi api uapi aapi api-gr apigr apiunits g.api",
    Unit("cps", "count rate"): "cps cpm c/s 1/s",
    Unit("ppm", "concentration"): "ppm",
    Unit("psi", "pressure"): "psi psia",
    Unit("psig", "pressure", offset=14.695949): "psig",
    Unit("bar", "pressure", 100_000, 6894.757293168): "bar bars bara",
    Unit("barg", "pressure", 100_000, 6894.757293168, 1.01325): "barg",
    Unit("kPa", "pressure", 1000, 6894.757293168): "kpa kpaa",
    Unit("MPa", "pressure", 1_000_000, 6894.757293168): "mpa",
    Unit("kgf/cm2", "pressure", 98_066.5, 6894.757293168): "kgf/cm2 kg/cm2",
    Unit("b/e", "cross-section"): "b/e b/el b/elec barn/e barns/e barn barns",
    Unit("mV", "potential"): "mv mvolt мв",
    Unit("V", "potential", 1000): "v volt",
    Unit("degC", "temperature"): "degc deg-c deg_c deg.c dgc °c oc c celsius",
    Unit("degF", "temperature", 5, 9, -32): "degf deg-f deg_f deg.f dgf °f of fahrenheit",
    Unit("mD", "permeability"): "md mdarcy millidarcy millidarcies мд",
    Unit("D", "permeability", 1000): "d darcy darcies",
    Unit("deg", "angle"): "deg dega degree degrees grau graus ° o",
    Unit("rad", "angle", 180, math.pi): "rad radian radians",
}
UNITS = {unit.symbol: unit for unit in _SPELLINGS}
_BY_SPELLING = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
_NO_UNIT = {"", "_", "-", "--", "?", "none", "unknown", "unitless", "na", "n/a", "null"}


def find_unit(text: str) -> Unit | None:
    """The unit that a spelling stands for, if it is known.

    >>> find_unit("[K/M3]").symbol, find_unit("µs/ft").symbol, find_unit("MORRA")
    ('kg/m3', 'us/ft', None)
    """
    return _BY_SPELLING.get(_plain(text))


def is_unstated(text: str) -> bool:
    """Whether the text is one of the ways in which files say that they give no unit."""
    return _plain(text) in _NO_UNIT


@lru_cache(maxsize=1024)
def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text).casefold()
    letters = letters.replace("\N{GREEK SMALL LETTER MU}", "u").replace("·", ".")
    return re.sub(r"[\s\[\](){}^\u0300-\u036f]", "", letters).rstrip(".")
