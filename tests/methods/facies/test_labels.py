import numpy as np
import pytest

from bedset.core.errors import InvalidInput
from bedset.core.logs import Curve, Log
from bedset.core.tables import Table
from bedset.core.wells import Well, WellHeader
from bedset.methods.facies.labels import Labels, Legend
from tests.support.wells import make_log


def read(labels, core=None, **curves):
    well = Well(WellHeader("A"), make_log(range(6), **curves), core=core or Table({}))
    legend, places = labels.places(well, Legend())
    return dict(zip(legend.codes, legend.names, strict=True)), places.tolist()


def test_numeric_labels_keep_their_codes_and_a_group_takes_that_of_its_name():
    labels = Labels("lith", {"30": "sand", "65": "shale", "20": "silt"}, {"silt": "shale"}, ["9"])
    found = read(labels, LITH=[30, 65, 20, 9, np.nan, 7])
    assert found == ({7: "7", 30: "sand", 65: "shale"}, [1, 2, 2, -1, -1, 0])


def test_an_interval_holds_its_top_but_not_its_base_and_case_does_not_make_a_facies():
    core = Table.of(top_m=[0, 2, 4.9], base_m=[2, 4, 4.95], facies=["Shale", "Sand", "sand "])
    assert read(Labels("Facies"), core) == ({1: "Sand", 2: "Shale"}, [1, 1, 0, 0, -1, 0])


def test_a_sidewall_point_labels_the_nearest_sample_unless_it_is_beyond_the_log():
    core = Table.of(md_m=[1.4, 2.6, 9], facies=["a", "b", "a"])
    assert read(Labels("facies"), core)[1] == [-1, 0, -1, 1, -1, -1]


def test_plugs_label_the_samples_between_them_but_not_across_a_break_in_the_core():
    core = Table.of(md_m=[0, 0.3, 0.6, 1.6, 1.9], facies=["a", "a", "b", "b", "b"])
    well = Well(WellHeader("A"), make_log(np.arange(20) / 10), core=core)
    places = Labels("facies").places(well, Legend())[1]
    assert places.tolist() == [0] * 5 + [1] * 2 + [-1] * 9 + [1] * 4


def test_text_curves_are_matched_by_name_whatever_codes_their_files_gave_them():
    curve = Curve("LITH", np.array([1.0, 2.0]), names={1: "shale", 2: "sand"})
    well = Well(WellHeader("A"), Log(np.arange(2.0), (curve,)))
    assert Labels("LITH").places(well, Legend().plus(["sand", "shale"]))[1].tolist() == [1, 0]


def test_a_measurement_named_as_the_labels_is_refused():
    with pytest.raises(InvalidInput, match=r"GR holds 40\.5"):
        read(Labels("GR"), GR=40.5)
