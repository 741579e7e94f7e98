from dataclasses import replace

import numpy as np
import pytest

from bedset.core.logs import Curve
from bedset.methods.petrophysics.evaluation import evaluate
from bedset.methods.petrophysics.parameters.overrides import Rule
from bedset.methods.petrophysics.summary import summarise
from bedset.methods.petrophysics.uncertainty.options import VARIED, Uncertainty
from tests.support.modelled_fields import CLASTICS, drilled
from tests.support.shaly_sands import STEP_M, TRUE, modelled, with_curves

pytestmark = pytest.mark.filterwarnings("error")

RULES = [Rule(TRUE | {"porosity": "density", "shale_volume": "linear", "saturation": "simandoux"})]
CERTAIN = dict.fromkeys(VARIED, 0.0)


def whole(well, plan, rules=RULES):
    return list(summarise(evaluate(well, rules), plan).well)[-1]


def classified(rock, random):
    """The well, and which of its sand is plugged by tar. The logs cannot tell, but a classifier
    has one noisy reading a bed, and gives honest odds.
    """
    beds, sand = len(rock.facies) // 20, rock.facies == 1
    is_tar = np.repeat(random.random(beds) < 0.3, 20)
    reading = is_tar + np.repeat(random.normal(0, 0.8, beds), 20)
    odds = 0.3 / 0.7 * np.exp((reading - 0.5) / 0.8**2)
    tar = sand * odds / (1 + odds)
    shares = np.array([sand - tar, rock.facies == 2, rock.facies == 3, tar])
    well = with_curves(rock.well, **{f"FACIES_P_{n + 1}": own for n, own in enumerate(shares)})
    facies = well.log.curve("FACIES").with_values(shares.argmax(axis=0) + 1.0)
    return replace(well, log=well.log.with_curves(facies)), sand & is_tar


def unknown_rock(seed, random):
    """Rock whose true parameters are off the usual ones by the documented spreads."""
    normal = random.normal
    return modelled(
        seed,
        count=600,
        matrix_shift=normal(0, 0.015),
        gr_clean=normal(20, 5),
        gr_shale=normal(120, 10),
        fluid_density=normal(1, 0.04),
        shale_porosity=normal(0.1, 0.02),
        shale_resistivity=2 * np.exp(normal(0, 0.2)),
        rw=0.05 * np.exp(normal(0, 0.15)),
        m=normal(2, 0.1),
        n=normal(2, 0.15),
    )


def known_rock(seed, random):
    return modelled(seed, count=2000)


def coverage(wells, plan, model=unknown_rock):
    """The share of wells whose true pay, and whose true column, lie between P90 and P10."""
    random, inside = np.random.default_rng(0), []
    rules = [*RULES, Rule({"reservoir": 0.0}, facies=("4",))]
    for seed in range(wells):
        rock = model(seed, random)
        well, is_tar = classified(rock, random)
        row, pay = whole(well, plan, rules), rock.pay & ~is_tar
        truth = {"net_pay": pay, "hydrocarbon_column": pay * rock.effective * (1 - rock.water)}
        inside.append(
            [
                row[f"{name}_p90_m"] - 1e-6 <= STEP_M * own.sum() <= row[f"{name}_p10_m"] + 1e-6
                for name, own in truth.items()
            ]
        )
    return np.mean(inside, axis=0)


def test_given_spreads_are_carried_through_to_the_totals():
    assert coverage(150, Uncertainty()) == pytest.approx([0.8, 0.8], abs=0.08)


def test_doubt_about_facies_alone_is_covered_too():
    assert coverage(60, Uncertainty(spreads=CERTAIN), known_rock) == pytest.approx(0.8, abs=0.12)


def test_facies_are_drawn_as_beds_so_their_doubt_does_not_cancel():
    rock = modelled(count=400, contact=1.0)
    sand = rock.facies == 1
    well = with_curves(rock.well, FACIES_P_1=0.6 * sand, FACIES_P_3=0.4 * sand)
    rules = [*RULES, Rule({"reservoir": 0.0}, facies=("limestone",))]
    plan = Uncertainty(2000, spreads=CERTAIN, thickest_bed_m=1000)
    starts = np.diff(rock.facies, prepend=0) != 0
    bed_pay = STEP_M * np.bincount(np.cumsum(starts), rock.pay & sand)
    by_bed = (np.random.default_rng(5).random((20_000, len(bed_pay))) < 0.6) @ bed_pay
    row = whole(well, plan, rules)
    found = [row[f"net_pay_{case}_m"] for case in ("p90", "p50", "p10")]
    assert found == pytest.approx(np.percentile(by_bed, (10, 50, 90)), abs=0.04 * bed_pay.sum())
    certain = whole(well, replace(plan, realisations=10, facies=False), rules)
    assert certain["net_pay_p90_m"] == certain["net_pay_p10_m"] == pytest.approx(bed_pay.sum())


def test_a_subfacies_keeps_the_probability_of_its_parent():
    rock = modelled(count=400)
    well = with_curves(rock.well, **{f"FACIES_P_{n}": rock.facies == n for n in (1, 2, 3)})
    old = well.log.curve("FACIES")
    values, names = np.where(rock.facies == 1, 4.0, old.values), {**old.names, 4: "light sand"}
    split = well.log.with_curves(Curve("FACIES", values, family=old.family, names=names))
    table = summarise(evaluate(replace(well, log=split), RULES), Uncertainty(spreads=CERTAIN)).well
    assert table["net_pay_p50_m"] == pytest.approx(table["net_pay_m"])


def test_one_uncertain_parameter_gives_the_totals_at_its_own_percentiles():
    well, plan = modelled().well, Uncertainty(1000, spreads=CERTAIN | {"rw": 0.5})
    found = summarise(evaluate(well, RULES), plan)
    [driver] = found.drivers
    for case, end, deviations in (("p90", "high", 1.2816), ("p10", "low", -1.2816)):
        rules = [*RULES, Rule({"rw": 0.05 * np.exp(0.5 * deviations)})]
        column = whole(well, Uncertainty(0), rules)["hydrocarbon_column_m"]
        assert found.well[f"hydrocarbon_column_{case}_m"][-1] == pytest.approx(column, rel=0.01)
        assert driver[f"hydrocarbon_column_{end}_m"] == pytest.approx(column)


def test_the_seed_settles_the_ranges():
    well, _ = classified(modelled(count=400), np.random.default_rng(0))
    first, again, other = (whole(well, Uncertainty(50, seed)) for seed in (1, 1, -2))
    name = "hydrocarbon_column_p10_m"
    assert first[name] == again[name] != other[name]


def test_the_default_range_holds_the_truth_of_rock_that_obeys_other_equations():
    random, inside, widths = np.random.default_rng(0), [], []
    for seed in range(20):
        rw = 10 ** random.uniform(-1.3, -0.4)
        truth = drilled(
            CLASTICS[:12],
            contact_m=random.uniform(2450, 2500),
            rw_25c=rw,
            bound_rw_25c=rw * 10 ** random.uniform(-0.3, 0.3),
            fluid=random.choice(["oil", "gas"]),
            flushed=random.random(),
            seed=seed,
        )
        row = whole(truth.well, Uncertainty(100), [])
        column_m = truth.well.log.step_m * (truth.porosity * (1 - truth.water))[truth.pay].sum()
        low, high = row["hydrocarbon_column_p90_m"], row["hydrocarbon_column_p10_m"]
        inside.append(low <= column_m <= high)
        widths.append(high / low)
    assert np.mean(inside) >= 0.75
    assert max(widths) < 2


def test_the_choice_of_method_is_in_the_range_until_one_is_named():
    well, plan = modelled().well, Uncertainty(50, spreads=CERTAIN)
    open_, named = (whole(well, plan, rules) for rules in ([Rule(TRUE)], RULES))
    assert open_["net_pay_p10_m"] > open_["net_pay_p90_m"] + 1
    assert named["net_pay_p10_m"] == pytest.approx(named["net_pay_p90_m"])
    drivers = summarise(evaluate(well, [Rule(TRUE)]), plan).drivers
    assert list(drivers["driver"]) == ["shale_volume method", "saturation method"]
