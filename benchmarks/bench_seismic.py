"""Ten attributes and a 5-point operator on Lima's cube, against scipy and against a script."""

import os
import shutil
import tempfile
import uuid
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
import segyio
from scipy import fft
from threadpoolctl import threadpool_limits

from bedset.client import Field
from bedset.core.arrays import Array32
from bedset.core.volumes import Geometry
from bedset.formats.segy.writing import write_segy
from bedset.methods.seismic.attributes.features import Feature
from bedset.methods.seismic.attributes.names import LIMA_2012
from bedset.methods.seismic.prediction.application import Prediction, batches
from bedset.methods.seismic.prediction.model import Predictor, SeismicModel
from bedset.methods.seismic.prediction.regression import Regression
from bedset.methods.seismic.structure.surfaces import Window
from bedset.store import encoding
from bedset.store.catalog import Catalog, Store
from bedset.store.directory import DirectoryBackend
from bedset.store.manifests import Lineage
from bedset.store.volumes import new_volume
from bedset_services import embedded
from benchmarks import plain_seismic
from benchmarks.timing import peak_mb, race, require, timed

INLINES, CROSSLINES, SAMPLES, STEP_MS = 230, 327, 250, 4.0
OPERATOR = 5


def measure(data: Path) -> dict[str, Any]:
    with segyio.open(data / "f3/line.sgy", ignore_geometry=True) as line:
        source = line.trace.raw[:]
    cube, model = _cube(source), _model(source)
    kernel = _kernel(cube, model)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        catalog = Store(DirectoryBackend(folder / "store")).catalog("bench")
        _store(catalog, cube, model)
        volume = _volume(folder, catalog, cube, model)
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            scaling = process.submit(_scaling, folder / "store").result()
    return {
        "segy_to_segy_vs_script": volume["script_s"] / volume["files_s"],
        "attributes_vs_scipy": kernel["scipy_s"] / kernel["kernel_s"],
        "volume_vs_script": volume["script_s"] / volume["service_s"],
        "details": kernel | volume | scaling,
    }


def _cube(source: Array32) -> Array32:
    """Windows of the F3 line's traces, drawn at random, so that the samples are real seismic."""
    random, count = np.random.default_rng(0), INLINES * CROSSLINES
    windows = np.lib.stride_tricks.sliding_window_view(source[:, 40:], SAMPLES, axis=1)
    return windows[random.integers(len(source), size=count), random.integers(170, size=count)]


def _model(source: Array32) -> SeismicModel:
    """Weights with which each attribute adds about 0.01 to a porosity of 0.25."""
    spreads = {name: v.std() for name, v in plain_seismic.ten_attributes(source[:100], STEP_MS)}
    weights = np.random.default_rng(1).normal(0, 0.004, (len(LIMA_2012), OPERATOR))
    weights /= np.array([spreads[name] for name in LIMA_2012])[:, None]
    predictor = Predictor(
        Regression(tuple(map(Feature, LIMA_2012)), weights, 0.25), np.zeros(SAMPLES)
    )
    return SeismicModel({"combined": predictor}, None, SAMPLES, 0, STEP_MS, "none", 0, 1, Window())


def _plain(traces: Array32, model: SeismicModel) -> Array32:
    fitted = model.predictors["combined"].regression
    operators = dict(zip(LIMA_2012, fitted.weights, strict=True))
    return plain_seismic.regression(traces, STEP_MS, operators, fitted.intercept).clip(0, 1)


def _require_same(ours: Array32, theirs: Array32) -> None:
    # Rounding moves a few samples across the phase's cut at 180 degrees, or a level envelope.
    require(np.mean(np.abs(ours - theirs) > 1e-4) < 1e-4, "the two porosity cubes are the same")


def _kernel(cube: Array32, model: SeismicModel) -> dict[str, float]:
    """On one core."""
    positions = np.zeros((len(cube), 2))

    def transforms() -> None:
        for rows in batches(cube):
            spectrum = fft.rfft(cube[rows], 256)
            fft.irfft(spectrum), fft.irfft(spectrum)

    with threadpool_limits(1):
        ours, theirs, floor = race(
            lambda: Prediction(model)(cube, positions)[0],
            lambda: _plain(cube, model),
            transforms,
        )
    _require_same(ours[1], theirs[1])
    return {"kernel_s": ours[0], "scipy_s": theirs[0], "its_three_ffts_s": floor[0]}


def _geometry(inlines: int) -> Geometry:
    inline, crossline = np.divmod(np.arange(inlines * CROSSLINES), CROSSLINES)
    return Geometry(inline + 1, crossline + 1, 25.0 * crossline, 25.0 * inline, 0, STEP_MS, SAMPLES)


def _store(catalog: Catalog, cube: Array32, model: SeismicModel) -> None:
    lineage = Lineage("benchmark")
    for name, times in (("seismic", 1), ("large", 10)):
        volume = new_volume(catalog.objects, uuid.uuid4().hex, _geometry(times * INLINES))
        for block in range(volume.traces.blocks):
            rows = volume.traces.rows_of(block)
            volume.traces.write_block(block, cube[np.arange(rows.start, rows.stop) % len(cube)])
        catalog.save(f"{catalog.name}/volumes/{name}", volume, lineage)
    _store_model(catalog, model)


def _store_model(catalog: Catalog, model: SeismicModel) -> None:
    about = {"target": "PHIE", "unit": "v/v", "survey": "seismic", "external_volumes": []}
    content = encoding.write(catalog.objects, model.to_state()).plus(about)
    catalog.commit(f"{catalog.name}/models/ten", content, Lineage("benchmark"))


def _predict(field: Field, volume: str) -> str:
    """Under a new name each time, so that nothing comes from the cache."""
    return field.seismic.predict("ten", volume=volume, output=uuid.uuid4().hex).volume


def _volume(folder: Path, catalog: Catalog, cube: Array32, model: SeismicModel) -> dict[str, float]:
    survey, result = folder / "seismic.sgy", folder / "porosity.sgy"
    with survey.open("wb") as file:
        file.writelines(write_segy(_geometry(INLINES), [cube]))

    def script() -> Array32:
        shutil.copyfile(survey, result)
        with segyio.open(result, "r+", ignore_geometry=True) as file:
            file.mmap()
            file.trace = porosity = _plain(file.trace.raw[:], model)
        return porosity

    def from_file_to_file() -> Path:
        """In a new field each time, which holds only the model."""
        field = client.field(f"f{uuid.uuid4().hex}")
        _store_model(catalog.store.catalog(field.name), model)
        field.ingest.upload(survey)
        return field.ingest.export(_predict(field, "seismic"), folder / "ours.sgy")

    os.sync()
    with embedded(folder / "store", progress=False) as client:
        stored, files, theirs = race(
            lambda: _predict(client.field("bench"), "seismic"), from_file_to_file, script
        )
    _require_same(np.concatenate([*catalog.volume(catalog.resolve(stored[1])).traces]), theirs[1])
    with segyio.open(files[1], ignore_geometry=True) as written:
        _require_same(written.trace.raw[:], theirs[1])
    return {"service_s": stored[0], "files_s": files[0], "script_s": theirs[0]}


def _scaling(store: Path) -> dict[str, float]:
    """In a process of its own, which holds the servers and the client and nothing else."""
    os.sync()
    with embedded(store, progress=False) as client:
        field = client.field("bench")
        _predict(field, "seismic")
        small_s = float(np.median([timed(lambda: _predict(field, "seismic"))[0] for _ in range(5)]))
        large_s = min(timed(lambda: _predict(field, "large"))[0] for _ in range(2))
    return {
        "ten_times_cube_s": large_s,
        "ten_times_cube_time_ratio": large_s / small_s,
        "ten_times_cube_peak_mb": peak_mb(),
    }
