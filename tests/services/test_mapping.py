from dataclasses import replace

import numpy as np
import pytest

from bedset.core.errors import InsufficientData, InvalidInput
from bedset.core.tables import Table
from bedset.core.wells import Top, Well, WellHeader
from bedset.methods.correlation import network
from bedset.store.manifests import Lineage
from tests.support.layered_field import layered_field
from tests.support.wells import make_log, put_well


def put_all(catalog, wells):
    return [put_well(catalog, well) for well in wells]


def said(response):
    return " | ".join(f"{note.place}: {note.message}" for note in response.receipt.notes)


def dipping_well(number, x_m, y_m, kb_m=30.0):
    """The top lies 1,000 m below sea level plus a hundredth of X; the zone is 20 m thick, with a
    4 m shale in it and a thickening sand above that.
    """
    top_m = 1030 + x_m / 100
    md_m = top_m + np.arange(-4.95, 25, 0.1)
    is_shale = np.abs(md_m - top_m - 8 - y_m / 1000) < 2
    log = make_log(md_m, FACIES=1.0 + is_shale, PERM=np.where(is_shale, 0.1, 200))
    log = log.with_curves(replace(log.curve("FACIES"), names={1: "sand", 2: "shale"}))
    header = WellHeader(f"D{number}", x_m=450_000 + x_m, y_m=6_700_000 + y_m, kb_m=kb_m)
    return Well(header, log, (Top("Sand", top_m), Top("Base", top_m + 20)))


@pytest.fixture
def dipping(catalog):
    places = [(0, 0), (1000, 0), *np.random.default_rng(0).uniform(0, 2000, (12, 2)).round(-2)]
    return put_all(catalog, [dipping_well(n, *place) for n, place in enumerate(places)])


def test_carried_tops_are_seen_by_later_calls_and_a_repeat_is_free(field, catalog):
    wells, truth = layered_field()
    blank = Well(WellHeader("X"), make_log(np.arange(100.0), CALI=8.5))
    put_all(catalog, [*wells, blank])
    response = field.mapping.correlate()
    assert response.curves == ["gamma_ray", "deep_resistivity"]
    assert "X: The well has none of the logs compared" in said(response)
    assert response.blind.count == 16
    assert response.blind.median_m < 0.3
    found = field.wells()[:-1]
    assert np.array([[t.md_m for t in w.tops] for w in found]) == pytest.approx(truth, abs=0.75)
    assert [top.source for top in (*found[0].tops, *found[1].tops)] == ["given"] * 4 + [
        "correlated"
    ] * 4
    assert all(0 < top.uncertainty_m < 1.5 for top in found[1].tops)
    assert field.mapping.correlate().receipt.cached


def test_a_new_correlation_replaces_the_last(field, catalog):
    wells, truth = layered_field(6, picked=(0, 3))
    put_all(catalog, wells)
    field.mapping.correlate()
    field.mapping.correlate(tops="beta", curves="GR", method="principal_component")
    [top] = field.read_well("W01").tops
    assert (top.name, top.md_m) == ("Beta", pytest.approx(truth[1, 1], abs=1))


def test_a_field_without_tops_cannot_be_correlated(field, catalog):
    put_all(catalog, layered_field(2, picked=())[0])
    with pytest.raises(InsufficientData, match="No well has tops"):
        field.mapping.correlate()


def test_a_dipping_plane_is_mapped_and_exported_without_the_absurd_well(
    field, catalog, dipping, tmp_path
):
    put_well(catalog, dipping_well(99, 900, 900, kb_m=3000.0))
    recipe = {"property": "top_tvdss_m", "zone": "sand"}
    surfaces = [{**recipe, "kriging": {"drift": 1}}, {**recipe, "method": "trend", "degree": 1}]
    response = field.mapping.make_maps(surfaces, mesh={"cell_m": 100})
    assert "D99: Its elevation is absurd" in said(response)
    assert [made.recipe.name for made in response.maps] == [
        "sand-structure",
        "sand-structure-trend-1",
    ]
    for made in response.maps:
        grid = field.read_grid(made.grid)
        errors = grid.layers["value"] - (1000 + (grid.x_m - 450_000) / 100)
        assert np.nanmax(np.abs(errors)) < 1e-6
    path = field.ingest.export("maps/sand-structure-trend-1", tmp_path / "top.asc")
    exported = np.loadtxt(path, skiprows=6)[::-1]
    assert exported == pytest.approx(np.nan_to_num(grid.layers["value"], nan=-99999))
    with pytest.raises(InvalidInput, match="Did you mean 'variance'"):
        field.ingest.export(made.grid, tmp_path / "top.zmap", layer="varience")


def test_a_vague_correlated_top_is_kept_off_the_map(field, catalog, dipping):
    name = put_well(catalog, replace(dipping_well(99, 900, 900), tops=()))
    vague = Table.of(top=["Sand"], md_m=[1050], uncertainty_m=[40], status=["correlated"])
    catalog.save(f"{name}/correlated-tops", vague, Lineage("tests"))
    response = field.mapping.make_maps({"property": "top_tvdss_m", "zone": "Sand"})
    assert response.maps[0].wells == 14
    assert "D99: Its tops are too uncertain" in said(response)


def test_the_usual_maps_follow_from_what_the_field_has(field, catalog, dipping):
    places = Table.from_rows([{"x_m": w.header.x_m, "y_m": w.header.y_m} for w in field.wells()])
    totals = places.with_columns(zone=["Sand"] * 14, facies=["all"] * 14, net_pay_m=np.arange(14))
    catalog.save(catalog.named("tables", "totals"), totals, Lineage("tests"))
    maps = {made.recipe.name: made for made in field.mapping.make_maps().maps}
    assert list(maps) == [
        *("sand-structure", "base-structure", "sand-thickness", "sand-sand-thickness"),
        *("sand-sand-beds", "sand-sand-centre-of-gravity", "sand-sand-spread", "sand-net-pay"),
    ]
    for name, value in {
        "sand-thickness": 20,
        "sand-sand-thickness": 16,
        "sand-sand-beds": 2,
    }.items():
        assert np.nanmean(field.read_grid(name).layers["value"]) == pytest.approx(value)


def test_a_map_that_the_wells_cannot_fix_fails_alone(field, dipping):
    recipe = {"property": "thickness_m", "zone": "Sand"}
    response = field.mapping.make_maps([recipe, {**recipe, "trend": 4}])
    assert len(response.maps) == 1
    assert "degree 4 takes 17 wells, but there are 14" in said(response)
    with pytest.raises(InsufficientData, match="takes three wells"):
        field.mapping.make_maps(recipe, wells=["D0", "D1"])


def test_beds_are_aligned(field, dipping):
    response = field.mapping.align_beds(["D0", "D1"], zone="Sand")
    assert [(bed.facies, round(bed.thickness_m, 6)) for bed in response.first.beds] == [
        *(("sand", 6), ("shale", 4), ("sand", 10))
    ]
    [alignment] = response.alignments
    assert [(m.first, m.second) for m in alignment.matches] == [([n], [n]) for n in range(3)]
    assert response.cost == pytest.approx(0, abs=1e-9)


def test_a_shale_through_both_wells_gives_the_layered_means(field, dipping):
    response = field.mapping.simulate_flow(
        ["D0", "D1"], zone="Sand", shale_permeability_md=0.1, rows=20, columns=10, realisations=2
    )
    assert dict(response.well_distances_m) == {"D0": 0, "D1": 1000}
    for one in response.realisations:
        assert one.horizontal_md == pytest.approx(0.8 * 200 + 0.2 * 0.1)
        assert one.vertical_md == pytest.approx(1 / (0.8 / 200 + 0.2 / 0.1))


def test_a_section_without_wells_depends_on_its_seed_alone(field, dipping):
    section = {"length_m": 500, "thickness_m": 20, "shale_share": 0.3, "lens_thickness": [0.5, 1]}
    section |= {"rows": 40, "columns": 30, "realisations": 2}
    first, again, other = (
        field.mapping.simulate_flow(**section, seed=seed, name=name)
        for seed, name in ((1, "a"), (1, "b"), (2, "c"))
    )
    assert first.realisations == again.realisations != other.realisations
    one = first.realisations[0]
    assert first.harmonic_md < one.vertical_md < one.horizontal_md < first.arithmetic_md
    assert field.read_grid("a").layers["shale"].mean() == pytest.approx(0.3, abs=0.005)


def test_proximity_to_an_edge_up_dip_is_read_from_depth(field, dipping):
    corners = [(449_000, 6e6), (449_000, 7e6), (300_000, 7e6), (300_000, 6e6)]
    outline = [{"x_m": x_m, "y_m": y_m} for x_m, y_m in corners]
    response = field.mapping.fit_proximity(outline=outline, zones="Sand", facies=["all", "sand"])
    assert dict(response.coefficients) == {"Sand/all/top_tvdss_m": pytest.approx(100)}
    assert response.intercept_m == pytest.approx(-99_000)
    assert response.blind_rms_m < 0.01
    assert response.map.wells == 14


@pytest.mark.parametrize(
    ("call", "options", "message"),
    [
        ("correlate", {"neighbours": 0}, "neighbours must be from 1 to 50"),
        ("correlate", {"curves": "PREM"}, "Did you mean 'PERM'"),
        ("make_maps", {"surfaces": {"property": "thicknes_m"}}, "Did you mean 'thickness_m'"),
        ("make_maps", {"surfaces": {"property": "thickness_m"}}, "Name the zone"),
        ("make_maps", {"surfaces": {"property": "beds", "trend": 10}}, "from 1 to 9"),
        ("make_maps", {"mesh": {"cell_m": -5}}, "cell_m must be above zero"),
        ("align_beds", {"wells": ["D0"]}, "Name two wells"),
        ("align_beds", {"wells": ["D0", "d0"]}, "named twice"),
        ("simulate_flow", {}, "without wells needs length_m"),
        ("simulate_flow", {"wells": ["D0", "D1"], "shale_facies": "shail"}, "mean 'shale'"),
        ("fit_proximity", {}, "Give the known field"),
    ],
)
def test_bad_parameters_name_their_cause(field, catalog, call, options, message):
    put_all(catalog, [dipping_well(0, 0, 0), dipping_well(1, 500, 0)])
    with pytest.raises(InvalidInput, match=message):
        getattr(field.mapping, call)(**options)


def test_a_new_well_warps_only_its_own_pairs_and_the_tops_are_as_from_nothing(
    client, field, catalog, monkeypatch
):
    wells, _ = layered_field(count=20)
    put_all(catalog, wells[:-1])
    field.mapping.correlate()
    put_all(catalog, wells[-1:])
    warped, warp = [], network.warp
    monkeypatch.setattr(network, "warp", lambda *pair: warped.append(1) or warp(*pair))
    done = field.mapping.correlate()
    assert 0 < len(warped) < 20 < done.pairs
    anew = client.field(f"{field.name}-anew")
    put_all(catalog.store.catalog(anew.name), wells)
    ours, theirs = field.read_table(done.table), anew.read_table(anew.mapping.correlate().table)
    for column in ("md_m", "uncertainty_m"):
        np.testing.assert_array_equal(ours[column], theirs[column])


def test_gaps_are_carried_and_groups_do_not_take_their_formations_place(field, catalog, tmp_path):
    wells, truth = layered_field()
    put_all(catalog, [replace(well, tops=()) for well in wells])
    rows = ["Well,Unit,Level,Top (m),Base (m)"]
    for well, (alpha, beta, gamma, delta) in zip(wells, truth, strict=True):
        units = [("All", "group", alpha, delta), ("Alpha", "formation", alpha, beta)]
        units.append(("Gamma", "formation", gamma, delta))
        rows += [",".join(map(str, (well.header.name, *unit))) for unit in units if well.tops]
    (tmp_path / "tops.csv").write_text("\n".join(rows))
    field.ingest.upload(tmp_path / "tops.csv")
    field.mapping.correlate()
    zones = {zone.name: (zone.top_md_m, zone.base_md_m) for zone in field.read_well("W01").zones}
    assert zones["Alpha"] == pytest.approx(truth[1, :2], abs=1)
    assert zones["Gamma"][0] == pytest.approx(truth[1, 2], abs=1)
