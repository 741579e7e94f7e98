"""One colour for each facies and zone, in every figure of a run."""

from collections.abc import Iterable
from itertools import cycle

from bedset.core.names import match_key

INK, MUTED, ACCENT, ALERT = "#1f2933", "#8a949e", "#1769aa", "#c8401e"

# The trade's colours, for a name that holds the word. Mixtures come before their parts.
ROCK_COLOURS = (
    (("shalysand", "sandstoneshale", "heterolith", "silt"), "#c9a24d"),
    (("conglom",), "#e8853a"),
    (("cement", "tight"), "#5aa7d6"),
    (("sand", "arenito", "quartz"), "#f6d743"),
    (("nonreserv", "shale", "mud", "clay", "folhelho"), "#7f8f7a"),
    (("marl", "marga"), "#7fd0c0"),
    (("chalk",), "#bfe6f7"),
    (("lime", "calc", "carbonate"), "#3f8fd2"),
    (("dolom",), "#7a6bd0"),
    (("anhydr", "anidr"), "#e58ad0"),
    (("halite", "salt"), "#f4c7dd"),
    (("coal", "carvao"), "#26221f"),
    (("tuff", "volc"), "#c9524a"),
    (("reserv",), "#f6d743"),
)
SPARE_COLOURS = (
    *("#e69f00", "#56b4e9", "#009e73", "#cc79a7", "#0072b2", "#d55e00", "#8c6d31", "#9467bd"),
    *("#b5cf6b", "#17becf", "#843c39", "#fdbf6f", "#393b79", "#e7969c", "#637939", "#bdbdbd"),
)
ZONE_COLOURS = (
    "#cfe3f2",
    "#f7e3c1",
    "#d5ebd0",
    "#ecd5e8",
    "#f5d2cc",
    "#dcdcf2",
    "#eeeec3",
    "#cdeceb",
)


class Palette:
    """Hands out colours as names are first asked for, and never changes one."""

    def __init__(self) -> None:
        self._facies: dict[str, str] = {}
        self._zones: dict[str, str] = {}
        self._spare, self._spare_zones = cycle(SPARE_COLOURS), cycle(ZONE_COLOURS)

    def facies(self, name: str) -> str:
        if name not in self._facies:
            key, taken = match_key(name), self._facies.values()
            fitting = (c for words, c in ROCK_COLOURS if any(word in key for word in words))
            usual = next(fitting, None)
            self._facies[name] = usual if usual and usual not in taken else next(self._spare)
        return self._facies[name]

    def zone(self, name: str) -> str:
        if name not in self._zones:
            self._zones[name] = next(self._spare_zones)
        return self._zones[name]

    def reserve(self, facies: Iterable[str] = (), zones: Iterable[str] = ()) -> None:
        """Fix colours now, so that they do not depend on which figures are drawn."""
        for name in facies:
            self.facies(name)
        for name in zones:
            self.zone(name)
