"""The curve to be learned: its fitted scale, its bounds, and what would betray it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.families import LOGARITHMIC, RESISTIVITIES, Family
from bedset.core.logs import Curve
from bedset.methods.conditioning.prediction.features import PHYSICAL

# Slowness curves upwards as rock softens, so its logarithm is nearer a line.
_SLOWNESSES = (Family.SONIC, Family.SHEAR_SONIC)
_VOLUMES = (Family.SHALE_VOLUME, Family.TOTAL_POROSITY, Family.EFFECTIVE_POROSITY)
_ONE_MEASUREMENT = (Family.BULK_DENSITY, Family.DENSITY_POROSITY)
# A prediction may leave the range that was learned by this share of it.
_REACH = 0.25


@dataclass(frozen=True)
class Target:
    """``least`` and ``most`` bound a prediction, on the fitted scale."""

    mnemonic: str
    unit: str
    family: str
    least: float = -np.inf
    most: float = np.inf

    def fitted(self, values: Array) -> Array:
        """Values on the scale that is fitted; missing where they are impossible."""
        least, most = PHYSICAL.get(self.family, (-np.inf, np.inf))
        if self.unit == "v/v":
            # Interpretations often leave a fraction a little outside its range, unclipped.
            values = np.where(np.abs(values - 0.5) < 2, np.clip(values, least, most), np.nan)
        values = np.where(
            np.isfinite(values) & (values >= least) & (values <= most), values, np.nan
        )
        return np.log10(np.where(values > 0, values, np.nan)) if self._is_logarithm else values

    def restored(self, fitted: Array) -> Array:
        fitted = np.clip(fitted, self.least, self.most)
        return np.asarray(10**fitted if self._is_logarithm else fitted)

    def scored(self, fitted: Array) -> Array:
        """Fitted values in the unit of errors: decades for resistivity and permeability."""
        return fitted if self.family in LOGARITHMIC or not self._is_logarithm else 10**fitted

    def bounded_by(self, fitted: Array) -> "Target":
        """The target, kept near the values learned and within what is physically possible."""
        low, high = np.percentile(fitted, [0.1, 99.9])
        least, most = low - _REACH * (high - low), high + _REACH * (high - low)
        if self.family in (Family.WATER_SATURATION, Family.SHALE_VOLUME):
            least, most = PHYSICAL[self.family]
        elif self.family in PHYSICAL:
            limits = np.array(PHYSICAL[self.family])
            least, most = np.clip(
                [least, most], *np.log10(limits) if self._is_logarithm else limits
            )
        elif not self._is_logarithm and low >= 0:
            least, most = max(least, 0), min(most, 1) if high <= 1 else most
        return Target(self.mnemonic, self.unit, self.family, float(least), float(most))

    def main_logs(self, logs: Sequence[str]) -> list[str]:
        """Of these families, those that bear on the target and read alike from well to well."""
        main: list[str] = [Family.GAMMA_RAY, Family.BULK_DENSITY, Family.NEUTRON]
        if self.family not in _VOLUMES:
            main += [family for family in RESISTIVITIES if family in logs][:1]
        if self.family not in (*_VOLUMES, Family.WATER_SATURATION):
            main += _SLOWNESSES
        return [key for key in logs if key in main]

    def is_betrayed_by(self, curve: Curve) -> bool:
        """Whether a curve is the target under another name or scale, or was made from it."""
        if curve.family and curve.family == self.family:
            return True
        if curve.family in _ONE_MEASUREMENT and self.family in _ONE_MEASUREMENT:
            return True
        return f"{curve.mnemonic}_".casefold().startswith(f"{self.mnemonic}_".casefold())

    @property
    def _is_logarithm(self) -> bool:
        return self.family in (*LOGARITHMIC, *_SLOWNESSES)
