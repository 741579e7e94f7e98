from dataclasses import replace

import numpy as np
import pytest

from bedset.core.errors import InsufficientData, InvalidInput
from bedset.core.families import Family
from bedset.core.logs import Curve
from bedset.core.wells import Well, WellHeader
from bedset.methods.petrophysics.evaluation import evaluate
from bedset.methods.petrophysics.parameters.overrides import (
    STEPS,
    FromCurve,
    Linear,
    Mineral,
    Minerals,
    QuickLook,
    Rule,
)
from bedset.methods.petrophysics.summary import Uncertainty, summarise
from tests.support.shaly_sands import TRUE, modelled, with_curves, without
from tests.support.wells import make_log

pytestmark = pytest.mark.filterwarnings("error")

ROCK = modelled()
EVERY_METHOD = [
    *((step, name) for step in STEPS for name in STEPS[step] if name != "sp"),
    ("shale_volume", ("linear", "neutron_density")),
    ("shale_volume", QuickLook()),
    ("porosity", QuickLook()),
    ("porosity", Minerals()),
    ("permeability", Linear({"PHIE": 15, "resistivity": 0.1})),
]


def one_sample(settings, **curves):
    well = Well(WellHeader("A"), make_log([2000.0], **curves))
    return {c.mnemonic: c.values[0] for c in evaluate(well, [Rule(settings)]).log.curves}


def test_the_true_parameters_give_back_the_rock():
    log = evaluate(ROCK.well, [Rule(TRUE | {"porosity": "density"})]).log
    porous = ROCK.effective > 0.01
    assert log["VSH"] == pytest.approx(ROCK.shale)
    assert log["PHIT"] == pytest.approx(ROCK.total)
    assert log["PHIE"] == pytest.approx(ROCK.effective)
    assert log["SW"][porous] == pytest.approx(ROCK.water[porous])
    assert np.array_equal(log["PAY"], ROCK.pay)


def test_with_no_parameters_they_are_picked():
    found = evaluate(ROCK.well)
    picked = found.parameters.rows(found.parameters["source"] == "picked")
    for name in ("gr_clean", "gr_shale", "shale_porosity", "shale_resistivity", "rw"):
        values = picked["value"][picked["parameter"] == name]
        assert len(values)
        assert values == pytest.approx(TRUE[name], rel=0.1)
    assert found.log["PAY"].sum() == pytest.approx(ROCK.pay.sum(), rel=0.1)
    assert not found.notes


def test_a_well_with_no_water_leg_does_not_take_its_oil_for_water():
    rock = modelled(contact=1.0, shale_resistivity=5.0)
    found = evaluate(
        with_curves(rock.well, RT=rock.well.log["RT"] * np.where(rock.facies == 2, 1, 3))
    )
    assert "No water leg is seen" in found.notes[0].message
    assert found.log["RW_USED"] == pytest.approx(0.05, rel=0.75)
    assert found.log["PAY"][rock.pay].mean() > 0.95


def test_a_radioactive_sand_is_clean_unless_the_gamma_ray_lines_are_given():
    hot = (ROCK.facies == 1) & (ROCK.shale < 0.02) & (ROCK.well.log.md_m < 1030)
    well = with_curves(ROCK.well, GR=np.where(hot, 100, ROCK.well.log["GR"]))
    assert evaluate(well).log["VSH"][hot].max() < 0.05
    assert evaluate(well, [Rule(TRUE)]).log["VSH"][hot] == pytest.approx(0.8)


@pytest.mark.parametrize(
    ("settings", "curve", "by_hand"),
    [
        ({"porosity": "wyllie"}, "PHIT", 26.7 / 133.5),
        ({"porosity": "wyllie", "compaction": 1.25}, "PHIT", 0.16),
        ({"porosity": "neutron_density"}, "PHIT", 0.15),
        ({"porosity": "neutron_density_gas"}, "PHIT", 0.025**0.5),
        ({"porosity": Linear({"PHID": 0.6, "NPHI": 0.4}, 0.01)}, "PHIT", 0.17),
        ({"effective_porosity": "shale_porosity"}, "PHIE", 0.19),
        ({"effective_porosity": "whole_shale"}, "PHIE", 0.1),
        ({"effective_porosity": "scaled"}, "PHIE", 0.18),
        ({"saturation": "archie"}, "SW", 0.25),
        ({"saturation": "archie", "pore_space": "effective"}, "SW", 0.05 / 0.19),
        ({"saturation": "archie", "rw_temperature_c": 20}, "RW_USED", 0.05 * 41.5 / 91.5),
        ({"saturation": "waxman_smits", "qv": 0.5, "b": 15}, "SW", 0.125),
        ({"saturation": "dual_water", "bound_water_resistivity": 0.01}, "SW", -0.1 + 0.0725**0.5),
        ({"lithology": "dolomite"}, "PHIT", 0.55 / 1.87),
        ({"permeability": "timur"}, "PERM", 8581 * 0.19**6.4 / 0.04**2),
        ({"permeability": "coates", "irreducible_saturation": 0.5}, "PERM", 3.61**2),
        ({"permeability": Linear({"PHIT": 8, "VSH": -9}, 2)}, "PERM", 10**2.7),
        (
            {
                "saturation": "archie",
                "permeability": FromCurve("K"),
                "m_permeability_exponent": 0.1,
            },
            "SW",
            (0.05 / 20 / 0.2 ** (2 * 0.01**0.1)) ** 0.5,
        ),
    ],
)
def test_a_method_agrees_with_a_hand_calculation(settings, curve, by_hand):
    logs = {"GR": 30, "RHOB": 2.32, "NPHI": 0.1, "DT": 82.2, "RT": 20, "K": 0.01}
    found = one_sample(TRUE | {"porosity": "density"} | settings, **logs)
    assert found[curve] == pytest.approx(by_hand, rel=1e-5)


def test_the_mineral_solver_finds_a_mixture_and_shows_where_none_fits():
    model = Minerals((Mineral("quartz"), Mineral("calcite"), Mineral("water")))
    mixture = {"RHOB": 2.338, "NPHI": 0.18, "DT": 79.8}
    found = one_sample({"porosity": model}, **mixture)
    volumes = [found[name] for name in ("V_QUARTZ", "V_CALCITE", "PHIT", "MISFIT")]
    assert volumes == pytest.approx([0.5, 0.3, 0.2, 0], abs=1e-4)
    odd = one_sample({"porosity": model}, **mixture | {"NPHI": 0.45})
    assert odd["MISFIT"] > 3
    assert odd["V_QUARTZ"] == 0


def test_each_facies_has_its_own_triangle():
    rules = [Rule({"porosity": "triangle"})]
    log, clean = evaluate(ROCK.well, rules).log, ROCK.shale < 0.001
    assert {*ROCK.facies[clean]} == {1, 3}
    assert log["PHIT"][clean] == pytest.approx(ROCK.total[clean], abs=1e-3)
    gassy = evaluate(with_curves(ROCK.well, NPHI=ROCK.well.log["NPHI"] - 0.1), rules).log
    assert gassy["OUTSIDE_TRIANGLE"][clean].all()
    assert not log["OUTSIDE_TRIANGLE"][(ROCK.facies == 1) & (ROCK.shale > 0.05)].any()


def test_two_known_points_in_a_facies_fix_its_quick_look_porosity():
    sand = np.flatnonzero(ROCK.facies == 1)
    ends = sand[np.argsort(ROCK.total[sand])[[5, -5]]]
    points = tuple(zip(ROCK.well.log.md_m[ends], ROCK.total[ends], strict=True))
    found = evaluate(ROCK.well, [Rule({"porosity": QuickLook(("RHOB", "DT"), points)})])
    assert found.log["PHIT"][sand] == pytest.approx(ROCK.total[sand])
    assert "R 1.00, at 45.0 degrees" in found.notes[0].message


def test_the_most_specific_rule_wins_in_any_order_and_is_recorded():
    rules = [
        Rule({"rw": 0.4}, zones=("water",), facies=("3",)),
        Rule({"rw": 0.9}, wells=("another",)),
        Rule({"rw": "RW"}, facies=("Limestone",)),
        Rule({"rw": 0.2}, zones=("Water",)),
        Rule({"rw": 0.1}),
    ]
    found = evaluate(with_curves(ROCK.well, RW=0.3), rules)
    is_deep, is_lime = ROCK.well.log.md_m > 1120, ROCK.facies == 3
    assert found.log["RW_USED"] == pytest.approx(0.1 + 0.1 * is_deep + 0.2 * is_lime)
    record = {(r["zone"], r["facies"]): r for r in found.parameters if r["parameter"] == "rw"}
    assert record["Oil", "sandstone"]["source"] == "field"
    assert record["Oil", "limestone"]["choice"] == "RW"
    assert record["Water", "limestone"]["source"] == "zone water, facies 3"


def test_an_earlier_interpretation_in_the_file_changes_nothing():
    old = with_curves(ROCK.well, VSH=0.9, PHIT=0.5, PHIE=0.5, SW=0.1, RW=9.0)
    rules = [Rule({"permeability": Linear({"PHIE": 10, "VSH": -1})})]
    plain, beside = (evaluate(well, rules).log for well in (ROCK.well, old))
    for curve in plain.curves:
        np.testing.assert_array_equal(beside[curve.mnemonic], curve.values)


def test_coal_and_salt_have_no_pores_though_nothing_names_them():
    assert one_sample({}, GR=30, RHOB=1.4, NPHI=0.6, DT=120)["PHIT"] == 0
    assert one_sample({}, GR=10, RHOB=2.05, NPHI=-0.01, DT=67)["PHIT"] == 0
    assert one_sample({}, GR=10, RHOB=2.05, NPHI=0.04, DT=110)["PHIT"] > 0.2


def test_a_facies_that_is_given_as_shale_is_no_reservoir_whatever_its_logs():
    well, clean = with_curves(ROCK.well, VSH=0.0), Rule({"shale_volume": FromCurve("VSH")})
    by_logs, as_given = (
        evaluate(well, rules).log["RESERVOIR"][ROCK.facies == 2]
        for rules in ([clean], [clean, Rule({"lithology": "shale"}, facies=("2",))])
    )
    assert by_logs.all()
    assert not as_given.any()


def test_density_porosity_stands_in_for_density():
    curve = Curve("DPHI", (2.71 - ROCK.well.log["RHOB"]) / 1.71, family=Family.DENSITY_POROSITY)
    well = without(ROCK.well, "RHOB")
    found = evaluate(replace(well, log=well.log.with_curves(curve)))
    assert found.log["PHIT"] == pytest.approx(ROCK.total)


@pytest.mark.parametrize(
    ("dropped", "lost", "said"),
    [
        (["RT"], {"SW", "PAY"}, "no water saturation, as the well has no resistivity"),
        (["GR", "NPHI"], {"VSH"}, "taken as clean"),
        (["RHOB", "NPHI", "DT"], {"PHIT", "SW", "PERM"}, "no total porosity"),
    ],
)
def test_a_well_that_lacks_a_log_gets_the_rest_and_a_warning(dropped, lost, said):
    found = evaluate(without(ROCK.well, *dropped), [Rule({"rw": 0.05})])
    assert {name for name in ("VSH", "PHIT", "SW", "PERM") if name not in found.log} <= lost
    assert not any(name in found.log for name in lost)
    assert any(said in note.message for note in found.notes)


@pytest.mark.parametrize(("step", "method"), EVERY_METHOD)
@pytest.mark.parametrize("dropped", [(), ("GR", "DT"), ("RHOB", "FACIES"), ("NPHI", "RT")])
def test_every_method_stays_within_bounds_whatever_is_missing(step, method, dropped):
    rock = modelled(count=200)
    doubt = {"FACIES_P_1": 0.5, "FACIES_P_2": 0.3, "FACIES_P_3": 0.2}
    well, rules = with_curves(without(rock.well, *dropped), **doubt), [Rule({step: method})]
    if method in ("regression", "porosity_line"):
        with pytest.raises(InsufficientData, match="needs a calibration"):
            evaluate(well, rules)
        return
    found = evaluate(well, rules)
    for name in ("VSH", "PHIT", "PHIE", "SW"):
        assert dropped or found.log.curve(name).count == len(well.log)
        assert not (np.abs(found.log.values_or_nan(name) - 0.5) > 0.5).any()
    assert summarise(found, Uncertainty(10)).well["gross_m"][-1] == pytest.approx(40)


def test_a_curve_with_impossible_values_gives_no_result_there():
    rw = np.where(ROCK.well.log.md_m < 1010, -1, 0.05)
    found = evaluate(with_curves(ROCK.well, RW=rw), [Rule({"rw": "RW"})])
    assert np.array_equal(np.isnan(found.log["SW"]), rw < 0)
    assert "at 50 samples" in found.notes[0].message


def test_rules_that_clash_where_they_meet_are_refused():
    rules = [Rule({"gr_clean": 80}, zones=("Oil",)), Rule({"gr_shale": 70}, facies=("shale",))]
    with pytest.raises(InvalidInput, match=r"'gr_clean' \(80\) must be less than 'gr_shale'"):
        evaluate(ROCK.well, rules)


def test_thomas_stieber_finds_the_oil_between_laminae_that_archie_halves():
    """Half the rock is shale of 4 ohm.m. The other half is sand of 0.3 porosity and 0.2 water."""
    sand_ohmm = 0.05 / (0.3 * 0.2) ** 2
    logs = {"GR": 70, "RHOB": 2.32, "RT": 1 / (0.5 / 4 + 0.5 / sand_ohmm)}
    known = TRUE | {"porosity": "density", "sand_porosity": 0.3, "shale_resistivity": 4.0}
    found = one_sample(known | {"saturation": "thomas_stieber"}, **logs)
    names = ("VSH_LAMINATED", "VSH_DISPERSED", "PHI_SAND", "SW")
    assert [found[name] for name in names] == pytest.approx([0.5, 0, 0.3, 0.2], abs=1e-6)
    assert one_sample(known | {"saturation": "archie"}, **logs)["SW"] > 0.4


def test_naming_auto_is_the_same_as_naming_nothing():
    steps = [step for step in STEPS if STEPS[step][0] == "auto"]
    named, plain = (evaluate(ROCK.well, [Rule(dict.fromkeys(own, "auto"))]) for own in (steps, ()))
    assert named.waters == plain.waters != ()
    ranges = [summarise(one, Uncertainty(20)).well["net_pay_p90_m"] for one in (named, plain)]
    np.testing.assert_array_equal(*ranges)
