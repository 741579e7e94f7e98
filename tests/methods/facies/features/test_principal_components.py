import numpy as np
import pytest
from sklearn.decomposition import PCA

from bedset.core.errors import InsufficientData
from bedset.methods.facies.features.principal_components import (
    from_correlation,
    principal_components,
)
from tests.support.published import PUBLISHED

THESIS = PUBLISHED["pca"]


@pytest.mark.parametrize("case", THESIS["cases"], ids=lambda case: "-".join(case["curves"]))
def test_the_thesis_eigenvalues_and_loadings_are_reproduced(case):
    own = [THESIS["curves"].index(curve) for curve in case["curves"]]
    correlation = np.array(THESIS["correlation"])[np.ix_(own, own)]
    found = from_correlation(correlation, np.zeros(len(own)), np.ones(len(own)))
    printed = np.array(case["components"])
    signs = np.sign(np.sum(found.loadings * printed, axis=1, keepdims=True))
    np.testing.assert_allclose(found.eigenvalues, case["eigenvalues"], atol=THESIS["tolerance"])
    np.testing.assert_allclose(found.loadings * signs, printed, atol=THESIS["tolerance"])


def test_scores_match_scikit_learn_and_rows_with_gaps_are_left_out():
    values = np.random.default_rng(0).multivariate_normal(np.zeros(4), THESIS["correlation"], 300)
    values = values * THESIS["std"] + THESIS["mean"]
    found = principal_components(np.vstack([values, [1e6, np.nan, 0, 0]]))
    expected = PCA().fit_transform((values - values.mean(axis=0)) / values.std(axis=0))
    np.testing.assert_allclose(found.scores(values), expected, atol=1e-8)


def test_curves_that_never_overlap_are_refused():
    with pytest.raises(InsufficientData, match="every curve"):
        principal_components(np.array([[1.0, np.nan], [np.nan, 2.0]]))
