"""The field's surfaces in order, each hung from another so that none can cross."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InsufficientData, InvalidInput
from bedset.core.notes import Note, Severity
from bedset.core.tables import Table
from bedset.methods.mapping.depth import priors
from bedset.methods.mapping.depth.horizons import Horizon
from bedset.methods.mapping.depth.layers import Hanging, Layer, Places
from bedset.methods.mapping.surfaces.outliers import outliers

# A top that fewer of the wells have is local, and no other is hung from it.
_WIDESPREAD = 0.5
# A horizon is hung from the one above if that covers this share of it.
_SHARED = 0.9
_SMALLEST_AREA_M = 2000.0
LEAST_ODD_M = 15.0


@dataclass(frozen=True, eq=False)
class Framework:
    """``layers`` run from the shallowest down. Each is fitted when it is first needed."""

    layers: Mapping[str, Layer]
    notes: Sequence[Note]

    def depths(self, top: str, places_m: Array) -> tuple[Array, Array]:
        """A top's depth below sea level, and its variance."""
        places = Places(places_m)
        return places.depth(self.layers[top]), places.variance(self.layers[top])

    def between(self, top: str, base: str) -> list[Layer]:
        """Two surfaces, and those that lie between them."""
        first, last = map(list(self.layers).index, (top, base))
        if first >= last:
            raise InvalidInput(f"The base, {base}, does not lie below the top, {top}.", "base")
        return list(self.layers.values())[first : last + 1]


def build_framework(
    picks: Table, horizons: Mapping[str, Horizon], wanted: Collection[str] = (), datum_m: float = 0
) -> Framework:
    """``horizons`` are by top. One in depth that no well picks is taken as it is.

    ``picks`` has a row for each well and top. A well that grossly misses a horizon is left out.
    """
    notes: list[Note] = []
    guides = dict(_usable(picks, horizons, notes))
    layers = _layers(picks, guides, wanted, datum_m)
    odd: dict[str, Note] = {}
    for layer in layers.values():
        if layer.horizon and len(layer.picks):
            notes += _doubts(layer)
            odd |= odd_wells(layer) if layer.hanging == Hanging.FREE else {}
    if odd:
        notes += [
            replace(n, message=f"{n.message} It is left out of the surfaces.") for n in odd.values()
        ]
        layers = _layers(picks.rows(~np.isin(picks["well"], list(odd))), guides, wanted, datum_m)
    for top in (top for top in wanted if top not in layers):
        raise InsufficientData(f"No well picks {top} within the area of the horizons.")
    return Framework(layers, notes)


def odd_wells(layer: Layer) -> dict[str, Note]:
    """A warning for each well whose pick the others cannot explain."""
    least = 0.25 if layer.hanging == Hanging.BETWEEN else LEAST_ODD_M
    found = outliers(
        layer.at_wells.guided(layer), layer.values, layer.ensemble, layer.fitted, least
    )
    upper_m, lower_m = layer.at_wells.beside(layer)
    notes = {}
    for well, value in found.items():
        [pick] = layer.picks.rows(slice(well, well + 1))
        suggested_m = float(layer.placed(np.array(value), upper_m[well], lower_m[well]))
        message = (
            f"It has {layer.name} at {pick['tvdss_m']:.0f} m, where the other wells suggest "
            f"{suggested_m:.0f}. Check its pick, elevation, position and survey."
        )
        notes[pick["well"]] = Note(message, place=pick["label"])
    return notes


def _usable(
    picks: Table, horizons: Mapping[str, Horizon], notes: list[Note]
) -> Iterator[tuple[str, Horizon]]:
    for top, horizon in horizons.items():
        own = picks.rows(picks["top"] == top)
        within = _within(own, horizon)
        if len(within):
            message = f"It cuts {top} beyond the horizon '{horizon.name}', so does not tie it."
            beyond = np.setdiff1d(own["label"], within["label"]).tolist()
            notes += [Note(message, Severity.INFO, label) for label in beyond]
        elif len(own) or horizon.is_time:
            message = f"No well cuts {top} within it, so it is not used. Check its coordinates."
            notes.append(Note(message, place=horizon.name))
            continue
        yield top, horizon


def _within(picks: Table, horizon: Horizon | None) -> Table:
    if horizon is None or not len(picks):
        return picks
    return picks.rows(
        horizon.covers(np.column_stack([picks["x_m"], picks["y_m"]]), horizon.spacing_m)
    )


def _doubts(layer: Layer) -> Iterator[Note]:
    assert layer.horizon is not None
    depth_m, levels = layer.picks["tvdss_m"], layer.horizon.at(layer.places_m)
    if layer.horizon.is_time:
        velocity = priors.velocity_m_s(depth_m + layer.datum_m, levels)
        if not priors.SLOWEST_M_S < velocity < priors.FASTEST_M_S:
            message = f"The wells give it an average velocity of {velocity:,.0f} m/s, which rock"
            advice = "Check that it is two-way time, and seismic_datum_m."
            yield Note(f"{message} does not have. {advice}", place=layer.horizon.name)
    elif abs(miss_m := np.mean(levels - depth_m)) > priors.MOST_MISTIE * max(depth_m.mean(), 500):
        message = f"It misses the wells' {layer.name} by {miss_m:+.0f} m, and was moved to them."
        yield Note(f"{message} If it is in time, give 'domain'.", place=layer.horizon.name)


def _layers(
    picks: Table, horizons: Mapping[str, Horizon], wanted: Collection[str], datum_m: float
) -> dict[str, Layer]:
    order = _in_order(picks, horizons, wanted)
    own = {top: picks.rows(picks["top"] == top) for top in order}
    lengths_m = [horizon.length_m for horizon in horizons.values()]
    spread_m = [2 * np.ptp(picks[axis]) for axis in ("x_m", "y_m") if len(picks)]
    length_m = max(lengths_m or [*spread_m, _SMALLEST_AREA_M])
    layers: dict[str, Layer] = {}

    def add(top: str, hanging: Hanging, upper: Layer | None, lower: Layer | None) -> Layer | None:
        layer = Layer(top, own[top], length_m, hanging, horizons.get(top), upper, lower, datum_m)
        layer = replace(layer, picks=_within(layer.picks, layer.footprint))
        return layers.setdefault(top, layer) if len(layer.picks) or layer.horizon else None

    # With no horizon, the rest hang from the top that most wells pick.
    anchors = [top for top in order if top in horizons] or [max(order, key=lambda t: len(own[t]))]
    upper: Layer | None = None
    for top in anchors:
        is_hung = upper and len(own[top]) and _is_under(horizons[top], upper.horizon)
        upper = add(top, Hanging.BELOW if is_hung else Hanging.FREE, upper, None)
    first = order.index(anchors[0])
    lower = layers[anchors[0]]
    for top in reversed(order[:first]):
        lower = add(top, Hanging.ABOVE, None, lower) or lower
    for place, top in enumerate(order[first:], first):
        below = next((layers[one] for one in order[place:] if one in anchors), None)
        hanging = Hanging.BETWEEN if below else Hanging.BELOW
        upper = layers.get(top) or add(top, hanging, upper, below) or upper
    return {top: layers[top] for top in order if top in layers}


def _is_under(horizon: Horizon, above: Horizon | None) -> bool:
    if above is None or above.is_time != horizon.is_time:
        return False
    some_m = horizon.places_m[:: len(horizon.places_m) // 500 + 1]
    return bool(above.covers(some_m, above.spacing_m).mean() >= _SHARED)


def _in_order(picks: Table, horizons: Mapping[str, Horizon], wanted: Collection[str]) -> list[str]:
    """The tops that frame the field, by their depth once each well's own level is taken off."""
    tops, top = np.unique(picks["top"], return_inverse=True)
    well, counts = np.unique(picks["well"], return_inverse=True)[1], np.bincount(top)
    depths_m = np.bincount(top, picks["tvdss_m"]) / counts
    for _ in range(50):
        levels_m = np.bincount(well, picks["tvdss_m"] - depths_m[top]) / np.bincount(well)
        depths_m = np.bincount(top, picks["tvdss_m"] - levels_m[well]) / counts
    is_framing = np.bincount(top, picks["divides"]) >= _WIDESPREAD * counts.max(initial=0)
    is_kept = is_framing | np.isin(tops, [*horizons, *wanted])
    found = dict(zip(tops[is_kept].tolist(), depths_m[is_kept].round(2), strict=True))
    unpicked = {name: horizon for name, horizon in horizons.items() if name not in found}
    places_m = np.column_stack([picks["x_m"], picks["y_m"]])
    for name, horizon in unpicked.items():
        # All are compared at the same places: the wells, or else one of the horizons.
        at_m = (
            places_m if found.keys() - unpicked.keys() else next(iter(unpicked.values())).places_m
        )
        found[name] = float(horizon.at(at_m[:: len(at_m) // 500 + 1]).mean())
    # Of a group and its first formation, the formation's top comes last, and so names the zone.
    dividing = set(tops[is_framing].tolist())
    return sorted(found, key=lambda name: (found[name], name in dividing))
