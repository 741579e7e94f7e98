from dataclasses import replace

import numpy as np
import pytest

from bedset.core.errors import InsufficientData
from bedset.core.logs import Log
from bedset.core.tables import Table
from bedset.methods.correlation.carrying import carry_tops
from bedset.methods.correlation.signatures import on_first_component, signature
from bedset.methods.correlation.uncertainty import calibrated_scales, uncertainty
from tests.support.layered_field import layered_field, layered_well


def signatures(wells):
    return [signature(well, ["gamma_ray", "deep_resistivity"], 0.25) for well in wells]


def depths(carried):
    return np.array([[pick.md_m for pick in picks] for picks in carried.picks])


def with_header(well, **changes):
    return replace(well, header=replace(well.header, **changes))


def test_tops_reach_every_well_and_the_given_ones_stay():
    wells, truth = layered_field()
    carried = carry_tops(signatures(wells))
    assert carried.tops == ["Alpha", "Beta", "Gamma", "Delta"]
    assert depths(carried) == pytest.approx(truth, abs=0.75)
    assert depths(carried)[[0, 3, 5, 10]] == pytest.approx(truth[[0, 3, 5, 10]], abs=1e-6)
    assert not any(pick.contradicted for picks in carried.picks for pick in picks)


def test_the_first_principal_component_alone_carries_them_too():
    wells, truth = layered_field()
    carried = carry_tops(on_first_component(signatures(wells)))
    assert depths(carried) == pytest.approx(truth, abs=1)


def test_one_picked_well_is_enough():
    wells, truth = layered_field(picked=[5])
    assert depths(carry_tops(signatures(wells))) == pytest.approx(truth, abs=0.75)


def test_one_top_is_enough():
    wells, truth = layered_field()
    wells = [replace(well, tops=well.tops[1:2]) for well in wells]
    assert depths(carry_tops(signatures(wells))) == pytest.approx(truth[:, 1:2], abs=0.75)


def test_wells_need_neither_positions_nor_elevations():
    wells, truth = layered_field()
    bare = [with_header(well, x_m=None, y_m=None, kb_m=None) for well in wells]
    assert depths(carry_tops(signatures(bare))) == pytest.approx(truth, abs=0.75)


@pytest.mark.parametrize(("kb_m", "doubted"), [(6810.0, True), (None, True), (140.0, False)])
@pytest.mark.parametrize("well", [5, 6])
def test_a_wrong_elevation_does_not_move_tops(well, kb_m, doubted):
    wells, truth = layered_field()
    wells[well] = with_header(wells[well], kb_m=kb_m)
    carried = carry_tops(signatures(wells))
    assert np.flatnonzero(carried.doubtful_elevations).tolist() == [well] * doubted
    assert depths(carried) == pytest.approx(truth, abs=0.75)


def test_a_deviated_well_is_picked_along_its_hole():
    wells, truth = layered_field()
    survey = Table.of(md_m=[0, 3000], inclination=[50, 50], azimuth=[90, 90])
    along = 1 / np.cos(np.radians(50))
    log = Log(wells[6].log.md_m * along, wells[6].log.curves)
    moved = with_header(wells[6], x_m=wells[6].header.x_m - 1300)
    wells[6] = replace(moved, log=log, survey=survey)
    assert depths(carry_tops(signatures(wells)))[6] == pytest.approx(truth[6] * along, abs=1)


def test_tops_beyond_a_short_log_are_said_to_be_so():
    wells, truth = layered_field()
    wells[6] = replace(layered_well(6, ages=(42, 98)), tops=())
    picks = carry_tops(signatures(wells)).picks[6]
    assert [p.status for p in picks] == ["above_log", "correlated", "correlated", "below_log"]
    assert [pick.md_m for pick in picks[1:3]] == pytest.approx(truth[6, 1:3], abs=0.75)


def test_a_zone_that_is_cut_out_is_absent():
    wells, _ = layered_field()
    faulted = layered_well(6, cut=(56, 76))
    wells[6] = replace(faulted, tops=())
    alpha, beta, gamma, delta = carry_tops(signatures(wells)).picks[6]
    assert beta.status == "absent"
    found = [alpha.md_m, gamma.md_m, delta.md_m]
    assert found == pytest.approx([faulted.tops[top].md_m for top in (0, 2, 3)], abs=1.5)


def test_a_top_of_another_basin_is_absent_where_the_picked_wells_lack_it():
    wells, _ = layered_field(picked=(0, 1, 3, 5, 10))
    wells[0] = with_header(wells[0], x_m=600_000)
    wells[1:] = [replace(w, tops=tuple(t for t in w.tops if t.name != "Beta")) for w in wells[1:]]
    statuses = [[pick.status for pick in own] for own in carry_tops(signatures(wells)).picks]
    assert statuses[6] == ["correlated", "absent", "correlated", "correlated"]


def test_a_top_that_one_picked_well_lacks_is_added_to_it():
    wells, truth = layered_field()
    wells[5] = replace(wells[5], tops=wells[5].tops[::2])
    assert depths(carry_tops(signatures(wells)))[5] == pytest.approx(truth[5], abs=0.75)


def test_a_mispicked_top_is_flagged_kept_and_outvoted():
    wells, truth = layered_field(picked=(0, 2, 3, 5, 8, 10))
    *upper, delta = wells[5].tops
    wells[5] = replace(wells[5], tops=(*upper, replace(delta, md_m=delta.md_m + 12)))
    carried = carry_tops(signatures(wells))
    flagged = [(w, p.top) for w, own in enumerate(carried.picks) for p in own if p.contradicted]
    assert flagged == [(5, "Delta")]
    assert carried.picks[5][3].blind_md_m == pytest.approx(truth[5, 3], abs=0.75)
    truth[5, 3] += 12
    assert depths(carried) == pytest.approx(truth, abs=0.75)


def test_tops_never_cross_even_in_noise():
    wells, _ = layered_field()
    random = np.random.default_rng(0)
    noise = [
        replace(s, values=random.normal(size=s.values.shape).astype("f")) for s in signatures(wells)
    ]
    assert all(np.all(np.diff(own[np.isfinite(own)]) > 0) for own in depths(carry_tops(noise)))


def test_pairs_grow_in_step_with_wells():
    wells, _ = layered_field(60, picked=range(0, 60, 5))
    assert carry_tops(signatures(wells)).pairs <= 60 * (10 + 8) < 60 * 59 / 2


def test_a_field_without_tops_is_refused():
    with pytest.raises(InsufficientData, match="has a top to carry"):
        carry_tops(signatures(layered_field(3, picked=())[0]))


def test_calibrated_ranges_hold_four_new_errors_in_five():
    random = np.random.default_rng(0)
    spread = random.uniform(1, 10, (2, 400, 2))
    errors = random.standard_t(3, spread.shape) * spread * [0.5, 4]
    widths = uncertainty(spread[1], calibrated_scales(errors[0], spread[0]))
    assert np.mean(np.abs(errors[1]) <= widths, axis=0) == pytest.approx(0.8, abs=0.05)
