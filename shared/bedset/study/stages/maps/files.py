"""The files that a map is written as."""

from collections.abc import Callable

from matplotlib.figure import Figure

from bedset.study.files import write_grid, write_picture
from bedset.study.run import Run
from bedset.v1.mapping_results_pb2 import MadeMap


def write_map(run: Run, made: MadeMap, draw: Callable[[], Figure]) -> None:
    name = f"maps/{made.recipe.name}"
    write_grid(run, made.grid, name, every_format=True)
    write_grid(run, made.grid, f"{name}-variance", "variance")
    if made.velocity:
        write_grid(run, made.velocity, f"{name}-velocity")
    write_picture(run, name, draw)
