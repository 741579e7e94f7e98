import pytest

from bedset.core.errors import InvalidInput
from bedset.v1.conditioning_pb2 import ConditioningSteps, Normalise
from bedset.wire.building import build
from bedset.wire.reading import given


def test_short_forms_mean_the_same_as_the_long_one():
    short = {"resample": 0.2, "despike": True, "bad_hole": False, "normalise": "two_point"}
    assert build(ConditioningSteps, {**short, "predict": "DT"}) == ConditioningSteps(
        resample={"step_m": 0.2},
        despike={},
        normalise={"method": Normalise.METHOD_TWO_POINT},
        predict=[{"curve": "DT"}],
    )


def test_what_is_read_from_a_message_builds_it_again():
    steps = ConditioningSteps(despike={"width_m": 0}, block={"beds": "BEDS_CORE"}, plugs={})
    assert build(ConditioningSteps, given(steps)) == steps


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"normalize": {}}, "Unknown key 'normalize'. Did you mean 'normalise'"),
        ({"washout_in": 1}, "Unknown key 'washout_in'. Did you mean 'bad_hole.washout_in'"),
        ({"resample": {"step_m": "fine"}}, "'resample.step_m' must be a number, not 'fine'"),
        ({"resample": {"step_m": True}}, "must be a number, not True"),
        ({"resample": {"step_m": float("nan")}}, "not NaN"),
        ({"detrend": {"degree": 1.5}}, "must be a whole number"),
        ({"detrend": {"degree": 2**40}}, "'detrend.degree' cannot be"),
        ({"normalise": {"method": "quantil"}}, "Did you mean 'quantile'"),
        ({"corrections": [{}, {"against": "CALI", "value": 9}]}, r"corrections\[2\].value"),
    ],
)
def test_a_mistake_is_named_by_its_path(table, words):
    with pytest.raises(InvalidInput, match=words):
        build(ConditioningSteps, table)
