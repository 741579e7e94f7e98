"""Every way of predicting a target, fitted to some of the wells, and the choice among them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bedset.methods.seismic.attributes.names import INVERTED
from bedset.methods.seismic.inversion.fitting import InvertedWells, invert_wells
from bedset.methods.seismic.prediction.fitting import TREND, Fit, Fitter
from bedset.methods.seismic.prediction.stepwise import Search
from bedset.methods.seismic.prediction.targets import Target
from bedset.methods.seismic.prediction.training_set import TrainingSet

# An inversion that adds less than this to its background is only the wells, kriged once more.
LEAST_INVERSION_GAIN = 0.05
# A regression on the inversion is fitted to the very wells that judge it, and can do great harm
# where no log reaches.
LEAST_GAIN_ON_INVERSION = 0.2

_MEAN = Search(candidates=[], operator_lengths=[1], steps=0)


@dataclass(frozen=True)
class Options:
    """``attributes`` are the candidates. ``attribute_count`` fixes how many are kept.

    With ``invert``, inverted impedance is a candidate too, but not among the attributes alone.
    ``smooth`` fixes the level of smoothing along the structure.
    """

    attributes: Sequence[str]
    transforms: Sequence[str] = ()
    operator_lengths: Sequence[int] = (1, 3, 5, 7, 9)
    max_attributes: int = 10
    attribute_count: int = 0
    detrend: bool = False
    network: bool = False
    invert: bool = False
    smooth: int | None = None


@dataclass(frozen=True, eq=False)
class Fits:
    """By component: "combined", "attributes", "wells", "trend", and for impedance "inversion".

    "wells" and "trend" use no seismic: a line in time, with and without its residuals kriged at
    constant time. ``data`` has the inverted impedance that these wells give, if they give one.
    """

    data: TrainingSet
    components: Mapping[str, Fit]
    inverted: InvertedWells | None


def fit_all(data: TrainingSet, wells: list[int], target: Target, options: Options) -> Fits:
    """Reads no log of any other well of the training set."""
    inverted = _inverted(data, wells) if options.invert else None
    if inverted:
        # Decades are the unit of a target that is learnt as its logarithm.
        data = data.with_attribute(
            INVERTED, inverted.blind / np.log(10), inverted.seen / np.log(10)
        )
    fitter, search = Fitter(data, wells), _search(data, options.attributes, options)
    trend = fitter.regression(TREND)
    fits = {"attributes": _from_attributes(fitter, search, options), "trend": trend}
    fits["wells"] = fitter.kriged(trend, along_structure=False) if len(wells) > 1 else trend
    richest = fits["attributes"]
    if inverted and inverted.gain > LEAST_INVERSION_GAIN and INVERTED not in options.attributes:
        search = _search(data, [*options.attributes, INVERTED], options)
        richest = _from_attributes(fitter, search, options)
    others = [richest, *fitter.together(richest, search)]
    inversion = None
    if inverted and target.is_impedance and target.transform == "log":
        inversion = fits["inversion"] = fitter.as_it_is(len(data.features) - 1)
    elif inverted and inverted.gain > LEAST_INVERSION_GAIN and not data.has_impedance:
        inversion = fitter.as_it_is(len(data.features) - 1)
    # A model that the user has specified is not set aside for another kind.
    if options.attribute_count or options.network:
        combined = fitter.choose(richest, others[1:])
    elif inversion:
        rivals = [fits["wells"], fits["attributes"], *_worthy(others, inversion)]
        combined = fitter.choose(trend, [fitter.choose(inversion, rivals)])
    else:
        combined = fitter.choose(trend, [fits["wells"], fits["attributes"], *others])
    return Fits(data, {"combined": combined, **fits}, inverted)


def _worthy(fits: Sequence[Fit], inversion: Fit) -> list[Fit]:
    """Those that do not read the inversion, or that improve it by much."""
    [inverted], enough = inversion.steps.kept, (1 - LEAST_GAIN_ON_INVERSION) * inversion.error
    return [fit for fit in fits if inverted not in fit.steps.kept or fit.error < enough]


def _inverted(data: TrainingSet, wells: list[int]) -> InvertedWells | None:
    """With no impedance, the target stands for it: the wavelet takes up their scale and sign."""
    traces = [*(well.along for well in data.wells), *data.helpers]
    if not data.has_impedance:
        traces = [replace(w.along, log_impedance=w.target * np.log(10)) for w in data.wells]
    known = [n for n in (*wells, *range(len(data.wells), len(traces))) if traces[n].is_logged]
    return invert_wells(traces, known, data.samples) if known else None


def _search(data: TrainingSet, attributes: Sequence[str], options: Options) -> Search:
    return Search(
        [k for k, feature in enumerate(data.features) if feature.attribute in attributes],
        options.operator_lengths,
        options.attribute_count or options.max_attributes,
        forced=[0] if options.detrend else [],
        keep_all=options.attribute_count > 0,
    )


def _from_attributes(fitter: Fitter, search: Search, options: Options) -> Fit:
    regression = fitter.regression(search)
    if not options.network:
        return regression
    removed = replace(TREND, keep_all=True) if options.detrend else _MEAN
    return fitter.network(regression, fitter.regression(removed))
