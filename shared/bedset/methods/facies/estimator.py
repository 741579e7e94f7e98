"""The facies classifiers as a scikit-learn estimator."""

from collections.abc import Iterator, Mapping
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, column_or_1d, validate_data

from bedset.core.arrays import Array, IntArray
from bedset.core.errors import BedsetError
from bedset.core.families import Family
from bedset.core.logs import Curve, Log
from bedset.core.wells import Well, WellHeader
from bedset.methods.facies.classifiers.catalogue import candidates
from bedset.methods.facies.labels import Labels
from bedset.methods.facies.training import TrainingPlan, train

_LABELS, _WELL, _DEPTH = "GIVEN_FACIES", "well", "md_m"
# Rows with no depths are laid this far apart, so that none is another's neighbour.
_APART_M = 10.0


class FaciesClassifier(ClassifierMixin, BaseEstimator):  # type: ignore[misc]
    """Any facies method, for scikit-learn's pipelines and cross-validation. Values may be NaN.

    ``method`` and its ``parameters`` are those of a study's [facies]. If a data frame has ``md_m``
    as a column or in its index, and ``well`` too if there are several, each sample is read in its
    setting along the hole, which is more accurate. Otherwise each row stands alone. Split the rows
    by well, as ``GroupKFold`` does, since neighbouring samples are near copies.

    ``families`` gives columns, by name or number, their families, such as
    ``{"RT": "deep_resistivity"}``. A column that is named as a family needs none.
    """

    def __init__(
        self,
        method: str = "auto",
        *,
        parameters: Mapping[str, Any] | None = None,
        families: Mapping[str | int, str] | None = None,
        random_state: int = 0,
    ) -> None:
        self.method = method
        self.parameters = parameters
        self.families = families
        self.random_state = random_state

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        logs, wells, md_m = _separated(X)
        values, y = validate_data(self, logs, y, dtype=np.float64, ensure_all_finite="allow-nan")
        check_classification_targets(y)
        self.classes_, codes = np.unique(column_or_1d(y), return_inverse=True)
        self.shares_ = np.bincount(codes) / len(codes)
        self.along_depth_ = md_m is not None
        if md_m is None:  # Validation holds out blocks of rows, and rows may be sorted by facies.
            order = np.random.default_rng(self.random_state).permutation(len(codes))
            values, codes = values[order], codes[order]
        labelled = [well for _, well in self._wells(values, wells, md_m, codes)]
        try:
            plan = TrainingPlan(
                Labels(_LABELS),
                candidates(self.method, self.parameters),
                curves=[curve.family or curve.mnemonic for curve in labelled[0].log.curves[:-1]],
                position=False,
                smoothing_m=None if self.along_depth_ else 0.0,
                seed=self.random_state,
                along_depth=self.along_depth_,
            )
            self.model_ = train(labelled, plan).model
        except BedsetError as error:
            counts = f"{len(codes)} samples of {len(self.classes_)} classes"
            raise ValueError(f"Cannot fit {counts}: {error}") from error
        return self

    def predict_proba(self, X: ArrayLike) -> Array:
        """A column for each of ``classes_``. A row with no values gets the classes' shares."""
        check_is_fitted(self)
        logs, wells, md_m = _separated(X)
        if self.along_depth_ and md_m is None:
            raise ValueError(f"The model was fitted along depth, so the data need '{_DEPTH}'.")
        values = validate_data(
            self, logs, reset=False, dtype=np.float64, ensure_all_finite="allow-nan"
        )
        places = [self.model_.problem.legend.place(name) for name in self._names().values()]
        found = np.empty((len(values), len(places)))
        for rows, well in self._wells(values, wells, md_m if self.along_depth_ else None):
            found[rows] = self.model_.classify(well).probabilities[:, places]
        found = np.where(found.sum(axis=1, keepdims=True) > 0, found, self.shares_)
        return np.asarray(found / found.sum(axis=1, keepdims=True))

    def predict(self, X: ArrayLike) -> NDArray[Any]:
        likeliest = self.predict_proba(X).argmax(axis=1)
        return np.asarray(self.classes_[likeliest])

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        return tags

    def _names(self) -> dict[int, str]:
        return {code: str(name) for code, name in enumerate(self.classes_.tolist())}

    def _wells(
        self, values: Array, wells: NDArray[Any], md_m: Array | None, codes: IntArray | None = None
    ) -> Iterator[tuple[IntArray, Well]]:
        """Each well, with its rows in order of depth."""
        if md_m is None:
            wells, md_m = np.zeros(len(values)), np.arange(len(values), dtype=np.float64) * _APART_M
        for name in np.unique(wells):
            rows = np.flatnonzero(wells == name)
            rows = rows[np.argsort(md_m[rows], kind="stable")]
            if not np.all(np.diff(md_m[rows]) > 0):
                raise ValueError(f"A depth is missing or repeated. Is the column '{_WELL}' there?")
            curves = [self._curve(number, own) for number, own in enumerate(values[rows].T)]
            if codes is not None:
                curves.append(Curve(_LABELS, codes[rows].astype(np.float64), names=self._names()))
            yield rows, Well(WellHeader(str(name)), Log(md_m[rows], tuple(curves)))

    def _curve(self, number: int, values: Array) -> Curve:
        name = self.feature_names_in_[number] if hasattr(self, "feature_names_in_") else number
        family = (self.families or {}).get(name, name if name in set(Family) else "")
        return Curve(f"COLUMN_{number}", values, family=Family(family))


def _separated(data: Any) -> tuple[Any, NDArray[Any], Array | None]:
    """The logs, and each row's well and depth, if a data frame has them."""
    if not hasattr(data, "reset_index"):
        return data, np.empty(0), None
    frame = data.reset_index([name for name in (_WELL, _DEPTH) if name in data.index.names])
    wells = np.array(frame[_WELL], dtype=str) if _WELL in frame else np.zeros(len(frame))
    md_m = frame[_DEPTH].to_numpy(float) if _DEPTH in frame else None
    return frame.drop(columns=[_WELL, _DEPTH], errors="ignore"), wells, md_m
