import numpy as np
import pytest

from bedset.core.errors import InvalidInput
from bedset.core.wells import Top, Well, WellHeader
from bedset.methods.conditioning.formulas.formula import Formula
from tests.support.wells import make_log

NAN = np.nan
LOG = make_log([100, 101, 102], GR=[20, 70, NAN], RHOB=[2.32, 2.65, 2.485], RT=[100, 0, 10])
WELL = Well(WellHeader("A", kb_m=25), LOG, (Top("Cap", 100), Top("Main Sand", 100.5)))


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("1 + 2 * 3 - 8 / 4 / 2", 6),
        ("-2^2 + 2**3**2 + 2^-1", 508.5),
        ("1e2 - .5 - -1", 100.5),
        ("(2.65 - bulk_density) / 1.65", [0.2, 0, 0.1]),
        ("gr > 50", [0, 1, NAN]),
        ("not GR > 50 and RHOB < 2.4", [1, 0, 0]),
        ("GR > 50 OR RT == 10", [0, 1, 1]),
        ("where(GR < 50, RHOB, missing)", [2.32, NAN, NAN]),
        ("first(GR, RT, 5)", [20, 70, 10]),
        ("exists(GR) + exists(sonic)", [1, 1, 0]),
        ("max(GR, 30, RT)", [100, 70, NAN]),
        ("clip(RT, 1, 50)", [50, 1, 10]),
        ("log(RT) + ln(exp(1))", [3, NAN, 2]),
        ("1 / (1 / RT)", [100, NAN, 10]),
        ("GR ^ 0", [1, 1, NAN]),
        ("9^9^9^9", NAN),
        ("sin(30)", 0.5),
        ("depth + tvd - tvdss", [125, 126, 127]),
        ("zone('main sand') * curve(\"RT\")", [0, 0, 10]),
        ("zone('Eroded')", 0),
        ("+".join(["1"] * 900), 900),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_formula_gives_what_arithmetic_does(expression, expected):
    np.testing.assert_allclose(Formula("NEW", expression).curve(WELL).values, expected, atol=1e-12)


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ("", "character 1 .* a value is missing"),
        ("GR RHOB", "character 4 .* expected an operator, but found RHOB"),
        ("(GR + 1", "character 8 .* found the end"),
        ("GR)", "character 3"),
        ("GR = 1", "character 4 .* Compare with =="),
        ("0 < GR < 5", "character 8 .* do not chain"),
        ("2 * sqr(GR)", "character 5 .* no function sqr.*sqrt"),
        ("where(GR, 1)", "takes 3 values, not 2"),
        ("min()", "a value is missing"),
        ("zone(Hugin)", "quotation marks"),
        ("zone(", "quotation marks"),
        ("zone('Hugin)", "not closed"),
        ("GR.values", "character 3 .* no meaning"),
        ("__import__('os')", "no function __import__"),
        ("(" * 500 + "1" + ")" * 500, "nested over 40"),
        ("-" * 1500 + "1", "nested over 40"),
        ("1+" * 1001, "2000 characters"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_named_with_its_place(expression, message):
    with pytest.raises(InvalidInput, match=message):
        Formula("NEW", expression).curve(WELL)


def test_a_result_with_a_family_is_converted_and_serves_for_it():
    curve = Formula("RHOB2", "2400", "kg/m3", "bulk_density").curve(WELL)
    assert curve.unit == "g/cm3"
    np.testing.assert_allclose(LOG.with_curves(curve)["bulk_density"], 2.4)
    with pytest.raises(InvalidInput, match="not a unit of bulk_density"):
        Formula("RHOB2", "2400", "us/ft", "bulk_density")
