"""What the report says of the maps, and their pictures."""

from collections.abc import Iterator, Sequence
from functools import partial

from matplotlib.figure import Figure

from bedset.core.wording import counted
from bedset.study.plots.maps import map_errors_figure, map_figure, residuals_figure
from bedset.study.run import Run
from bedset.study.sections import Listing, Picture
from bedset.v1.mapping_results_pb2 import MadeMap
from bedset.wire.reading import to_data

MAPS_SHOWN = 6
_QUANTITIES = {
    "top_tvdss_m": "Depth below sea level",
    "spread_m": "Vertical spread",
    "centre_of_gravity_m": "Centre of gravity below the top",
    "beds": "Number of beds",
}


def finding(made: Sequence[MadeMap]) -> str:
    first, sentences = made[0], []
    if first.wells > 1:
        error, spread = (f"{v:.3g} {first.unit}".strip() for v in (first.blind_rms, first.spread))
        sentences.append(
            f"The map '{_title(first)}' predicts a new well to about {error}, where the wells' own "
            f"standard deviation is {spread}."
        )
    weak = sum(one.blind_rms > 0.95 * one.spread > 0 for one in made)
    maps = counted(len(made), "map")
    if weak:
        verb, whose = ("predicts", "its") if weak == 1 else ("predict", "their")
        sentences.append(f"{weak} of {maps} {verb} no better than the mean of {whose} wells.")
    else:
        sentences.append(f"The maps folder holds {maps}.")
    return " ".join(sentences)


def pictures(run: Run, made: Sequence[MadeMap]) -> Iterator[Picture]:
    """The report shows a map of each property before it shows a second of any."""
    properties = [one.recipe.property for one in made]
    repeats = [properties[:place].count(name) for place, name in enumerate(properties)]
    minor = [name in ("beds", "centre_of_gravity_m", "spread_m") for name in properties]
    shown = sorted(range(len(made)), key=lambda place: repeats[place] + 1.5 * minor[place])[
        :MAPS_SHOWN
    ]
    for place, one in enumerate(made):
        name = f"maps/{one.recipe.name}"
        caption = f"{_title(one)}, by {_method(one)}. Each well is filled with its own value."
        yield Picture(name, caption, partial(draw, run, one), place in shown)
        if one.recipe.HasField("trend"):
            caption = f"The residuals of that surface of degree {one.recipe.trend.degree}."
            yield Picture(
                f"{name}-residuals", caption, partial(_residuals, run, one), place in shown
            )
    for place, one in enumerate(made):
        caption = f"How far to trust this map: {_title(one)}."
        yield Picture(
            f"maps/{one.recipe.name}-errors", caption, partial(_errors, run, one), not place
        )


def listing(made: Sequence[MadeMap]) -> Listing:
    return Listing(
        "Each map, and its error at wells that are left out. An error over deviation near 1 means "
        "that the variance grid is right.",
        (
            *("Map", "Unit", "Wells", "Method", "Range (m)", "Nugget (%)"),
            *("Spread", "Error", "Error over deviation"),
        ),
        [
            (
                *(one.recipe.name, one.unit, one.wells, _method(one)),
                round(one.recipe.kriging.range_m) or None,
                round(100 * one.recipe.kriging.nugget_share) if one.HasField("sill") else None,
                *(one.spread, one.blind_rms, one.standardised_rms),
            )
            for one in made
        ],
    )


def trends(made: Sequence[MadeMap]) -> Listing:
    return Listing(
        "Trend surfaces of each degree that the wells can fix",
        ("Map", "Degree", "Fit (%)", "Gain over the degree below (%)", "Error when left out"),
        [
            (one.recipe.name, fit.degree, 100 * fit.fit, 100 * fit.gain or None, fit.blind_rms)
            for one in made
            for fit in one.trends
        ],
    )


def _method(made: MadeMap) -> str:
    if made.recipe.HasField("trend"):
        return f"a trend of degree {made.recipe.trend.degree}"
    if made.horizon:
        return f"kriging with the horizon '{made.horizon}'"
    if not made.HasField("sill"):
        return f"thickness from {' and '.join(made.hung_from)}" if made.hung_from else "kriging"
    kriging = made.recipe.kriging
    kind = "universal kriging" if kriging.drift else "ordinary kriging"
    grain = f", {kriging.anisotropy:.1f} times as far along {kriging.azimuth_deg:03.0f}°"
    shape = to_data(kriging)["model"] + grain * (kriging.anisotropy > 1)
    return (
        f"kriging with the volume '{made.guide}' ({shape})" if made.guide else f"{kind} ({shape})"
    )


def _words(made: MadeMap) -> str:
    plain = made.recipe.property.removesuffix(f"_{made.unit.lower()}").replace("_", " ")
    return _QUANTITIES.get(made.recipe.property, plain.capitalize())


def _quantity(made: MadeMap) -> str:
    return f"{_words(made)} ({made.unit})" if made.unit else _words(made)


def _title(made: MadeMap) -> str:
    subject = ", ".join(n for n in (made.recipe.zone, made.recipe.facies) if n not in ("", "all"))
    words = "top" if made.recipe.property == "top_tvdss_m" else _words(made).lower()
    return f"{subject or 'Whole well'}: {words}"


def draw(run: Run, made: MadeMap) -> Figure:
    grid, wells = run.field.read_grid(made.grid), run.field.read_table(made.table)
    return map_figure(grid, wells, _title(made), _quantity(made))


def _errors(run: Run, made: MadeMap) -> Figure:
    grid, wells = run.field.read_grid(made.grid), run.field.read_table(made.table)
    return map_errors_figure(grid, wells, _quantity(made))


def _residuals(run: Run, made: MadeMap) -> Figure:
    return residuals_figure(run.field.read_grid(made.grid), run.field.read_table(made.table))
