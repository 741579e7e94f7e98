"""One surface in depth: how it follows from a horizon or its neighbours, and from the wells."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.caching import cached_property
from bedset.core.tables import Table
from bedset.methods.mapping.depth import priors
from bedset.methods.mapping.depth.horizons import Horizon
from bedset.methods.mapping.surfaces.ensembles import Ensemble, fit_ensemble
from bedset.methods.mapping.surfaces.polynomials import Basis
from bedset.methods.mapping.surfaces.ties import spread_misses

# What kriging leaves at a well is spread over this share of the area's length.
_TIE_SHARE = 1 / 40
_THINNEST_M = 0.01


class Hanging(Enum):
    """What is kriged."""

    FREE = auto()  # its depth; it is only kept from rising through the surface above
    BELOW = auto()  # the thickness down from the surface above
    ABOVE = auto()  # the thickness up from the surface below
    BETWEEN = auto()  # its share of the way from one to the other


@dataclass(frozen=True, eq=False)
class Layer:
    """``picks`` has ``well``, ``x_m``, ``y_m`` and ``tvdss_m``. With no picks it is its horizon.

    ``length_m`` is that of the mapped area, and ``datum_m`` the elevation of time zero.
    """

    name: str
    picks: Table
    length_m: float
    hanging: Hanging = Hanging.FREE
    horizon: Horizon | None = None
    upper: "Layer | None" = None
    lower: "Layer | None" = None
    datum_m: float = 0.0

    @property
    def parents(self) -> list["Layer"]:
        """The surfaces that it hangs from."""
        hung = () if self.hanging == Hanging.FREE else (self.upper, self.lower)
        return [layer for layer in hung if layer]

    @property
    def footprint(self) -> Horizon | None:
        """The horizon that its map covers: its own, or that of what it hangs from."""
        return self.horizon or next((parent.footprint for parent in self.parents), None)

    @property
    def places_m(self) -> Array:
        return np.column_stack([self.picks["x_m"], self.picks["y_m"]])

    @property
    def spread_m(self) -> float:
        """The usual distance of its wells from their middle."""
        return max(float(np.sqrt(self.places_m.var(axis=0).sum())), self.length_m / 10)

    @cached_property
    def at_wells(self) -> "Places":
        return Places(self.places_m)

    @cached_property
    def values(self) -> Array:
        """What is kriged, at each pick. A thickness is vertical, so dip does not bias it."""
        depth_m, (upper_m, lower_m) = self.picks["tvdss_m"], self.at_wells.beside(self)
        match self.hanging:
            case Hanging.BELOW:
                return np.maximum(depth_m - upper_m, 0)
            case Hanging.ABOVE:
                return np.maximum(lower_m - depth_m, 0)
            case Hanging.BETWEEN:
                return np.clip(
                    (depth_m - upper_m) / np.maximum(lower_m - upper_m, _THINNEST_M), 0, 1
                )
        return depth_m

    @cached_property
    def ensemble(self) -> Ensemble:
        return self.fitted(np.ones(len(self.picks), bool))

    def fitted(self, kept: Mask) -> Ensemble:
        places_m, values = self.at_wells.guided(self)[kept], self.values[kept]
        if self.hanging == Hanging.BETWEEN:
            prior = priors.of_share(values)
        elif self.hanging != Hanging.FREE:
            prior = priors.of_thickness(values, self.horizon, places_m[:, 2])
        else:
            prior = priors.of_depth(values, self.horizon, places_m[:, -1], self.datum_m)
        basis = Basis.level().guided(places_m, *prior.guides)
        return fit_ensemble(places_m, values, basis, prior.deviation, self.length_m)

    def placed(self, values: Array, upper_m: Array, lower_m: Array) -> Array:
        """The depth that follows from what is kriged, and from the surfaces beside it."""
        match self.hanging:
            case Hanging.BELOW:
                return upper_m + np.maximum(values, 0)
            case Hanging.ABOVE:
                return lower_m - np.maximum(values, 0)
            case Hanging.BETWEEN:
                return upper_m + np.clip(values, 0, 1) * (lower_m - upper_m)
        return np.fmax(values, upper_m)

    def tie(self, places_m: Array) -> Array:
        """What the nugget leaves at the wells, fading away from each."""
        return spread_misses(self.places_m, self._misses, places_m, _TIE_SHARE * self.length_m)

    @cached_property
    def blind(self) -> tuple[Array, Array]:
        """Each pick's depth and its variance, with its well left out of every surface."""
        beside, wells = list(self.at_wells.beside(self)), self.picks["well"].tolist()
        variances = [np.zeros(len(wells)), np.zeros(len(wells))]
        for side, parent in enumerate((self.upper, self.lower)):
            if parent in self.parents and parent and len(parent.picks):
                misses = np.column_stack(
                    [parent.blind[0] - parent.picks["tvdss_m"], parent.blind[1]]
                )
                of_well = dict(zip(parent.picks["well"].tolist(), misses, strict=True))
                shift_m, variances[side] = np.array([of_well.get(w, (0, 0)) for w in wells]).T
                beside[side] = beside[side] + shift_m
            elif self.hanging == Hanging.FREE:
                beside[side] = np.full(len(wells), np.nan)
        values, variance = self.ensemble.blind, self.ensemble.blind_variance
        return self.placed(values, *beside), self.variance_of(values, variance, beside, variances)

    def variance_of(
        self, values: Array, variance: Array, beside_m: list[Array], variances: list[Array]
    ) -> Array:
        """The variance of its depth, from that of what is kriged and of the surfaces beside it."""
        if self.hanging == Hanging.BETWEEN:
            share, gap_m = np.clip(values, 0, 1), beside_m[1] - beside_m[0]
            return np.asarray(
                (1 - share) * variances[0] + share * variances[1] + variance * gap_m**2
            )
        return variance + variances[0] + variances[1]

    @cached_property
    def _misses(self) -> Array:
        return self.values - self.ensemble.at(self.at_wells.guided(self))[0]


class Places:
    """The layers at some places, each worked out once."""

    def __init__(self, places_m: Array) -> None:
        self.places_m = places_m
        self._found: dict[Layer, tuple[Array, Array, Array]] = {}

    def depth(self, layer: Layer) -> Array:
        return self._of(layer)[1]

    def variance(self, layer: Layer) -> Array:
        return self._of(layer)[2]

    def kriged(self, layer: Layer) -> Array:
        """The depth, thickness or share that is kriged for a layer."""
        return self._of(layer)[0]

    def beside(self, layer: Layer) -> tuple[Array, Array]:
        """The depths of the surfaces above and below; NaN where there is none."""
        upper_m, lower_m = (
            self.depth(one) if one else np.full(len(self.places_m), np.nan)
            for one in (layer.upper, layer.lower)
        )
        if layer.hanging == Hanging.FREE and layer.upper and layer.upper.footprint:
            upper_m = np.where(layer.upper.footprint.covers(self.places_m), upper_m, np.nan)
        return upper_m, lower_m

    def guided(self, layer: Layer) -> Array:
        """The places with the layer's guides. Those of a depth are a tilt and its horizon, or else
        a fold; those of a thickness are the horizons' interval and the depth that it hangs from.
        """
        guides = []
        if layer.horizon and layer.hanging == Hanging.FREE:
            guides += [*(self.places_m.T / layer.length_m), layer.horizon.at(self.places_m)]
        elif layer.hanging == Hanging.FREE:
            u, v = ((self.places_m - layer.places_m.mean(axis=0)) / layer.spread_m).T
            guides += [u, v, u * u + v * v, u * u - v * v, 2 * u * v]
        elif layer.horizon and layer.upper and layer.upper.horizon:
            within_m = layer.horizon.nearest_within(self.places_m)
            guides.append(layer.horizon.at(within_m) - layer.upper.horizon.at(within_m))
        if layer.hanging in (Hanging.BELOW, Hanging.ABOVE):
            guides.append(self.depth(layer.parents[0]))
        return np.column_stack([self.places_m, *guides])

    def _of(self, layer: Layer) -> tuple[Array, Array, Array]:
        if layer not in self._found:
            guided_m, beside_m = self.guided(layer), list(self.beside(layer))
            nothing = np.zeros(len(guided_m))
            values, variance = guided_m[:, -1], nothing
            if len(layer.picks):
                values, variance = layer.ensemble.at(guided_m)
                values = values + layer.tie(self.places_m)
            variances = [
                self.variance(one) if one and one in layer.parents else nothing
                for one in (layer.upper, layer.lower)
            ]
            spread = layer.variance_of(values, variance, beside_m, variances)
            self._found[layer] = values, layer.placed(values, *beside_m), spread
        return self._found[layer]
