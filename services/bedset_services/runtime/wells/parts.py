"""The parts of a well, by name, and a well as a task is given it."""

from dataclasses import dataclass
from enum import Flag, auto
from functools import cache, reduce
from operator import or_

from bedset.core.wells import WellHeader
from bedset.store.manifests import Manifest, fingerprint

# The names of a well's parts, below its own.
HEADER = "header"
TOPS = "tops"
CORRECTED_TOPS = "corrected-tops"
CORRELATED_TOPS = "correlated-tops"
TRAJECTORY = "trajectory"
CHECKSHOTS = "checkshots"
PRESSURES = "pressures"
CORES = "core/"
LOGS = "logs/"
CONDITIONED = "logs/conditioned"
FACIES = "logs/facies"
PETROPHYSICS = "logs/petrophysics"
COMPUTED_LOGS = (CONDITIONED, FACIES, PETROPHYSICS)


class Use(Flag):
    """What a task reads of a well. Only that enters its lineage and its cache key."""

    INGESTED_LOGS = auto()
    LOGS = auto()  # the conditioned log; until there is one, the ingested logs spliced
    FACIES = auto()
    PETROPHYSICS = auto()
    GIVEN_TOPS = auto()
    CORRELATED_TOPS = auto()
    CORE = auto()
    TRAJECTORY = auto()
    CHECKSHOTS = auto()
    PRESSURES = auto()
    TOPS = GIVEN_TOPS | CORRELATED_TOPS
    INGESTED = INGESTED_LOGS | GIVEN_TOPS | CORE | TRAJECTORY | CHECKSHOTS
    ALL = LOGS | FACIES | PETROPHYSICS | TOPS | CORE | TRAJECTORY | CHECKSHOTS

    @property
    def names(self) -> tuple[str, ...]:
        return _names_of(self)


@cache
def _names_of(use: Use) -> tuple[str, ...]:
    return tuple(str(flag.name).lower() for flag in use)


@cache
def _use_named(names: tuple[str, ...]) -> Use:
    return reduce(or_, (Use[name.upper()] for name in names))


@dataclass(frozen=True)
class Reading:
    """What was read of a well: the digest of each part, and one of its header and settings."""

    well: str
    use: tuple[str, ...]
    header: str
    parts: dict[str, str]

    @property
    def flags(self) -> Use:
        return _use_named(self.use)


@dataclass(frozen=True)
class WellRef:
    """A well as a task is given it: small, fixed, and enough to load it anywhere."""

    name: str
    label: str
    header: WellHeader
    crs: str
    parts: dict[str, Manifest]
    reading: Reading
    zone_rank: str = ""

    @property
    def digest(self) -> str:
        """Stands for all that loading the well would give."""
        parts = [part.digest for part in self.parts.values()]
        about = [self.label, vars(self.header), self.crs, self.zone_rank]
        return fingerprint([parts, *about])

    def under(self, prefix: str) -> list[Manifest]:
        return [manifest for part, manifest in self.parts.items() if part.startswith(prefix)]

    def has_curve(self, key: str) -> bool:
        """Whether any of its logs has values of this mnemonic or family, without loading them."""
        curves = (curve for log in self.under(LOGS) for curve in log.attributes["curves"])
        return any(
            curve["count"] and key.casefold() in (curve["mnemonic"].casefold(), curve["family"])
            for curve in curves
        )


def split_name(name: str) -> tuple[str, str]:
    """The well that a resource belongs to, if any, and the rest of its name.

    >>> split_name("fields/troll/wells/a-1/logs/facies"), split_name("fields/troll/maps/top")
    (('fields/troll/wells/a-1', 'logs/facies'), ('', 'maps/top'))
    """
    words = name.split("/")
    if words[2:3] == ["wells"]:
        return "/".join(words[:4]), "/".join(words[4:])
    return "", "/".join(words[2:])


def title_of(name: str) -> str:
    """What a person calls a result, such as "facies" or "model 'facies'"."""
    well, rest = split_name(name)
    if well:
        return (
            "conditioned log" if rest == CONDITIONED else rest.removeprefix(LOGS).replace("-", " ")
        )
    collection, _, own = rest.partition("/")
    if collection == "studies":
        return f"run of the study '{own.partition('/')[0]}'"
    return f"{collection.removesuffix('s')} '{own}'"
