import numpy as np
import pytest

from bedset.core.tables import Table
from bedset.core.wells import Top, Well, WellHeader
from bedset.methods.mapping.proximity import blind_distances, distance_to_edge, fit_equation
from bedset.methods.mapping.wells.zones import zone_measures
from tests.support.wells import make_log


def slanted_well(base_m=140):
    """At 60 degrees to the east, with facies 1 from 100 to 104 m and from 112 to 116 m."""
    md_m = np.arange(90.25, base_m, 0.5)
    sandy = ((md_m > 100) & (md_m < 104)) | ((md_m > 112) & (md_m < 116))
    return Well(
        WellHeader("A", x_m=1000, y_m=2000, kb_m=30),
        make_log(md_m, FACIES=np.where(sandy, 1, 2)),
        (Top("Upper", 100), Top("Lower", 120)),
        survey=Table.of(md_m=[0, 200], inclination=[60, 60], azimuth=[90, 90]),
    )


def test_a_deviated_wells_zone_is_measured_vertically_where_it_is_cut():
    rows = {(r["zone"], r["facies"]): r for r in zone_measures(slanted_well(), ["Lost"])}
    whole, sand, east = rows["Upper", "all"], rows["Upper", "1"], np.sin(np.radians(60))
    assert (whole["top_tvdss_m"], whole["thickness_m"]) == pytest.approx((20, 10))
    assert (whole["top_x_m"], whole["x_m"]) == pytest.approx((1000 + 100 * east, 1000 + 110 * east))
    assert (sand["thickness_m"], sand["share"], sand["beds"]) == pytest.approx((4, 0.4, 2))
    # Two slabs 2 m thick, centred 1 m and 7 m below the top.
    assert sand["centre_of_gravity_m"] == pytest.approx(4)
    assert sand["spread_m"] == pytest.approx(np.sqrt(3**2 + 2**2 / 12))
    assert np.isnan(rows["Lower", "all"]["thickness_m"])
    assert rows["Lower", "1"]["thickness_m"] == rows["Lost", "all"]["thickness_m"] == 0


def test_a_zone_that_is_half_logged_gives_no_facies_totals():
    rows = zone_measures(slanted_well(base_m=110))
    assert rows["facies"][rows["zone"] == "Upper"].tolist() == ["all"]


def test_distance_is_negative_inside_a_concave_outline():
    outline = np.array([[0, 0], [6, 0], [6, 2], [2, 2], [2, 6], [0, 6.0]])
    found = distance_to_edge(np.array([[1, 4], [3, 5], [5, 1.5], [-3, -4]]), outline)
    assert found == pytest.approx([-1, 1, -0.5, 5])


def test_the_equation_finds_its_variables_among_noise_and_copies():
    random = np.random.default_rng(1)
    variables = random.normal(size=(80, 6))
    variables[:, 5] = 2 * variables[:, 1] + random.normal(0, 0.2, 80)
    distance_m = 500 + 300 * variables[:, 0] - 120 * variables[:, 3] + random.normal(0, 20, 80)
    equation = fit_equation(variables, distance_m, 0.01)
    assert equation.chosen == [0, 3]
    assert equation.redundant in ([1], [5])
    assert [equation.intercept, *equation.coefficients] == pytest.approx([500, 300, -120], abs=8)
    assert np.std(blind_distances(variables, distance_m) - distance_m) == pytest.approx(20, abs=5)


def test_blind_errors_do_not_flatter_an_equation_of_noise():
    random = np.random.default_rng(0)
    variables, distance_m = random.normal(size=(30, 20)), random.normal(size=30)
    assert np.std(blind_distances(variables, distance_m) - distance_m) >= distance_m.std()
