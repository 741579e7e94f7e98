"""Modelled seismic sections whose porosity is known everywhere."""

import uuid
from dataclasses import dataclass

import numpy as np
from scipy import ndimage, signal

from bedset.core.tables import Table
from bedset.core.volumes import Geometry
from bedset.core.wells import Well, WellHeader
from bedset.store.manifests import Lineage
from bedset.store.volumes import new_volume
from tests.support.wells import make_log

SPACING_M = 25.0


@dataclass(frozen=True)
class Section:
    porosity: np.ndarray
    seismic: np.ndarray
    step_ms: float

    @property
    def positions_m(self):
        along = SPACING_M * np.arange(len(self.seismic))
        return np.column_stack([500_000 + along, np.full(len(along), 6_000_000.0)])

    def well_traces(self, count=8):
        return ((np.arange(count) + 0.5) * len(self.seismic) / count).astype(int)


def ricker(frequency_hz, step_ms, half_ms=80):
    squared = (np.pi * frequency_hz * np.arange(-half_ms, half_ms + 1e-9, step_ms) / 1000) ** 2
    return (1 - 2 * squared) * np.exp(-squared)


def faulted_section(
    seed=0,
    *,
    traces=240,
    samples=160,
    step_ms=4.0,
    bed_ms=20.0,
    fold_ms=30.0,
    throw_ms=32.0,
    lateral=0.015,
    noise=0.15,
    frequency_hz=30.0,
):
    """Folded, thickening beds cut by two dipping faults, with porosity that drifts along each."""
    random, fine = np.random.default_rng(seed), 4
    x = np.linspace(0, 1, traces)[:, None]
    time = np.arange(samples * fine) * step_ms / fine
    depth = time / time[-1]
    age = time * (1 + 0.08 * (x - 0.5)) + fold_ms * (x - 0.5)
    age = age + fold_ms * (0.6 + 0.6 * depth) * np.sin(2 * np.pi * (1.3 * x + random.random()))
    age -= throw_ms * (x > 0.33 + 0.1 * depth) - 0.6 * throw_ms * (x > 0.76 - 0.06 * depth)
    tops = -500 + np.cumsum(random.gamma(2, bed_ms / 2, int(2 * (time[-1] + 1000) / bed_ms)))
    bed, trace = np.searchsorted(tops, age), np.arange(traces)[:, None]

    def drift(length):
        field = ndimage.gaussian_filter1d(random.normal(size=(3 * traces, len(tops))), length, 0)
        return (field / field.std())[traces + trace, bed]

    porosity = 0.24 - 0.06 * age / time[-1] + 0.035 * random.normal(size=len(tops))[bed]
    porosity = (porosity + lateral * drift(traces / 12)).clip(0.01, 0.45)
    impedance = np.log((2.65 - 1.65 * porosity) * (5000 - 7000 * porosity))
    impedance += 0.02 * drift(traces / 6)
    reflectivity = np.gradient(impedance, axis=1) / 2
    clean = signal.fftconvolve(reflectivity, ricker(frequency_hz, step_ms / fine)[None], "same")
    clean = clean[:, ::fine]
    hiss = signal.fftconvolve(random.normal(size=clean.shape), ricker(45, step_ms)[None], "same")
    seismic = 1000 * (clean / clean.std() + noise * hiss / hiss.std())
    porosity = ndimage.uniform_filter1d(porosity, fine + 1)[:, ::fine]
    return Section(porosity, seismic.astype(np.float32), step_ms)


def line_geometry(section):
    x_m, y_m = section.positions_m.T
    numbers, samples = np.arange(1, len(x_m) + 1), section.seismic.shape[1]
    return Geometry(numbers * 0 + 1, numbers, x_m, y_m, 0.0, section.step_ms, samples, is_line=True)


def section_wells(section, count=8):
    """Wells with only PHIE, a position and checkshots. At 2,000 m/s a metre is a millisecond."""
    times = section.step_ms * np.arange(section.seismic.shape[1])
    below_sea = np.arange(0, times[-1] + 0.1, 0.5)
    shots = Table.of(md_m=25 + below_sea[[0, -1]], twt_ms=below_sea[[0, -1]])
    return [
        Well(
            WellHeader(f"W-{number}", "", *section.positions_m[trace].tolist(), kb_m=25.0),
            make_log(25 + below_sea, PHIE=np.interp(below_sea, times, section.porosity[trace])),
            checkshots=shots,
        )
        for number, trace in enumerate(section.well_traces(count), start=1)
    ]


def put_volume(catalog, geometry, samples, name="seismic"):
    volume = new_volume(catalog.objects, uuid.uuid4().hex, geometry)
    for block in range(volume.traces.blocks):
        volume.traces.write_block(block, samples[volume.traces.rows_of(block)])
    return catalog.save(f"{catalog.name}/volumes/{name}", volume, Lineage("tests"))
