import numpy as np

from bedset.core.wells import Top, Well, WellHeader
from tests.support.wells import make_log, put_well


def test_a_resampled_well_reads_back_and_a_repeat_is_cached(field, catalog):
    md = np.arange(100, 110.01, 0.25)
    put_well(catalog, Well(WellHeader("15/9-19 A"), make_log(md, GR=2 * md), (Top("Hugin", 104),)))
    first = field.conditioning.condition(resample=0.1)
    well = field.read_well("15/9-19a")
    np.testing.assert_allclose(well.log["GR"], 2 * np.linspace(100, 110, 101))
    assert (well.header.name, well.tops) == ("15/9-19 A", (Top("Hugin", 104),))
    again = field.conditioning.condition(resample=0.1)
    assert (first.receipt.cached, again.receipt.cached) == (False, True)
    assert again.receipt.resources == first.receipt.resources
