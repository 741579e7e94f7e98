import numpy as np
import pytest

from bedset.core.errors import InsufficientData
from bedset.methods.mapping.flow import flow_along_rows
from bedset.methods.mapping.shales import Section, Sizes, correlated_shales, drop_lenses

LAYERS = np.array([100.0, 0.01, 30, 2000, 5])


def rows(*spans):
    found = np.zeros(50, bool)
    for top, base in spans:
        found[top:base] = True
    return found


def test_flat_layers_give_the_arithmetic_and_harmonic_means():
    section = np.tile(LAYERS[:, None], 8)
    along, down = flow_along_rows(section, 25, 0.5), flow_along_rows(section.T, 0.5, 25)
    assert along.permeability == pytest.approx(LAYERS.mean())
    assert down.permeability == pytest.approx(1 / np.mean(1 / LAYERS))
    assert along.potential[2] == pytest.approx(1 - (np.arange(8) + 0.5) / 8)
    assert along.stream[:, 3] == pytest.approx((np.cumsum(LAYERS) - LAYERS / 2) / LAYERS.sum())


def test_a_chequerboard_gives_the_geometric_mean():
    board = np.kron(np.where(np.indices((2, 2)).sum(axis=0) % 2, 3.0, 1.0), np.ones((40, 40)))
    assert flow_along_rows(board, 1, 1).permeability == pytest.approx(np.sqrt(3), rel=0.01)


@pytest.mark.parametrize("seed", range(5))
def test_lenses_meet_the_share_and_honour_the_wells(seed):
    wells = {0: rows((10, 14), (40, 42)), 79: rows((12, 17))}
    section = Section(800, 25, (50, 80), wells)
    fixed = correlated_shales(section)
    assert np.flatnonzero(fixed[:, 40]).tolist() == [11, 12, 13, 14, 15]
    random = np.random.default_rng(seed)
    shale = drop_lenses(section, fixed, 0.3, Sizes([0.5, 1.5]), Sizes([150], 0.4), random)
    assert shale.mean() == pytest.approx(0.3, abs=0.002)
    assert shale[fixed].all()
    assert all(np.array_equal(shale[:, column], found) for column, found in wells.items())


def test_a_share_that_the_wells_forbid_is_refused():
    section = Section(100, 25, (50, 3), {0: rows(), 2: rows()})
    arguments = (Sizes([1]), Sizes([100]), np.random.default_rng(0))
    with pytest.raises(InsufficientData, match="without contradicting the wells"):
        drop_lenses(section, correlated_shales(section), 0.5, *arguments)
