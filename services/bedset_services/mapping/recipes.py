"""Which maps to make when none is asked for, and what a recipe leaves unsaid."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from bedset.core.errors import InvalidInput, suggestion
from bedset.core.names import match_key, slug
from bedset.core.rock_names import Lithology, is_shale, lithology_named, words_of
from bedset.core.tables import Table, as_text, is_text
from bedset.methods.mapping.wells.zones import ALL
from bedset.v1.mapping_methods_pb2 import MapRecipe

MOST_ZONES = 6
OF_FACIES = ("thickness_m", "beds", "centre_of_gravity_m", "spread_m")
OF_TOTALS = ("net_pay_m", "net_to_gross", "porosity", "water_saturation")


def usual_recipes(zones: Table, totals: Table | None, guided: Sequence[str]) -> Iterator[MapRecipe]:
    """``guided`` are the tops that have a horizon, each of which is mapped."""
    whole = zones.rows(zones["facies"] == ALL)
    for zone in dict.fromkeys([*_fullest_zones(whole, "top_tvdss_m"), *guided]):
        yield MapRecipe(property="top_tvdss_m", zone=zone)
    for zone in _fullest_zones(whole, "thickness_m"):
        yield MapRecipe(property="thickness_m", zone=zone)
    by_facies = _bounded(zones.rows(zones["facies"] != ALL), whole)
    if len(by_facies):
        amounts = _sums(by_facies, "facies", "thickness_m")
        facies = max(
            amounts, key=lambda name: (_promise(name) * (amounts[name] > 0), amounts[name])
        )
        amounts = _sums(by_facies.rows(by_facies["facies"] == facies), "zone", "thickness_m")
        zone = max(amounts, key=amounts.__getitem__)
        yield from (MapRecipe(property=column, zone=zone, facies=facies) for column in OF_FACIES)
    if totals is not None and len(totals):
        rows = totals.rows(as_text(totals["facies"]) == ALL)
        pay, net = (_sums(rows, "zone", name) for name in ("net_pay_m", "net_reservoir_m"))
        zone = max(pay, key=lambda name: (pay[name], net[name]))
        columns = OF_TOTALS if pay[zone] else ("net_reservoir_m", *OF_TOTALS[1:3])
        yield from (MapRecipe(property=name, zone=zone) for name in columns if name in totals)


def completed(recipe: MapRecipe, tables: Mapping[str, Table], guided: Sequence[str]) -> MapRecipe:
    """The recipe with its table, its name, and its zone and facies as the table spells them."""
    searched = [recipe.table] if recipe.table else [n for n in ("zones", "totals") if n in tables]
    columns = {
        column: name
        for name in reversed(searched)
        for column, values in tables[name].columns.items()
        if not is_text(values)
    }
    if recipe.property not in columns:
        hint = suggestion(recipe.property, columns)
        raise InvalidInput(f"There is no '{recipe.property}' to map. {hint}", "property")
    full = MapRecipe()
    full.CopyFrom(recipe)
    full.table = columns[recipe.property]
    table = tables[full.table]
    # A horizon may be that of a group or of a base, which is no zone's top.
    tops = guided if (full.table, full.property) == ("zones", "top_tvdss_m") else ()
    own = next((top for top in tops if match_key(top) == match_key(recipe.zone)), "")
    full.zone = own or spelling(table, "zone", recipe.zone)
    full.facies = spelling(table, "facies", recipe.facies or ALL * ("facies" in table))
    words = [word for word in (full.zone, full.facies) if word != ALL]
    words.append(full.property.removesuffix("_m").replace("top_tvdss", "structure"))
    words += ["trend", str(recipe.trend.degree or "")] * recipe.HasField("trend")
    full.name = slug(recipe.name or " ".join(words))
    return full


def spelling(table: Table, column: str, name: str) -> str:
    """The table's own spelling of a zone or facies. No name will do if there is only one."""
    there = _distinct(table[column]) if column in table else [""]
    if not name and len(there) == 1:
        return there[0]
    for own in sorted(there, key=lambda own: own != name):
        if match_key(own) == match_key(name):
            return own
    fault = f"There is no {column} '{name}'." if name else f"Name the {column} to map."
    raise InvalidInput(f"{fault} {suggestion(name, filter(None, there))}", column)


def _distinct(column: Iterable[object]) -> list[str]:
    return list(dict.fromkeys(as_text(np.asarray(column)).tolist()))


def _fullest_zones(whole: Table, column: str) -> list[str]:
    """The zones that most wells measure, from the shallowest down."""
    rows = whole.rows(np.isfinite(whole[column]) & (whole["zone"] != ALL))
    own = {zone: rows["top_tvdss_m"][rows["zone"] == zone] for zone in _distinct(rows["zone"])}
    fullest = sorted(own, key=lambda zone: -len(own[zone]))[:MOST_ZONES]
    depths = {zone: own[zone][np.isfinite(own[zone])] for zone in fullest}
    return sorted(fullest, key=lambda zone: depths[zone].sum() / max(len(depths[zone]), 1))


def _bounded(rows: Table, whole: Table) -> Table:
    """The rows of zones with a base, if there are any: others end wherever logging stopped."""
    closed = np.isin(rows["zone"], whole["zone"][np.isfinite(whole["thickness_m"])])
    return rows.rows(closed) if closed.any() else rows


def _sums(rows: Table, key: str, column: str) -> dict[str, float]:
    names = as_text(rows[key])
    values = rows.columns.get(column, np.zeros(len(rows)))
    return {name: float(np.nansum(values[names == name])) for name in _distinct(names)}


def _promise(facies: str) -> int:
    """2 for a name that says clean reservoir, 0 for a shale, and 1 for the rest."""
    words = words_of(facies)
    says_reservoir = any(word.startswith("reserv") for word in words)
    is_sand = says_reservoir or lithology_named(facies) == Lithology.SANDSTONE
    is_clean = is_sand and not any(word.startswith("shal") for word in words)
    return 0 if is_shale(facies) else 1 + is_clean
