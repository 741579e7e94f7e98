"""A flat oil sand, 20 m thick, in nine wells of which the middle one is awkward."""

from dataclasses import replace

import numpy as np
import pytest

from bedset.core.tables import Table
from bedset.core.wells import Top, Well, WellHeader
from tests.support.wells import make_log, put_well

MD_M = np.arange(1470.125, 1600, 0.25)
TOPS = {"Seal": 1480, "Sand": 1500, "Shale": 1520, "Marl": 1590}


def drilled(number, sands=((1500, 1520),), tops=None, md_m=MD_M, survey=None):
    east, north = divmod(number, 3)
    header = WellHeader(f"A{number}", x_m=4e5 + 900 * east, y_m=65e5 + 900 * north, kb_m=0.0)
    picks = tuple(Top(*pick) for pick in tops or TOPS.items())
    well = Well(header, make_log(md_m), picks, survey=survey or Table({}))
    depth_m = well.tvdss_at(md_m)
    is_sand = sum(((depth_m > top) & (depth_m < base) for top, base in sands), 0 * md_m) > 0
    readings = {"GR": (25, 115), "RHOB": (2.25, 2.47), "NPHI": (0.22, 0.36), "RT": (40, 2)}
    noise = np.random.default_rng(number).normal(1, 0.003, (4, len(md_m)))
    curves = zip(readings.items(), noise, strict=True)
    log = make_log(md_m, **{name: np.where(is_sand, *pair) * own for (name, pair), own in curves})
    return replace(well, log=log)


def without(name):
    return [pick for pick in TOPS.items() if pick[0] != name]


def gap():
    well = drilled(4)
    lost = np.where((MD_M > 1504) & (MD_M < 1517), np.nan, 1)
    curves = (curve.with_values(curve.values * lost) for curve in well.log.curves)
    return replace(well, log=well.log.with_curves(*curves))


def lateral():
    """It lands 8 m into the sand, and wanders 3 m up and down for a kilometre."""
    stations_m = np.arange(0, 2700, 10.0)
    landed = 90 + 3.5 * np.cos((stations_m - 1680) / 50)
    inclination = np.where(stations_m > 1680, landed, np.clip((stations_m - 1222) / 5, 0, 90))
    survey = Table.of(md_m=stations_m, inclination=inclination, azimuth=0 * stations_m + 45)
    well = drilled(4, md_m=np.arange(1450, 2690, 0.5), survey=survey)
    cuts_m = well.trajectory.md_at(np.array([1480.0, 1500.0]))
    return replace(well, tops=(Top("Seal", cuts_m[0]), Top("Sand", cuts_m[1])))


REPEAT = [*without("Marl"), ("Seal", 1540), ("Sand", 1550), ("Shale", 1570)]
AWKWARD = {
    "stops in the sand": lambda: drilled(4, tops=REPEAT[:2], md_m=MD_M[MD_M < 1506]),
    "has a gap": gap,
    "lacks the base's pick": lambda: drilled(4, tops=without("Shale")),
    "lacks every deeper pick": lambda: drilled(4, tops=REPEAT[:2]),
    "is repeated by a fault": lambda: drilled(4, ((1500, 1520), (1550, 1570)), REPEAT),
    "is horizontal": lateral,
}


def mapped(field, catalog, middle):
    for well in [*map(drilled, (0, 1, 2, 3, 5, 6, 7, 8)), middle]:
        put_well(catalog, well)
    field.petrophysics.evaluate(parameters={"rw": 0.05}, uncertainty={"realisations": 0})
    surfaces = [{"property": name, "zone": "Sand"} for name in ("net_pay_m", "thickness_m")]
    response = field.mapping.make_maps(surfaces, mesh={"cell_m": 100})
    said = " | ".join(f"{note.place}: {note.message}" for note in response.receipt.notes)
    return [field.read_grid(made.grid) for made in response.maps], said


def in_the_middle(grid):
    return grid.layers["value"][grid.y_m == 65e5 + 900, grid.x_m == 4e5 + 900].item()


@pytest.mark.parametrize("fault", AWKWARD)
def test_the_maps_stay_flat_when_a_well(field, catalog, fault):
    for grid in mapped(field, catalog, AWKWARD[fault]())[0]:
        assert np.nanmax(np.abs(grid.layers["value"] - 20)) < 0.3
        assert in_the_middle(grid) == pytest.approx(20, abs=0.3)


def test_a_well_with_no_sand_is_a_zero(field, catalog):
    grids, said = mapped(field, catalog, drilled(4, (), without("Sand")))
    assert [in_the_middle(grid) for grid in grids] == pytest.approx([0, 0], abs=0.3)
    assert "A4: It has no top Sand, and no such rock" in said


def test_sand_that_was_not_picked_is_no_zero(field, catalog):
    grids, _ = mapped(field, catalog, drilled(4, tops=without("Sand")))
    assert [in_the_middle(grid) for grid in grids] == pytest.approx([20, 20], abs=0.3)


def test_a_well_that_stops_in_thicker_sand_raises_the_maps_to_its_bound(field, catalog):
    deep = drilled(4, ((1500, 1600),), REPEAT[:2], MD_M[MD_M < 1535])
    grids, _ = mapped(field, catalog, deep)
    assert [in_the_middle(grid) for grid in grids] == pytest.approx([35, 35], abs=0.5)


def test_a_slanted_well_with_no_survey_is_warned_of(field, catalog):
    stretched = [(name, 1000 + 1.25 * (md_m - 1000)) for name, md_m in TOPS.items()]
    slanted = drilled(4, ((1625, 1650),), stretched, MD_M + 120)
    assert "A4: It has no survey and is taken as vertical" in mapped(field, catalog, slanted)[1]
