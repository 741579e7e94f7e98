"""Modelled carbonate fields with one contact, whose pay is known from the rock itself."""

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from bedset.core.families import Family
from bedset.core.logs import Curve, Log
from bedset.core.wells import Well, WellHeader
from bedset.methods.petrophysics.evaluation import evaluate, gather_evidence
from bedset.methods.petrophysics.picks.rw_of_field import waters_of_field

STEP_M, CONTACT_M, RW = 0.15, 2156.0, 0.03
EVERY_LOG = ("GR", "RT", "RHOB", "NPHI", "DT")


def drilled(seed, top_m, dolomite, uranium_api, logs):
    """Carbonate with beds of anhydrite and of hard, resistive marl. Returns it and its pay."""
    random, md_m = np.random.default_rng(seed), np.arange(top_m, top_m + 120, STEP_M)

    def beds(length_m):
        wave = gaussian_filter1d(random.normal(size=len(md_m)), length_m / STEP_M)
        return (wave - wave.mean()) / wave.std()

    anhydrite = np.clip(3 * (beds(2) - 1.3), 0, 1)
    clay = np.clip(1.2 * (beds(1.5) - 1.2), 0, 0.9) * (1 - anhydrite)
    pores = np.clip(0.16 + 0.065 * beds(3), 0.005, 0.35) * (1 - anhydrite) * (1 - clay) ** 2 + 0.002
    height_m = np.maximum(CONTACT_M - md_m, 1e-3)
    water = np.clip(0.025 / pores * (1 + (12 / height_m) ** 0.7), 0.06, 1)
    share = np.clip(dolomite + 0.5 * beds(6), 0, 1)
    volumes = np.array([np.maximum(1 - pores - anhydrite - clay, 0), anhydrite, clay, pores])

    def mixed(*readings):
        return sum(volume * reading for volume, reading in zip(volumes, readings, strict=True))

    gamma_ray = 15 + 100 * clay + uranium_api * np.maximum(beds(4), 0)
    conductivity = ((pores * water) ** 2 / RW + clay**1.5 / 2.8) * np.exp(0.04 * beds(0.3))
    curves = {
        "GR": (Family.GAMMA_RAY, gamma_ray + 3 * beds(0.3)),
        "RT": (Family.DEEP_RESISTIVITY, 1 / conductivity),
        "RHOB": (Family.BULK_DENSITY, mixed(2.71 + 0.16 * share, 2.97, 2.5, 1) + 0.01 * beds(0.2)),
        "NPHI": (Family.NEUTRON, mixed(share * 0.04, -0.01, 0.33, 1) + 0.008 * beds(0.2)),
        "DT": (Family.SONIC, mixed(47.5 - 4 * share, 50, 90, 175) + beds(0.3)),
    }
    log = Log(md_m, tuple(Curve(key, curves[key][1], family=curves[key][0]) for key in logs))
    return Well(WellHeader(f"W{seed}"), log), (pores >= 0.08) & (water <= 0.5) & (clay <= 0.4)


@pytest.mark.parametrize(
    ("dolomite", "uranium_api", "logs"),
    [
        (0.3, 0, EVERY_LOG),
        (1, 60, EVERY_LOG),
        (0.3, 0, ("GR", "RT", "DT")),
        (0.3, 0, ("GR", "RT", "NPHI")),
    ],
    ids=["limestone", "radioactive dolomite", "only sonic", "only neutron"],
)
def test_no_oil_well_is_taken_for_fresh_water(dolomite, uranium_api, logs):
    tops_m = np.linspace(1990, 2170, 10)
    wells, truths = zip(
        *(drilled(seed, top_m, dolomite, uranium_api, logs) for seed, top_m in enumerate(tops_m)),
        strict=True,
    )
    waters = waters_of_field([gather_evidence(well) for well in wells])
    pays = [evaluate(w, waters=own).log["PAY"] == 1 for w, own in zip(wells, waters, strict=True)]
    for pay, truth in zip(pays, truths, strict=True):
        assert pay.sum() == pytest.approx(truth.sum(), rel=0.4, abs=5 / STEP_M)
    pay, truth = np.concatenate(pays), np.concatenate(truths)
    assert 2 * (pay & truth).sum() / (pay.sum() + truth.sum()) > 0.88
