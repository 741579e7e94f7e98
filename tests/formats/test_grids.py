import json
from dataclasses import replace

import numpy as np
import pytest

from bedset.core.errors import InvalidInput
from bedset.core.grids import Grid
from bedset.formats.grids import write_contours, write_esri_ascii, write_zmap

# Two columns of six nodes, rising by 1 to the north and by 10 to the east.
VALUES = np.add.outer(np.arange(6.0), [0, 10])
GRID = Grid(np.array([500_000.0, 500_100]), np.arange(6) * 100.0, {"value": VALUES}, "m")
HOLED = replace(GRID, layers={"value": np.where(VALUES == 0, np.nan, VALUES)})


def test_zmap_runs_down_each_column_from_the_north_west():
    _, header, data = write_zmap(HOLED).decode().split("@")
    title, layout, extent, _ = (line.split(",") for line in header.splitlines())
    assert [word.strip() for word in title[1:]] == ["GRID", "5"]
    assert list(map(float, extent)) == [6, 2, 500_000, 500_100, 0, 500]
    width, null = int(layout[0]), float(layout[1])
    lines = data.splitlines()[1:]
    found = [[float(line[at : at + width]) for at in range(0, len(line), width)] for line in lines]
    assert found == [[5, 4, 3, 2, 1], [null], [15, 14, 13, 12, 11], [10]]


def test_esri_ascii_runs_along_each_row_from_the_north_west():
    assert write_esri_ascii(HOLED).decode().splitlines() == [
        *("ncols 2", "nrows 6", "xllcorner 499950", "yllcorner -50", "cellsize 100"),
        *("NODATA_value -99999", "5 15", "4 14", "3 13", "2 12", "1 11", "-99999 10"),
    ]


def test_esri_ascii_refuses_cells_that_are_not_square():
    with pytest.raises(InvalidInput, match="square cells"):
        write_esri_ascii(replace(GRID, y_m=GRID.y_m / 2))


def test_contours_lie_on_their_levels():
    features = json.loads(write_contours(GRID))["features"]
    assert len(features) >= 7
    for feature in features:
        x_m, y_m = np.concatenate(feature["geometry"]["coordinates"]).T
        level = feature["properties"]["level"]
        assert (x_m - 500_000) / 10 + y_m / 100 == pytest.approx(level, abs=0.01)


def test_contours_are_in_degrees_when_the_system_is_known():
    first = json.loads(write_contours(replace(GRID, crs="EPSG:32631")))["features"][0]
    # The zone's central meridian is 3 degrees east, and northings start at the equator.
    assert first["geometry"]["coordinates"][0][0] == pytest.approx([3, 0], abs=0.01)
