import numpy as np
import pytest

from bedset.core.grids import Grid
from bedset.core.tables import Table
from bedset.methods import volumetrics
from bedset.methods.mapping.depth.framework import build_framework
from bedset.methods.mapping.depth.horizons import Horizon
from bedset.methods.volumetrics import model as models
from bedset.methods.volumetrics.model import ReservoirModel
from bedset.methods.volumetrics.ranges import Simulation, WellRanges
from bedset.methods.volumetrics.reservoir import Reservoir
from bedset.methods.volumetrics.tables import parts
from bedset.methods.volumetrics.tally import Tally
from bedset.methods.volumetrics.trap.polygons import Area
from tests.support.traps import ORIGIN, Trap, nodes

NOTHING = Table({})
CENTRE = ORIGIN + 4000


def untied(reservoir, top, base):
    horizons = {
        name: Horizon(name, nodes(161), surface(nodes(161)), is_time=False)
        for name, surface in (("Top", top), ("Base", base))
    }
    picks = Trap(0).picks().rows(slice(0))
    surfaces = build_framework(picks, horizons).between("Top", "Base")
    return Tally(ReservoirModel(reservoir, surfaces, NOTHING, NOTHING))


def cone(places_m):
    return 2000 + 0.05 * np.linalg.norm(places_m - CENTRE, axis=1)


def slab(places_m):
    return 2000 + 0.02 * (places_m[:, 0] - ORIGIN[0])


def cone_m3(height_m):
    return np.pi * (height_m / 0.05) ** 2 * height_m / 3


def said(tally):
    return " ".join(note.message for note in tally.model.notes())


def test_a_cone_has_its_exact_volumes():
    rock = {"net_to_gross": 0.8, "porosity": 0.25, "water_saturation": 0.3}
    reservoir = Reservoir(2120, gas_contact_tvdss_m=2060, **rock)
    tally = untied(reservoir, cone, lambda at: cone(at) + 40)
    bulk_m3, gas_m3 = cone_m3(120) - cone_m3(80), cone_m3(60) - cone_m3(20)
    exact = [bulk_m3, 0.8 * bulk_m3, 0.2 * bulk_m3, 0.14 * bulk_m3, 0.14 * gas_m3]
    assert tally.volumes_m3 == pytest.approx(exact, rel=0.005)
    assert "spills" not in said(tally)
    assert "map ends" not in said(tally)


def test_a_tilted_slab_has_its_exact_volume_and_is_known_to_be_open():
    tally = untied(Reservoir(2100), slab, lambda at: slab(at) + 30)
    # It is full for 3.5 km, and then thins to nothing over 1.5 km.
    assert tally.volumes_m3[0] == pytest.approx(8000 * 30 * (3500 + 1500 / 2), rel=0.005)
    assert "The map ends" in said(tally)


def test_a_boundary_limits_the_volume_and_a_block_has_its_own_contact():
    def box(south_m, north_m):
        return [ORIGIN + np.array([[-9, south_m], [9e3, south_m], [9e3, north_m], [-9, north_m]])]

    block = Area("north", box(4000, 9000), contact_tvdss_m=2050)
    reservoir = Reservoir(2100, boundary=box(1000, 7000), areas=[block])
    found = parts(untied(reservoir, slab, lambda at: slab(at) + 30))
    found = {row["area"]: row["bulk_m3"] for row in found if row["zone"] == "all"}
    north_m3, rest_m3 = 3000 * 30 * (1000 + 750), 3000 * 30 * (3500 + 750)
    exact = {"all": north_m3 + rest_m3, "north": north_m3, "elsewhere": rest_m3}
    assert found == pytest.approx(exact, rel=0.005)


def test_a_trap_that_spills_over_a_saddle_is_warned_of():
    def top(places_m):
        return np.minimum(cone(places_m), 2020 + 0.05 * (ORIGIN[0] + 8000 - places_m[:, 0]))

    tally = untied(Reservoir(2130), top, lambda at: top(at) + 40)
    assert tally.model.spills[0].tvdss_m == pytest.approx(2110, abs=2)
    assert "The trap spills" in said(tally)


def test_a_notebook_gets_the_same_from_grids():
    axis = np.linspace(0, 8000, 161)
    top = Grid(axis, axis, {"value": cone(nodes(161)).reshape(161, 161)})
    assert volumetrics.bulk_volume(top, None, 2120) == pytest.approx(cone_m3(120), rel=0.005)
    assert volumetrics.spill_depth(top, 4000, 4000) == pytest.approx(2200)


def simulated(trap, count):
    surfaces = build_framework(trap.picks(), trap.horizons()).between("Top", "Base")
    tally = Tally(ReservoirModel(Reservoir(trap.contact_m), surfaces, NOTHING, NOTHING))
    return tally.volumes_m3[0], Simulation(tally, WellRanges(), count, trap.seed).volumes_m3()[0]


def test_the_range_holds_the_truth_in_about_eight_fields_of_ten(monkeypatch):
    monkeypatch.setattr(models, "CELLS", 30)
    monkeypatch.setattr(models, "WHOLE_CELLS", 24)
    held, errors = 0, []
    for trap in map(Trap, range(100, 200)):
        (best_m3, drawn_m3), true_m3 = simulated(trap, 48), trap.bulk_m3()
        held += np.percentile(drawn_m3, 10) < true_m3 < np.percentile(drawn_m3, 90)
        errors.append(best_m3 / true_m3 - 1)
    assert 70 <= held <= 90
    assert abs(np.mean(errors)) < 0.02
    assert np.median(np.abs(errors)) < 0.05
