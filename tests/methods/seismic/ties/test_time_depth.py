from dataclasses import replace

import numpy as np
import pytest

from bedset.core.errors import InsufficientData
from bedset.core.families import Family
from bedset.core.logs import Curve
from bedset.core.tables import Table
from bedset.core.volumes import Geometry
from bedset.core.wells import Well, WellHeader
from bedset.methods.seismic.ties.sampling import at_samples, path_of
from bedset.methods.seismic.ties.time_depth import TimeDepth, in_depth, time_depth
from tests.support.wells import make_log

MD = np.arange(1020, 1420.01, 0.25)
# 3,048 m/s down to 1,220 m and 6,096 m/s below; the rig floor is 20 m above the sea.
WELL = Well(WellHeader("A", "", 0, 0, kb_m=20), make_log(MD, DT=np.where(MD < 1220, 100, 50)))
SLANTED = Table.of(md_m=[0, 3000], inclination=[60, 60], azimuth=[90, 90])


def times(well, *md_m, **options):
    return time_depth(well, **options).at(np.array(md_m, float))


def test_the_sonic_alone_hangs_from_the_datum_by_the_replacement_velocity():
    expected = 1100 / 1.25 + np.array([0, 200 / 1.524, 200 / 1.524 + 200 / 3.048])
    found = times(WELL, 1020, 1220, 1420, datum_m=100, replacement_velocity_m_s=2500)
    np.testing.assert_allclose(found, expected, atol=0.1)


def test_drift_correction_meets_the_checkshots_and_keeps_the_sonics_shape():
    well = replace(WELL, checkshots=Table.of(md_m=[1020, 1420], twt_ms=[900, 1110]))
    np.testing.assert_allclose(times(well, 520, 1020, 1220, 1420), [450, 900, 1040, 1110], atol=0.1)
    assert time_depth(well).drift_ms == pytest.approx(210 - 300 / 1.524, abs=0.1)


def test_checkshots_alone_are_linear_in_vertical_depth_and_carry_on_below():
    shots = Table.of(md_m=[440, 1240], twt_ms=[200, 520])
    well = replace(WELL, log=make_log(MD, GR=50), checkshots=shots, survey=SLANTED)
    np.testing.assert_allclose(times(well, 240, 840, 1400), [100, 360, 584], atol=1e-6)


def test_a_deviated_sonic_is_integrated_down_the_vertical():
    top, base = times(replace(WELL, survey=SLANTED), 1020, 1200)
    assert base - top == pytest.approx(90 / 1.524, abs=0.01)


def test_a_time_curve_outranks_the_sonic():
    log = WELL.log.with_curves(Curve("TIME", 0.9 * MD, "ms", Family.TWO_WAY_TIME))
    np.testing.assert_allclose(times(replace(WELL, log=log), 1100, 1400), [990, 1260])


def test_a_well_with_no_source_of_time_says_so():
    with pytest.raises(InsufficientData, match="no checkshots, time curve or sonic"):
        time_depth(replace(WELL, log=make_log(MD, GR=50)))


def test_sampling_passes_what_the_seismic_can_hold_and_does_not_alias_the_rest():
    slow, fast = (np.sin(2 * np.pi * MD / metres) for metres in (25, 4.3))
    levels = np.arange(1000.0, 1460, 4)
    found = at_samples(WELL.log, slow + fast, TimeDepth(MD, MD, "depth"), levels)
    inside = (levels > 1040) & (levels < 1400)
    np.testing.assert_allclose(found[inside], np.sin(2 * np.pi * levels[inside] / 25), atol=0.02)
    assert np.isnan(found[(levels < 1020) | (levels > 1420)]).all()


def test_sampling_does_not_bridge_a_gap():
    values, levels = np.where(np.abs(MD - 1200) < 21, np.nan, 3.0), np.arange(1100.0, 1300, 4)
    found = at_samples(WELL.log, values, TimeDepth(MD, MD, "depth"), levels)
    np.testing.assert_array_equal(found, np.where(np.abs(levels - 1200) < 21, np.nan, 3.0))


def test_a_deviated_well_changes_trace_and_then_leaves_the_survey():
    numbers = np.arange(21)
    line = Geometry(numbers * 0, numbers, 50.0 * numbers, numbers * 0.0, 0, 10, 69, "depth")
    well = replace(WELL, survey=SLANTED)
    path, east_m = path_of(well, in_depth(well), line, 60), (line.levels + 20) * np.sqrt(3)
    np.testing.assert_array_equal(path.traces, np.minimum(np.round(east_m / 50), 20))
    np.testing.assert_array_equal(path.on_survey, east_m <= 1060)
