"""Results in feet, for the files of those who ask for them."""

from dataclasses import replace

from bedset.core.curves import Curve
from bedset.core.families import Family
from bedset.core.grids import Grid
from bedset.core.tables import Table, is_text
from bedset.core.units import FOOT_M

# Places on the map follow its coordinate system, whatever unit depth is in.
_ON_THE_MAP = ("x_m", "y_m")


def curve_in_feet(curve: Curve) -> Curve:
    if curve.unit != "m" or curve.family in (Family.X, Family.Y):
        return curve
    return replace(curve, values=curve.values / FOOT_M, unit="ft")


def table_in_feet(table: Table) -> Table:
    """Every depth, thickness and length, under a name that says so.

    >>> table_in_feet(Table.of(md_m=[3.048], x_m=[5.0])).columns
    {'md_ft': array([10.]), 'x_m': array([5.])}
    """
    columns = {}
    for name, column in table.columns.items():
        ending = next((ending for ending in ("_m", " [m]") if name.endswith(ending)), "")
        if ending and name not in _ON_THE_MAP and not is_text(column):
            name = name.removesuffix(ending) + ending.replace("m", "ft")
            column = (column / FOOT_M).round(8)
        columns[name] = column
    return Table(columns)


def grid_in_feet(grid: Grid) -> Grid:
    """A map of a depth or a thickness, with its variance; any other map as it is."""
    if grid.unit != "m":
        return grid
    powers = {"variance": 2}
    layers = {name: values / FOOT_M ** powers.get(name, 1) for name, values in grid.layers.items()}
    return replace(grid, layers=layers, unit="ft")
