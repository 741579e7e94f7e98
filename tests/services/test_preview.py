import numpy as np
import pytest

from bedset.core.errors import InvalidInput
from tests.support.living_field import interpret, write_field, write_log

pytestmark = pytest.mark.filterwarnings("ignore:.*water leg")


@pytest.fixture(autouse=True)
def studied(field, tmp_path):
    field.ingest.upload(*write_field(tmp_path))


@pytest.mark.parametrize("parameters", [{"rw": 0.08}, {"cutoffs": {"porosity": 0.15}}])
def test_a_preview_stores_nothing_and_gives_what_evaluating_then_gives(field, stored, parameters):
    field.petrophysics.evaluate()
    before = stored().keys()
    preview = field.petrophysics.preview("D", parameters, uncertainty={})
    assert stored().keys() == before
    totals = field.read_table(field.petrophysics.evaluate(parameters, wells="D").totals)
    for column in ("net_pay_m", "net_pay_p90_m"):
        np.testing.assert_array_equal(preview.totals[column], totals[column])
    np.testing.assert_array_equal(preview.well.log["SW"], field.read_well("D").log["SW"])


def test_a_preview_takes_other_tops_and_parameters_for_a_zone_that_they_add(field):
    tops, tight = {"Water": 1030, "Tight": 1020}, {"zone": "Tight", "cutoffs": {"porosity": 0.4}}
    preview = field.petrophysics.preview("D", {"rw": 0.05}, [tight], tops=tops, curves="PAY")
    rows = {row["zone"]: row for row in preview.totals if row["facies"] == "all"}
    assert (rows["Tight"]["gross_m"], rows["Tight"]["net_pay_m"]) == (pytest.approx(10), 0)
    assert [curve.mnemonic for curve in preview.well.log.curves] == ["PAY"]
    assert [top.md_m for top in field.read_well("D").tops] == [1004, 1048]
    with pytest.raises(InvalidInput, match="one well"):
        field.petrophysics.preview(["D", "E"])


def test_a_preview_does_not_use_the_facies_of_a_log_that_has_been_replaced(field, tmp_path):
    interpret(field)
    field.ingest.upload(write_log(tmp_path, "D", version=1))
    with pytest.warns(UserWarning, match="Left out as stale"):
        preview = field.petrophysics.preview("D", {"rw": 0.05})
    assert set(preview.totals["facies"]) == {"all"}
