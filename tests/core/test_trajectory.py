import gzip

import lasio
import numpy as np
import pytest

from bedset.core.trajectory import minimum_curvature
from bedset.core.wells import Well, WellHeader
from tests.support.wells import make_log


def test_depths_between_stations_follow_the_arc():
    radius = 500.0
    stations = radius * np.radians([0.0, 30, 90])
    path = minimum_curvature(stations, np.array([0.0, 30, 90]), np.full(3, 90.0))
    md = np.linspace(0, stations[-1], 57)
    np.testing.assert_allclose(path.tvd_at(md), radius * np.sin(md / radius), atol=1e-3)
    np.testing.assert_allclose(path.offset_at(md)[0], radius * (1 - np.cos(md / radius)), atol=1e-3)
    assert path.tvd_at(stations[-1:] + 300) == pytest.approx(radius)


@pytest.mark.parametrize("sign", [1, -1])
def test_position_curves_give_the_path_whichever_way_they_count_depth(sign):
    md = np.arange(1000.0, 1100)
    log = make_log(md, X=7000 + 0.6 * (md - 1000), Y=300, Z=sign * (950 + 0.8 * (md - 1000)))
    well = Well(WellHeader("A", kb_m=30), log)
    np.testing.assert_allclose(well.tvdss_at(np.array([1050.0, 1200])), [990, 1110])
    np.testing.assert_allclose(well.position_at(np.array([1050.0])), [[7030], [300]])


def test_vertical_depth_matches_a_real_horizontal_well(public_data):
    stations = np.loadtxt(public_data / "p11/survey.csv", delimiter=",", skiprows=1).T
    logs = lasio.read(gzip.decompress((public_data / "p11/logs.las.gz").read_bytes()).decode())
    known = np.isfinite(logs["TVD"])
    md, tvd = logs.index[known], logs["TVD"][known]
    inside = stations[0][(stations[0] > md[0]) & (stations[0] < md[-1])]
    assert len(inside) > 20
    errors = minimum_curvature(*stations).tvd_at(inside) - np.interp(inside, md, tvd)
    assert np.abs(errors).max() < 0.045
