import csv
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bedset.core.families import Family
from bedset.core.logs import Curve
from bedset.core.tables import Table
from bedset.core.wells import Top, Well, WellHeader
from bedset.methods.petrophysics.evaluation import evaluate
from bedset.methods.petrophysics.parameters.overrides import FromCurve, Rule
from bedset.methods.petrophysics.summary import Uncertainty, summarise
from tests.support.published import FOLDER, PUBLISHED
from tests.support.shaly_sands import TRUE, modelled, with_curves, without
from tests.support.wells import make_log

pytestmark = pytest.mark.filterwarnings("error")

AS_GIVEN = {
    "shale_volume": FromCurve("VSH"),
    "porosity": FromCurve("PHIE"),
    "effective_porosity": "total",
    "saturation": FromCurve("SW"),
    "permeability": FromCurve("K"),
}
SUMS = ("gross_m", "no_data_m", "net_reservoir_m", "net_pay_m", "hydrocarbon_column_m")


def summary_of(well, *rules):
    return summarise(evaluate(well, [Rule(AS_GIVEN), *rules]), Uncertainty(0))


def given_well(md_m, tops=(), **curves):
    usual = {"VSH": 0.1, "PHIE": 0.2, "SW": 0.25, "K": 100.0}
    return Well(WellHeader("A", x_m=0.0, y_m=0.0), make_log(md_m, **usual | curves), tops)


def test_the_published_zone_summary_of_a_deviated_well():
    published = PUBLISHED["zone_summary"]
    rows = list(csv.reader((FOLDER / "cm-f-listing.csv").read_text().splitlines()))[1:]
    md_m, pores, water, shale = np.array([[row[i] for i in (0, 3, 4, 5)] for row in rows], float).T
    well = given_well(
        md_m, PHIE=pores / 100, SW=water / 100, VSH=shale / 100, FACIES=[row[6][3] for row in rows]
    )
    tvd = Curve("TVD", md_m * published["tvd_per_md"], family=Family.TVD)
    rules = [
        Rule(
            {"cutoffs.porosity": own["PHIE_min"], "cutoffs.water_saturation": own["SW_max"]},
            facies=(name[3],),
        )
        for name, own in published["cutoffs"].items()
    ]
    table = summary_of(replace(well, log=well.log.with_curves(tvd)), *rules).zones
    found = {
        row["facies"] if row["facies"] == "all" else f"FR-{row['facies']}": row for row in table
    }
    expected = {
        "net_reservoir_m": {"all": published["net_reservoir_m"]},
        "net_pay_m": published["net_pay_m"],
        "pay_porosity": published["pay_porosity"],
        "pay_water_saturation_by_thickness": {"all": published["pay_sw_thickness_weighted"]},
        "hydrocarbon_column_m": published["h_phi_so_m"],
    }
    for column, by_facies in expected.items():
        for facies, value in by_facies.items():
            assert found[facies][column] == pytest.approx(value, abs=published["tolerance"])


def test_means_are_weighted_by_thickness_and_saturation_by_pores():
    well = given_well([10.0, 11.0], PHIE=[0.1, 0.3], SW=[0.4, 0.2], K=[1, 100])
    [row] = summary_of(well).zones
    assert (row["zone"], row["facies"], row["porosity"]) == ("all", "all", pytest.approx(0.2))
    assert row["water_saturation"] == pytest.approx(0.25)
    assert row["water_saturation_by_thickness"] == pytest.approx(0.3)
    means = [row[f"permeability{kind}_md"] for kind in ("", "_geometric", "_harmonic")]
    assert means == pytest.approx([50.5, 10, 2 / 1.01])


def test_thickness_is_vertical_and_a_zone_is_placed_at_its_middle():
    well = given_well(np.arange(1000.25, 1100, 0.5), (Top("A", 1000), Top("B", 1040.1)))
    survey = Table.of(md_m=[0, 2000], inclination=[60, 60], azimuth=[90, 90])
    upper, lower = summary_of(replace(well, survey=survey)).zones
    assert (upper["net_pay_m"], lower["net_pay_m"]) == pytest.approx((20.05, 29.95))
    assert (upper["x_m"], upper["top_tvdss_m"]) == pytest.approx((1020.05 * 0.75**0.5, 500))


def test_a_wavy_lateral_counts_its_rock_once():
    md_m = np.arange(1000.25, 1600, 0.5)
    tvd = Curve("TVD", 900 + 2 * np.sin(md_m * np.pi / 100), family=Family.TVD)
    well = given_well(md_m)
    [row] = summary_of(replace(well, log=well.log.with_curves(tvd))).zones
    assert row["net_pay_m"] == pytest.approx(4, abs=0.01)


def test_gaps_bad_hole_and_unlogged_rock_are_no_data_and_not_barren():
    md_m = np.r_[100.5:110, 120.25:130:0.5]
    tops = (Top("Unlogged", 50), Top("A", 95))
    well = given_well(md_m, tops, BADHOLE=md_m < 102, PHIE=np.where(md_m > 129, np.nan, 0.2))
    unlogged, row = summary_of(well).zones
    assert (unlogged["gross_m"], unlogged["no_data_m"]) == pytest.approx((45, 45))
    assert np.isnan(unlogged["net_pay_m"])
    assert (row["gross_m"], row["no_data_m"], row["bad_hole_m"]) == pytest.approx((35, 18, 2))
    assert (row["net_pay_m"], row["net_to_gross"]) == pytest.approx((17, 1))
    kept = summary_of(well, Rule({"keep_bad_hole": 1.0})).zones
    assert kept["net_pay_m"][1] == pytest.approx(19)


def test_zones_end_at_their_bases_and_say_whether_they_were_logged_whole():
    tops = (
        Top("Begun above", 90),
        Top("Whole", 110, base_md_m=120),
        Top("Eroded", 130, base_md_m=130),
        Top("Gappy", 130),
        Top("Ends below", 150, base_md_m=200),
    )
    md_m = np.arange(100.25, 160, 0.5)
    well = given_well(md_m, tops, PHIE=np.where(np.abs(md_m - 140) < 2, np.nan, 0.2))
    found = {
        row["zone"]: (round(row["gross_m"], 6), round(row["net_pay_m"], 6), row["logged_whole"])
        for row in summary_of(well).zones
    }
    assert found == {
        "Begun above": (20, 10, 0),
        "Whole": (10, 10, 1),
        "unzoned": (10, 10, 0),
        "Eroded": (0, 0, 1),
        "Gappy": (20, 16, 0),
        "Ends below": (50, 10, 0),
    }


def test_a_rule_may_name_a_group_or_a_member_of_the_zones():
    tops = (Top("Brent Gp", 100), Top("Ness Fm", 100), Top("Etive Fm", 110), Top("Dunlin Gp", 120))
    member = Top("Coaly Mbr", 102, base_md_m=105)
    well = given_well(np.arange(100.25, 130, 0.5), (*tops, member))
    for unit, pay_m in (("Brent Gp", 10), ("Coaly Mbr", 27)):
        found = summary_of(well, Rule({"reservoir": 0.0}, zones=(unit,)))
        assert found.well["net_pay_m"][-1] == pytest.approx(pay_m)


def test_pay_intervals_are_short_enough_to_plot_and_add_up():
    md_m = np.arange(1000.25, 1500, 0.5)
    found = summary_of(given_well(md_m, SW=np.where(np.abs(md_m - 1060) < 10, 1, 0.2)))
    assert found.pay_intervals["top_md_m"] == pytest.approx([1000, 1070, 1213.5, 1357])
    assert found.pay_intervals["net_pay_m"].sum() == pytest.approx(480)


def test_pay_is_unknown_without_saturation():
    found = summarise(evaluate(without(modelled().well, "RT"), [Rule(TRUE)]))
    assert np.isnan(found.zones["net_pay_m"]).all()
    assert found.well["no_saturation_m"][-1] == found.well["net_reservoir_m"][-1] > 0


@pytest.mark.parametrize(
    ("cutoff", "value"),
    [
        ("porosity", 0.16),
        ("shale_volume", 0.2),
        ("water_saturation", 0.3),
        ("permeability_md", 100),
    ],
)
def test_sensitivity_foretells_the_totals_at_another_cutoff(cutoff, value):
    well = modelled().well
    table = summarise(evaluate(well, [Rule(TRUE)]), Uncertainty(0)).sensitivity
    [row] = table.rows(
        (table["cutoff"] == cutoff) & np.isclose(table["value"], value) & (table["zone"] == "Oil")
    )
    moved = summarise(evaluate(well, [Rule(TRUE | {f"cutoffs.{cutoff}": value})]), Uncertainty(0))
    for column in ("net_pay_m", "hydrocarbon_column_m"):
        assert row[column] == pytest.approx(moved.well[column][-1])
        assert row[column] > 0


@st.composite
def awkward_wells(draw, most_deg=110):
    """Irregular steps, gaps, missing values, bad hole, a turning path and tops anywhere."""
    random, count = np.random.default_rng(draw(st.integers(0, 10**6))), draw(st.integers(2, 60))
    md_m = 100 + np.cumsum(random.choice([0.1, 0.15, 0.3, 4.0], count, p=[0.5, 0.3, 0.15, 0.05]))

    def patchy(values):
        return np.where((random.random(count) < 0.15) & (md_m > md_m[0]), np.nan, values)

    depths = draw(st.lists(st.floats(95, 125), min_size=1, max_size=4))
    well = given_well(md_m, tuple(Top(f"Z{n % 3}", depth) for n, depth in enumerate(depths)))
    well = with_curves(
        well,
        **{name: patchy(random.uniform(0, 0.7, count)) for name in ("VSH", "PHIE", "SW")},
        FACIES=patchy(random.integers(1, 4, count)),
        BADHOLE=random.random(count) < 0.1,
    )
    turn = [0, draw(st.floats(0, 80)), draw(st.floats(0, most_deg))]
    return replace(well, survey=Table.of(md_m=[0, 100, 115], inclination=turn, azimuth=[0, 10, 40]))


@settings(deadline=None, max_examples=60)
@given(awkward_wells())
def test_pay_is_within_reservoir_and_facies_add_up_to_their_zone(well):
    table = summary_of(well, Rule({"cutoffs.porosity": 0.3}, facies=("2",))).zones
    gross, no_data, reservoir, pay, column = (np.nan_to_num(table[name]) for name in SUMS)
    assert (column <= pay + 1e-9).all()
    assert (pay <= reservoir + 1e-9).all()
    assert (reservoir + no_data <= gross + 1e-9).all()
    for zone in set(table["zone"]):
        for name in SUMS:
            *parts, whole = np.nan_to_num(table[name][table["zone"] == zone])
            assert sum(parts) == pytest.approx(whole, abs=1e-9)


@settings(deadline=None, max_examples=60)
@given(awkward_wells(most_deg=89), st.floats(0, 1))
def test_splitting_a_zone_of_a_falling_hole_changes_no_sum(well, share):
    top_m = well.zones[0].top_md_m
    extra = Top("New", top_m + share * max(well.log.md_m[-1] - top_m, 0))
    before, after = (
        summary_of(well).zones,
        summary_of(replace(well, tops=(*well.tops, extra))).zones,
    )
    for name in SUMS:
        assert np.nansum(after[name]) == pytest.approx(np.nansum(before[name]), abs=1e-6)
