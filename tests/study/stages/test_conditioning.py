"""The [conditioning] table of a study."""

import gzip

import lasio
import numpy as np
import pytest

from bedset.core.arrays import rms
from bedset.study import read_study
from bedset.study.runner import run_stages

STUDY = """
[data]
logs = "*.las"
[conditioning]
shift = [{ curve = "sonic", reference = "neutron", stretch = true }]
predict = ["VSH", "PHIF", "SW"]
formulas = [{ name = "BVW_LEARNED", expression = "PHIF * SW", unit = "v/v" }]
[petrophysics]
"""
ANSWERS = ("VSH", "PHIF", "SW")


def test_an_interpretation_is_learned_and_written_beside_bedsets_own(
    client, field, public_data, tmp_path
):
    for name in ("W1", "W7", "W5"):
        with gzip.open(public_data / f"interpreted/{name}.las.gz", "rt") as file:
            las = lasio.read(file.read())
        las.set_data(las.data[las.index > las.index[np.isfinite(las["PHIF"])][0] - 150])
        truth = {key: las[key] for key in ANSWERS}
        for key in ANSWERS if name == "W5" else ():
            las.delete_curve(key)
        las.write(str(tmp_path / f"{name}.las"))
    (tmp_path / "study.toml").write_text(f'field = "{field.name}"{STUDY}', encoding="utf-8")
    _, sections = run_stages(read_study(tmp_path / "study.toml"), client, tmp_path / "out")
    written = lasio.read(tmp_path / "out/wells/w5.las")
    learned = {key: written[key if key == "PHIF" else f"{key}_INPUT"] for key in ANSWERS}
    errors = [
        np.interp(0.3048 * las.index, written.index, learned[key]) - truth[key] for key in ANSWERS
    ]
    assert rms(np.concatenate(errors)) < 0.095
    assert written["BVW_LEARNED"] == pytest.approx(
        learned["PHIF"] * learned["SW"], abs=1e-3, nan_ok=True
    )
    assert sum("was learned from 2 wells" in one for one in sections["conditioning"].findings) == 3
