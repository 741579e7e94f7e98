from dataclasses import replace

import numpy as np
import pytest

from bedset.core.arrays import rms
from bedset.core.tables import Table
from bedset.methods.mapping.depth import horizons
from bedset.methods.mapping.depth.framework import build_framework
from bedset.methods.mapping.depth.horizons import Horizon
from bedset.methods.mapping.depth.naming import top_of_horizon
from tests.support.traps import ORIGIN, Trap, nodes, picks_of


def test_nine_wells_and_a_time_horizon_place_the_top_within_8_m_and_say_how_well():
    errors, alone, scaled = [], [], []
    for trap in map(Trap, range(12)):
        at_m = nodes(41)[trap.top(nodes(41)) < trap.contact_m + 30]
        depth_m, variance = build_framework(trap.picks(), trap.horizons()).depths("Top", at_m)
        errors.append(rms(depth_m - trap.top(at_m)))
        scaled.append(rms((depth_m - trap.top(at_m)) / np.sqrt(variance)))
        alone.append(rms(build_framework(trap.picks(), {}).depths("Top", at_m)[0] - trap.top(at_m)))
    assert np.mean(errors) < min(8, np.mean(alone) / 3)
    assert 0.6 < rms(np.array(scaled)) < 1.4


def test_surfaces_tie_to_the_wells_and_never_cross():
    trap = Trap(1)
    top_m, base_m = trap.top(trap.wells_m), trap.base(trap.wells_m)
    wedge = np.clip((trap.wells_m[:, 0] - np.median(trap.wells_m[:, 0])) / 900, 0, 1)
    depths_m = {"Cap": top_m - 1 - 30 * wedge, "Top": top_m, "Mid": top_m + 0.5 + wedge * 25}
    depths_m |= {"Base": base_m, "Floor": base_m + 40.5 - 40 * wedge}
    framework = build_framework(picks_of(trap.wells_m, **depths_m), trap.horizons())
    assert list(framework.layers) == list(depths_m)
    for top, picked_m in depths_m.items():
        assert framework.depths(top, trap.wells_m)[0] == pytest.approx(picked_m, abs=0.01)
    stack = [framework.depths(top, nodes(41))[0] for top in depths_m]
    assert np.diff(stack, axis=0).min() >= -1e-9


def test_a_blind_error_is_near_that_of_a_framework_built_without_the_well():
    trap = Trap(2)
    picks = trap.picks()
    blind_m = build_framework(picks, trap.horizons()).layers["Base"].blind[0]
    without = [
        build_framework(picks.rows(picks["well"] != f"W{well}"), trap.horizons()).depths(
            "Base", trap.wells_m[[well]]
        )[0][0]
        for well in range(9)
    ]
    truth_m = trap.base(trap.wells_m)
    assert rms(blind_m - truth_m) == pytest.approx(rms(without - truth_m), rel=0.25)


def test_one_well_converts_a_horizon():
    trap = Trap(3)
    picks = trap.picks()
    framework = build_framework(picks.rows(picks["well"] == "W0"), trap.horizons())
    depth_m, variance = framework.depths("Top", trap.wells_m)
    assert np.all(np.abs(depth_m - trap.top(trap.wells_m)) < 2 * np.sqrt(variance) + 0.01)
    assert rms(depth_m - trap.top(trap.wells_m)) < 20


def test_a_well_that_grossly_misses_the_horizon_is_named_and_left_out():
    trap = Trap(4)
    picks = trap.picks()
    picks = picks.with_columns(tvdss_m=picks["tvdss_m"] + 300 * (picks["well"] == "W5"))
    framework = build_framework(picks, trap.horizons())
    assert [note.place for note in framework.notes] == ["W5"]
    for top, truth in (("Top", trap.top), ("Base", trap.base)):
        assert framework.depths(top, trap.wells_m)[0] == pytest.approx(truth(trap.wells_m), abs=15)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda one: replace(one, levels=one.levels / 4), "which rock does not have"),
        (lambda one: replace(one, is_time=False), "If it is in time"),
        (lambda one: replace(one, places_m=one.places_m + 50_000), "No well cuts Top within it"),
    ],
)
def test_a_horizon_that_cannot_be_right_is_warned_of(change, message):
    trap = Trap(0)
    [note] = build_framework(trap.picks(), {"Top": change(trap.horizons()["Top"])}).notes
    assert message in note.message


def test_a_plane_survives_thinning_and_picking_along_lines(monkeypatch):
    monkeypatch.setattr(horizons, "MOST_POINTS", 900)
    picked_m = nodes(161)[nodes(161)[:, 0] % 1000 == 0]
    levels = 2000 + (picked_m - ORIGIN) @ [0.01, 0.03]
    horizon = Horizon.of("h", Table.of(x_m=picked_m[:, 0], y_m=picked_m[:, 1], twt_ms=levels))
    assert horizon.covers(nodes(30)).all()
    assert not horizon.covers(nodes(30) + 8100).any()
    assert horizon.at(nodes(30)) == pytest.approx(2000 + (nodes(30) - ORIGIN) @ [0.01, 0.03])


@pytest.mark.parametrize(
    ("horizon", "top"),
    [
        ("topbrent", "Brent Gp"),
        ("top-brent-twt-2019", "Brent Gp"),
        ("brenttwt", "Brent Gp"),
        ("basebrent", "Dunlin Gp"),
        ("brent-gp-base-depth", "Dunlin Gp"),
        ("bcu", "BCU"),
        ("upper-sand", "Upper Sand"),
        ("sand", ""),
        ("lower-brent", ""),
        ("brent-2", ""),
        ("basedunlin", ""),
    ],
)
def test_a_horizon_is_of_the_top_that_it_is_named_for(horizon, top):
    tops = ["Upper Sand", "BCU", "Brent Gp", "Dunlin Gp"]
    assert top_of_horizon(horizon, Table.of(top=tops, base=[*tops[1:], ""])) == top
