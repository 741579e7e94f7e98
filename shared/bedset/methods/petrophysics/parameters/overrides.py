"""What the user asks for: methods and parameters, each for the field or for a part of it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from bedset.core.errors import InvalidInput, suggestion
from bedset.core.rock_names import Lithology
from bedset.methods.petrophysics.equations.shale_volume import FROM_GAMMA_INDEX
from bedset.methods.petrophysics.parameters.catalogue import ORDERED, PARAMETERS

AUTO = "auto"


@dataclass(frozen=True)
class FromCurve:
    """A result that is taken from one of the well's own curves."""

    curve: str

    def __str__(self) -> str:
        return f"curve {self.curve}"


@dataclass(frozen=True)
class Linear:
    """``intercept + sum(coefficient * curve)``."""

    coefficients: Mapping[str, float]
    intercept: float = 0.0

    def __str__(self) -> str:
        terms = (f"{weight:+.4g} {curve}" for curve, weight in self.coefficients.items())
        return " ".join([f"{self.intercept:.4g}", *terms])


@dataclass(frozen=True)
class QuickLook:
    """A line on the first principal component of ``curves``, through (depth, value) points."""

    curves: tuple[str, ...] = ()
    points: tuple[tuple[float, float], ...] = ()

    def __str__(self) -> str:
        return "principal_component"


@dataclass(frozen=True)
class Mineral:
    """A solid or a fluid, and what each log reads in it."""

    name: str
    responses: Mapping[str, float] = field(default_factory=dict)
    fluid: bool = False


@dataclass(frozen=True)
class Minerals:
    """The mineral solver. ``log_errors`` gives each log's standard error, in its own unit."""

    components: tuple[Mineral, ...] = ()
    curves: tuple[str, ...] = ()
    log_errors: Mapping[str, float] = field(default_factory=dict)

    def __str__(self) -> str:
        return "minerals"


Method = str | FromCurve | Linear | QuickLook | Minerals

# Each step's methods that have no options. The first is its default.
STEPS = {
    "lithology": (AUTO, *(rock.value for rock in Lithology)),
    "shale_volume": (AUTO, *FROM_GAMMA_INDEX, "neutron_density", "sp"),
    "porosity": (
        *(AUTO, "density", "wyllie", "raymer", "neutron_density", "neutron_density_gas"),
        "triangle",
    ),
    "effective_porosity": ("shale_porosity", "whole_shale", "scaled", "total"),
    "saturation": (
        "simandoux",
        "archie",
        "indonesia",
        "waxman_smits",
        "dual_water",
        "thomas_stieber",
    ),
    "rw_source": (AUTO, "sp"),
    "pore_space": (AUTO, "total", "effective"),
    "permeability": (AUTO, "regression", "porosity_line", "timur", "coates"),
    "resistivity": (AUTO,),
}


@dataclass(frozen=True)
class Rule:
    """Settings, and where they hold: everywhere, unless zones, facies or wells are named.

    A setting is a step's method (for shale volume, a tuple means the least of several), or a
    parameter's number or curve.

    >>> Rule({"rw": -1})
    Traceback (most recent call last):
    bedset.core.errors.InvalidInput: 'rw' must be between 0.001 and 1000, not -1.
    """

    settings: Mapping[str, Any]
    zones: tuple[str, ...] = ()
    facies: tuple[str, ...] = ()
    wells: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for name, value in self.settings.items():
            if name in STEPS:
                _check_methods(name, value if isinstance(value, tuple) else (value,))
            else:
                _check_parameter(name, value)
        check_order(self.settings)

    @property
    def specificity(self) -> tuple[int, bool, bool]:
        """More conditions beat fewer; among as many, a well beats a facies, which beats a zone."""
        conditions = sum(map(bool, (self.zones, self.facies, self.wells)))
        return conditions, bool(self.wells), bool(self.facies)

    @property
    def scope(self) -> str:
        parts = {"well": self.wells, "zone": self.zones, "facies": self.facies}
        said = [f"{kind} {' or '.join(names)}" for kind, names in parts.items() if names]
        return ", ".join(said) or "field"


def check_order(settings: Mapping[str, Any]) -> None:
    for lesser, greater in ORDERED:
        low, high = settings.get(lesser), settings.get(greater)
        if isinstance(low, int | float) and isinstance(high, int | float) and low >= high:
            message = f"'{lesser}' ({low:g}) must be less than '{greater}' ({high:g})."
            raise InvalidInput(message, lesser)


def methods_of(rules: Sequence[Rule], step: str) -> list[Method]:
    """Every method that the rules name for a step."""
    named = [rule.settings[step] for rule in rules if step in rule.settings]
    return [one for value in named for one in (value if isinstance(value, tuple) else (value,))]


def _check_methods(step: str, methods: Iterable[Method]) -> None:
    for method in methods:
        if isinstance(method, str) and method not in STEPS[step]:
            hint = suggestion(method, STEPS[step])
            raise InvalidInput(f"'{step}' cannot be '{method}'. {hint}", step)
        if isinstance(method, Linear) and not method.coefficients:
            raise InvalidInput(f"The equation for '{step}' needs 'coefficients'.", step)
        if isinstance(method, QuickLook) and method.points:
            values = {value for _, value in method.points}
            if len(values) < 2 or min(values) < 0 or max(values) > 1:
                message = f"'{step}' needs two 'points' or more, with different values from 0 to 1."
                raise InvalidInput(message, step)


def _check_parameter(name: str, value: float | str) -> None:
    if name not in PARAMETERS:
        hint = suggestion(name, [*PARAMETERS, *STEPS])
        raise InvalidInput(f"There is no parameter '{name}'. {hint}", name)
    low, high = PARAMETERS[name].low, PARAMETERS[name].high
    if not isinstance(value, str) and not low <= value <= high:
        hint = " Give a fraction, not a percentage." if high <= 1 < value <= 100 else ""
        message = f"'{name}' must be between {low:g} and {high:g}, not {value:g}.{hint}"
        raise InvalidInput(message, name)
