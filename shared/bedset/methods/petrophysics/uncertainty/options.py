"""What the user can ask of the Monte Carlo."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from bedset.core.errors import InvalidInput, suggestion
from bedset.methods.petrophysics.parameters.catalogue import PARAMETERS, RESULT_ERRORS

VARIED = {name: one for name, one in (PARAMETERS | RESULT_ERRORS).items() if one.favours}
MOST_REALISATIONS = 20_000


@dataclass(frozen=True)
class Uncertainty:
    """``spreads`` replace the usual standard deviations; ``facies`` draws from probabilities;
    ``methods`` tries other equations where the user named none.
    """

    realisations: int = 200
    seed: int = 0
    spreads: Mapping[str, float] = field(default_factory=dict)
    facies: bool = True
    thickest_bed_m: float = 10.0
    methods: bool = True

    def __post_init__(self) -> None:
        if self.realisations and not 10 <= self.realisations <= MOST_REALISATIONS:
            message = f"'realisations' must be 0, or between 10 and {MOST_REALISATIONS}."
            raise InvalidInput(message, "realisations")
        if not self.thickest_bed_m > 0:
            raise InvalidInput("'thickest_bed_m' must be above 0.", "thickest_bed_m")
        for name, spread in self.spreads.items():
            if name not in VARIED:
                hint = suggestion(name, VARIED)
                raise InvalidInput(f"'spreads' cannot vary '{name}'. {hint}", "spreads")
            one = VARIED[name]
            if not 0 <= spread <= (most := 3 if one.relative else (one.high - one.low) / 2):
                message = f"The spread of '{name}' must be between 0 and {most:g}, not {spread:g}."
                raise InvalidInput(message, "spreads")
