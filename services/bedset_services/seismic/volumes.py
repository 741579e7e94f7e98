"""Writing volumes block by block: attributes, predictions and their uncertainty."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Array32
from bedset.core.errors import InvalidInput
from bedset.core.names import slug
from bedset.core.volumes import Geometry
from bedset.methods.seismic.attributes.trace_attributes import Traces
from bedset.methods.seismic.prediction.application import Prediction, batches, is_dead, live_samples
from bedset.methods.seismic.prediction.model import SeismicModel
from bedset.methods.seismic.prediction.targets import IMPEDANCE_UNIT
from bedset.methods.seismic.structure.lattice import Lattice
from bedset.methods.seismic.structure.steering import smoothed_picks
from bedset.methods.seismic.structure.surfaces import Window, within
from bedset.methods.seismic.ties.sampling import positions_of
from bedset.store.catalog import Catalog
from bedset.store.manifests import Manifest
from bedset.store.volumes import Volume
from bedset.store.zarr_arrays import ZarrArray
from bedset.v1 import seismic_pb2 as pb
from bedset_services.runtime.tasks.task import Task
from bedset_services.seismic.horizons import picks_at_traces
from bedset_services.seismic.training_data import external_traces

_ATTRIBUTE_UNITS = {
    "phase": "deg",
    **dict.fromkeys(("frequency", "average_frequency", "dominant_frequency"), "Hz"),
}


@dataclass(frozen=True, eq=False)
class Block:
    """A block's number and its traces' places. As the model needs them: the window and the
    horizons' picks at each trace, and the traces around.
    """

    number: int
    positions_m: Array
    limits: Array | None
    picks: Array32 | None
    lattice: Lattice | None


def compute_attributes(
    task: Task, survey: Manifest, names: Sequence[str]
) -> pb.ComputeAttributesResponse:
    source = task.catalog.volume(survey)
    geometry = source.geometry
    made = {name: task.new_volume(geometry, _ATTRIBUTE_UNITS.get(name, ""), name) for name in names}
    keys = {name: volume.traces.key for name, volume in made.items()}
    blocks = _missing(list(made.values()))
    task.map(attribute_block, blocks, source.traces.key, keys, geometry.step, geometry.first)
    saved = {
        name: task.save(f"{survey.name}-{slug(name)}", volume, {"attribute": name}).reference
        for name, volume in made.items()
    }
    return pb.ComputeAttributesResponse(volumes=saved)


def attribute_block(
    catalog: Catalog, block: int, source: str, keys: Mapping[str, str], step: float, first: float
) -> None:
    samples = ZarrArray.open(catalog.objects, source).read_block(block)
    out = {name: np.empty_like(samples) for name in keys}
    for rows in batches(samples):
        traces = Traces(live_samples(samples[rows]), step, first)
        live = ~is_dead(traces.samples)[:, None]
        for name, values in out.items():
            values[rows] = np.where(live, traces[name], 0)
    for name, key in keys.items():
        ZarrArray.open(catalog.objects, key).write_block(block, out[name])


def predict_volume(
    task: Task,
    name: str,
    stored: Manifest,
    survey: Manifest,
    external: Mapping[str, Manifest],
    guides: Sequence[Manifest],
    component: str,
    *,
    uncertainty: bool,
    extrapolate: bool,
    misfit: bool,
) -> pb.PredictVolumeResponse:
    model, source = SeismicModel.from_state(task.catalog.model(stored)), task.catalog.volume(survey)
    geometry, about = source.geometry, stored.attributes
    _check_sampling(model, geometry)
    _check_inversion(model, about["unit"], component, misfit)
    others = {n: t.key for n, t in external_traces(task.catalog, external, geometry).items()}
    units = {"volume": about["unit"]}
    units |= {"uncertainty": about["unit"]} if uncertainty else {}
    units |= {"misfit": source.unit} if misfit else {}
    made = {role: task.new_volume(geometry, unit, role) for role, unit in units.items()}
    picks = picks_at_traces(task.catalog, guides, geometry, about["datum_m"]) if guides else None
    window = Window() if extrapolate else model.window
    blocks = _blocks(source, _missing(list(made.values())), model, window, picks)
    keys, levels = {role: volume.traces.key for role, volume in made.items()}, geometry.levels
    prediction = Prediction(model, component)
    task.map(predict_block, blocks, prediction, source.traces.key, others, keys, levels)
    response = pb.PredictVolumeResponse()
    for role, volume in made.items():
        own = name if role == "volume" else f"{name}-{role}"
        saved = task.save(own, volume, {"target": about["target"], "components": component})
        setattr(response, role, saved.reference)
    if misfit:
        parts = range(source.traces.blocks)
        left, whole = np.sum(task.map(powers_of_block, parts, keys["misfit"], source.traces.key), 0)
        response.misfit_share = np.sqrt(left / (whole or 1.0))
    return response


def _blocks(
    source: Volume, numbers: list[int], model: SeismicModel, window: Window, picks: Array32 | None
) -> list[Block]:
    positions, reach = positions_of(source.geometry), model.smoothing.reach
    limits = window.limits(positions) if window.top or window.base else None
    lattice = Lattice.of(source.geometry) if reach or model.steering else None
    if picks is not None and model.steering and lattice:
        picks = smoothed_picks(picks, lattice, model.steering.width)

    def block(number: int) -> Block:
        rows = source.traces.rows_of(number)
        return Block(
            number,
            positions[rows],
            None if limits is None else limits[rows],
            None if picks is None else picks[rows],
            lattice.around(np.arange(rows.start, rows.stop), reach) if lattice and reach else None,
        )

    return [block(number) for number in numbers]


def predict_block(
    catalog: Catalog,
    block: Block,
    prediction: Prediction,
    source: str,
    external: Mapping[str, str],
    outputs: Mapping[str, str],
    levels: Array,
) -> None:
    """``outputs`` are the keys of the "volume", and of any "uncertainty" and "misfit"."""

    def opened(key: str) -> ZarrArray:
        return ZarrArray.open(catalog.objects, key)

    survey = opened(source)
    samples = smooth = survey.read_block(block.number)
    if block.lattice:
        own = survey.rows_of(block.number).start + np.arange(len(samples))
        smooth = prediction.smoothing(own, block.lattice, lambda at: live_samples(survey.take(at)))
    others = {name: opened(key).read_block(block.number) for name, key in external.items()}
    is_doubted = "uncertainty" in outputs
    results = [
        *prediction(smooth, block.positions_m, others, picks=block.picks, uncertainty=is_doubted)
    ]
    if "misfit" in outputs:
        results.append(prediction.misfit(samples, results[0]))
    for key, values in zip(outputs.values(), results, strict=True):
        if block.limits is not None:
            values[~within(levels, block.limits[:, None])] = 0
        opened(key).write_block(block.number, values)


def powers_of_block(catalog: Catalog, block: int, misfit: str, source: str) -> Array:
    """The sums of the squares of a misfit, and of the seismic where it has one."""
    left, seismic = (ZarrArray.open(catalog.objects, k).read_block(block) for k in (misfit, source))
    squares = np.square([left, live_samples(seismic)], dtype=np.float64)
    return np.asarray(np.sum(squares * (left != 0), axis=(1, 2)))


def _check_inversion(model: SeismicModel, unit: str, component: str, misfit: bool) -> None:
    if component not in model.predictors:
        raise InvalidInput(
            "This model has no inversion to write. Train one with the target 'AI', and with "
            "neither 'invert' nor 'target_transform' set.",
            "components",
        )
    if misfit and not (model.inversion and unit == IMPEDANCE_UNIT):
        raise InvalidInput("Only a model of 'AI' with an inversion has a misfit.", "misfit")


def _missing(volumes: Sequence[Volume]) -> list[int]:
    return sorted({block for volume in volumes for block in volume.traces.missing_blocks()})


def _check_sampling(model: SeismicModel, geometry: Geometry) -> None:
    trained = (model.samples, model.first, model.step)
    if trained != (given := (geometry.samples, geometry.first, geometry.step)):
        spelt = "{} samples from {:g} in steps of {:g}".format
        raise InvalidInput(
            f"The model was trained on {spelt(*trained)}, and this volume has {spelt(*given)}.",
            "volume",
        )
