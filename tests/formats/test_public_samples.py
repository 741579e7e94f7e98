"""The sample files of lasio, welly, lascheck, dlisio, segyio, segysak and ObsPy, and real wells."""

import hashlib
import json

import numpy as np
import pytest

from bedset.core.errors import UnreadableFile

DEPTH_M = {"m": 1, "ft": 0.3048, "0.1in": 0.00254}
FACTORS = {"US/M": 0.3048, "K/M3": 1e-3, "KG/M3": 1e-3, "%": 0.01, "PU": 0.01, "PERCNT": 0.01}


def samples(public_data, folder, verdict):
    root = public_data / "formats" / folder
    expected = json.loads((root / "expected.json").read_text(encoding="utf-8"))
    return [
        (root / name, one) for name, one in expected.items() if one["verdict"].startswith(verdict)
    ]


def faults_of(part, case):
    log, scale = part.value, DEPTH_M[case["depth_unit"]]
    if part.header.name != case["well"]:
        yield f"well {part.header.name}"
    if len(log) != case["rows"] - case.get("repeated_index_rows", 0):
        yield f"{len(log)} rows"
    if not np.allclose(log.md_m[[0, -1]], np.sort([case["first"], case["last"]]) * scale):
        yield "depths"
    columns = zip(
        *(case[key][1:] for key in ("mnemonics", "units", "non_null", "sum_non_null")), strict=True
    )
    for curve, (mnemonic, unit, count, total) in zip(log.curves, columns, strict=True):
        if not curve.mnemonic.startswith(mnemonic):
            yield f"{curve.mnemonic} for {mnemonic}"
        if mnemonic in case.get("text_curves", ()) or "repeated_index_rows" in case:
            continue
        stated = unit.strip("[]").upper()
        factors = {**FACTORS, "FT": 0.3048, "FEET": 0.3048, "MM": 1 / 25.4, "K/M": 1e-3}
        factors |= {"LPU": 0.01, "US/\N{CYRILLIC CAPITAL LETTER EM}": 0.3048}
        factor = 1 if curve.unit.upper() == stated else factors.get(stated, 1)
        if curve.count != count or not np.isclose(
            np.nansum(curve.values), total * factor, atol=1e-4
        ):
            yield f"{mnemonic} [{unit}]: {curve.count} values, sum {np.nansum(curve.values)}"


def test_every_loadable_log_is_right(public_data, read):
    faults = {}
    for path, case in samples(public_data, "logs", "load"):
        try:
            [part], _ = read(path)
            faults[path.name] = list(faults_of(part, case))
        except UnreadableFile as refusal:
            faults[path.name] = [str(refusal)]
    assert len(faults) >= 60
    assert {name: own for name, own in faults.items() if own} == {}


def test_every_unusable_log_is_refused(public_data, read):
    for path, _ in samples(public_data, "logs", "refuse"):
        with pytest.raises(UnreadableFile, match=path.name):
            read(path)


def test_every_loadable_survey_matches_its_checksum(public_data, read):
    for path, case in samples(public_data, "segy", "load"):
        survey, _ = read(path)
        digest = hashlib.sha256(np.concatenate(list(survey.blocks(100))).astype("<f4").tobytes())
        assert digest.hexdigest() == case.get("byte_level_parse", case)["amp_sha256_f32le"], path
        if "first_sample" in case:
            ends = [case["first_sample"], case["last_sample"]]
            assert survey.geometry.levels[[0, -1]].tolist() == ends, path


def test_pre_stack_data_is_refused_as_such(public_data, read):
    for path, _ in samples(public_data, "segy", "refuse"):
        with pytest.raises(UnreadableFile, match="pre-stack"):
            read(path)


@pytest.mark.parametrize(
    ("name", "is_line"),
    [
        ("f3/line.sgy", True),
        ("formats/segy/segysak/volve10r12-full-twt-arb.sgy", True),
        ("formats/segy/segysak/f3-withdead.sgy", False),
        ("formats/segy/derived/f3-il9-xl21.sgy", False),
    ],
)
def test_traces_along_a_path_are_a_line(public_data, read, name, is_line):
    assert read(public_data / name)[0].geometry.is_line == is_line


@pytest.mark.parametrize(
    ("name", "kind", "well"),
    [
        ("brazil/1-BN-2-SC.dlis", "logs", "1BN  0002  SC"),
        ("brazil/1-CA-2-PR.lis", "logs", "1CA  0002  PR"),
        ("brazil/7-FU-128-AL.las", "logs", "7FU  0128  AL"),
        ("formats/logs/dlisio/MUD_LOG_1.LIS", "logs", "15/9-F-15"),
        ("volve/F-11A/logs.dlis", "logs", "15/9-F-11 A"),
        ("volve/19A/logs.csv", "logs", ""),
        ("volve/19A/core.csv", "core", ""),
        ("volve/picks.csv", "tops", "NO 15/9-11"),
        ("f3/checkshots.csv", "checkshots", "F02-1"),
        ("mcmurray/wells.csv", "wells", "00/02-26-072-13W4/0"),
        ("p11/survey.csv", "surveys", ""),
    ],
)
def test_real_files_load_unedited(public_data, read, name, kind, well):
    parts, _ = read(public_data / name)
    assert (parts[0].kind, parts[0].header.name) == (kind, well)


def test_a_dlis_frame_in_millimetres_lies_at_the_depths_of_a_well(public_data, read):
    [part], _ = read(public_data / "volve/F-11A/logs.dlis")
    assert 100 < part.value.md_m[0] < part.value.md_m[-1] < 4000
    assert 2 < np.nanmedian(part.value["bulk_density"]) < 2.8
