import numpy as np
import pytest

from bedset.core.arrays import rms
from bedset.core.errors import InsufficientData, InvalidInput
from bedset.core.volumes import Geometry
from bedset.formats.segy import write_segy
from tests.support.traps import Trap, nodes, write_trap

TRAP = Trap(5)
TOP = {"property": "top_tvdss_m", "zone": "TopSand"}


@pytest.fixture
def trapped(field, tmp_path):
    field.ingest.upload(*write_trap(TRAP, tmp_path))
    return field


def upload_cube(field, path, values_at):
    """``values_at`` takes each trace's place and each sample's time."""
    places_m, (row, column) = nodes(41), np.divmod(np.arange(41 * 41), 41)
    first_ms = np.floor(TRAP.times(places_m)[0].min()) - 60
    geometry = Geometry(row + 1, column + 1, *places_m.T, first_ms, 2.0, 250)
    traces = values_at(places_m, geometry.levels).astype(np.float32)
    path.write_bytes(b"".join(write_segy(geometry, [traces])))
    field.ingest.upload({"path": path, "id": path.stem})


def test_a_structure_map_covers_its_horizon_and_comes_with_its_velocity(trapped):
    top, base = trapped.mapping.make_maps().maps[:2]
    assert (top.horizon, base.horizon, base.hung_from) == ("topsand", "basesand", ["TopSand"])
    assert top.blind_rms < top.unguided_blind_rms / 2
    depth, velocity = (trapped.read_grid(grid).to_table() for grid in (top.grid, top.velocity))
    places_m = np.column_stack([depth["x_m"], depth["y_m"]])
    assert np.ptp(places_m, axis=0).tolist() == [8000, 8000]
    assert np.isfinite(depth["value"]).all()
    is_trap = TRAP.top(places_m) < TRAP.contact_m
    assert rms((depth["value"] - TRAP.top(places_m))[is_trap]) < 8
    true_m_s = 2000 * TRAP.top(places_m) / TRAP.times(places_m)[0]
    assert velocity["value"] == pytest.approx(true_m_s, rel=0.02)
    assert trapped.mapping.make_maps().receipt.cached


def test_the_users_word_chooses_a_horizon_or_none(trapped, tmp_path):
    trapped.ingest.upload((tmp_path / "TopSand.dat").rename(tmp_path / "h7.dat"))
    assert trapped.mapping.make_maps(TOP, horizons={"Sand": "h7"}).maps[0].horizon == "h7"
    [made] = trapped.mapping.make_maps(TOP, horizons={"TopSand": ""}).maps
    assert (made.horizon, made.hung_from) == ("", ["BaseSand"])
    with pytest.raises(InvalidInput, match="Did you mean 'TopSand'"):
        trapped.mapping.make_maps(TOP, horizons={"TopSnad": "h7"})


def test_a_reflection_is_converted_to_the_depth_of_its_rock(trapped, tmp_path):
    def pulse(places_m, twt_ms):
        return np.exp(-(((twt_ms - TRAP.times(places_m)[1][:, None]) / 8) ** 2))

    upload_cube(trapped, tmp_path / "seismic.sgy", pulse)
    cube = trapped.read_slice(trapped.mapping.convert_to_depth(step_m=2).volume)
    peaks_m = cube.levels[cube.values.argmax(axis=1)]
    is_trap = TRAP.top(nodes(41)) < TRAP.contact_m
    assert rms((peaks_m - TRAP.base(nodes(41)))[is_trap]) < 8
    with pytest.raises(InvalidInput, match="in depth already"):
        trapped.mapping.convert_to_depth("seismic-depth")
    with pytest.raises(InsufficientData, match="without a horizon in time"):
        trapped.mapping.convert_to_depth(horizons={"TopSand": "", "BaseSand": ""})


def test_a_cube_guides_a_map_only_if_blind_wells_gain(trapped, tmp_path):
    def thickness_m(places_m):
        return TRAP.base(places_m) - TRAP.top(places_m)

    upload_cube(
        trapped, tmp_path / "telling.sgy", lambda at, t: 3 * thickness_m(at)[:, None] + 0 * t
    )
    noise = np.random.default_rng(0).normal(5, 1, (41 * 41, 250))
    upload_cube(trapped, tmp_path / "noise.sgy", lambda at, t: noise)
    recipe = {"property": "thickness_m", "zone": "TopSand"}
    assert not trapped.mapping.make_maps(recipe, guides="noise").maps[0].guide
    [made] = trapped.mapping.make_maps(recipe, guides=["noise", "telling"]).maps
    assert made.guide == "telling"
    found = trapped.read_grid(made.grid).to_table()
    assert rms(found["value"] - thickness_m(np.column_stack([found["x_m"], found["y_m"]]))) < 0.5
