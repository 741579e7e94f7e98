import numpy as np
import pytest
from scipy.cluster import hierarchy
from scipy.spatial.distance import cdist, pdist

from bedset.methods.facies.classifiers.prototypes import Hierarchical, KMeans, SelfOrganisingMap
from bedset.methods.facies.clustering.hierarchy import cluster_curves, cluster_points
from bedset.methods.facies.clustering.self_organising_map import lattice, nearest_node, train_map
from bedset.methods.facies.electrofacies import cluster
from tests.support.facies_wells import bedded_well
from tests.support.published import PUBLISHED

POINTS = np.array(PUBLISHED["cluster_points"]["xy"], dtype=float)


def test_the_thesis_points_first_join_the_nearest_pair_at_their_rms_distance():
    first = cluster_points(POINTS, "single").merges[0]
    np.testing.assert_allclose(first, [2, 4, 1.2, 2])


@pytest.mark.parametrize("linkage", ["single", "complete", "centroid", "median", "average", "ward"])
def test_the_cophenetic_correlation_and_the_cut_match_scipy(linkage):
    tree, peer = cluster_points(POINTS, linkage), hierarchy.linkage(POINTS, linkage)
    assert tree.cophenetic == pytest.approx(hierarchy.cophenet(peer, pdist(POINTS))[0])
    pairs = zip(tree.cut(2), hierarchy.fcluster(peer, 2, "maxclust"), strict=True)
    assert len(set(pairs)) == 2


def test_of_the_thesis_logs_neutron_and_sonic_join_first_and_density_last():
    merges = cluster_curves(np.array(PUBLISHED["pca"]["correlation"])).merges
    np.testing.assert_allclose(merges[0, :3], [1, 2, 1 - 0.8468])
    assert merges[-1, 0] == 0


@pytest.mark.parametrize(
    ("shape", "neighbours"), [("line", 2), ("grid", 4), ("hexagon", 6), ("sphere", 6)]
)
def test_a_map_has_its_shapes_neighbours_and_keeps_them_near_in_the_data(shape, neighbours):
    places = lattice(shape, 162)
    adjacent = np.abs(cdist(places, places) - 1) < 0.25
    assert np.median(adjacent.sum(axis=1)) == neighbours
    values = np.random.default_rng(0).uniform(size=(2000, 2))
    nodes = train_map(values, places, 10_000, 0.1, seed=0)
    apart = cdist(nodes, nodes)
    assert apart[adjacent].mean() < apart.mean() / 3
    assert cdist(values, nodes).min(axis=1).mean() < 0.05


def test_the_nearest_node_is_judged_by_the_logs_that_a_sample_has():
    values, nodes = np.split(np.random.default_rng(0).normal(size=(1300, 3)), [1200])
    expected = np.append(
        cdist(values[:600], nodes).argmin(1), cdist(values[600:, :2], nodes[:, :2]).argmin(1)
    )
    values[600:, 2] = np.nan
    np.testing.assert_array_equal(nearest_node(values, nodes), expected)


@pytest.mark.parametrize(
    "method", [KMeans(), SelfOrganisingMap(), Hierarchical()], ids=lambda m: m.name
)
def test_with_no_labels_the_four_facies_are_found_and_numbered_by_gamma_ray(method):
    wells, truths = zip(*(bedded_well(n, labelled=False, noise=0.5) for n in (0, 1)), strict=True)
    found = cluster(wells, method)
    assert found.suggested == 4
    assert np.mean(found.model.classify(wells[0]).facies == truths[0]) > 0.98
