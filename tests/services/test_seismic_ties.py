from dataclasses import replace

import numpy as np
import pytest

from bedset.core.tables import Table
from bedset.core.volumes import Geometry
from bedset.core.wells import Well, WellHeader
from tests.support.sections import put_volume, ricker
from tests.support.wells import make_log, put_well

MD = np.arange(500, 1100, 0.5)
DENSITY = np.random.default_rng(0).uniform(2.1, 2.6, len(MD) // 10).repeat(10)
# At 2,000 m/s a metre is a millisecond.
WELL = Well(
    WellHeader("Tied", "", 1050.0, 2000.0, kb_m=0.0),
    make_log(MD, DT=152.4, RHOB=DENSITY),
    checkshots=Table.of(md_m=[500, 1100], twt_ms=[500, 1100]),
)


@pytest.fixture
def survey(catalog):
    """Nine traces, on which the well's beds come 12 ms later than its checkshots say."""
    synthetic = np.convolve(np.gradient(np.log(DENSITY)), ricker(30, 0.5), "same")
    trace = np.interp(np.arange(400, 1200, 4), MD + 12, synthetic, 0, 0)
    row, column = np.divmod(np.arange(9), 3)
    geometry = Geometry(row, column, 1025.0 + 25 * column, 1975.0 + 25 * row, 400.0, 4.0, 200)
    put_volume(catalog, geometry, np.tile(trace, (9, 1)))


def test_a_strong_tie_moves_the_stored_time_depth_unless_it_is_held(field, catalog, survey):
    put_well(catalog, WELL)
    for options, shift_ms in (({}, 12), ({"max_shift_ms": 0}, 0), ({"min_correlation": 1}, 0)):
        [tied] = field.seismic.tie(**options).wells
        table = field.read_table(tied.time_depth)
        np.testing.assert_allclose(table["twt_ms"], table["md_m"] + shift_ms, atol=0.5)


def test_the_tie_finds_a_well_that_has_only_a_sonic(field, catalog, survey):
    put_well(catalog, replace(WELL, checkshots=Table({})))
    [tied] = field.seismic.tie(replacement_velocity_m_s=2500).wells
    assert (tied.source, tied.tie.applied) == ("sonic", True)
    assert tied.tie.shift_ms == pytest.approx(112, abs=0.5)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"header": WellHeader("Other", "", 9075.0, 2000.0)}, "off the survey, 8.0 km"),
        ({"header": WellHeader("Other")}, "no position"),
        ({"log": make_log(MD, GR=60), "checkshots": Table({})}, "no checkshots"),
        ({"log": make_log(MD + 2000, GR=60)}, "the seismic from 400 to 1196 ms"),
    ],
)
def test_a_well_that_cannot_be_placed_is_left_out_alone(field, catalog, survey, changes, cause):
    put_well(catalog, WELL)
    put_well(catalog, replace(WELL, **{"header": replace(WELL.header, name="Other")} | changes))
    response = field.seismic.tie()
    other, tied = response.wells
    assert cause in other.left_out
    assert [note.place for note in response.receipt.notes if cause in note.message] == ["Other"]
    assert tied.tie.correlation > 0.98
