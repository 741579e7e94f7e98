"""The default interpretation of public wells, as `bedset init` drafts it, against known answers."""

import csv
import re
import shutil
from dataclasses import replace

import numpy as np
import pytest

from bedset.core.families import Family
from bedset.core.logs import Curve, Log
from bedset.core.wells import Well
from bedset.formats.options import Options
from bedset.formats.reading import read_file
from bedset.formats.reports import Report
from bedset.methods.petrophysics.calibration.core_fit import calibrate
from bedset.methods.petrophysics.evaluation import evaluate
from bedset.study.runner import run_stages
from bedset.study.starter import starter_study
from bedset.study.study_file import read_study
from tests.support.textbook import quick_look_pay

# Each well's logs, and the file of its operator's curves.
VOLVE = {
    "19A": ("volve/19A/logs.csv", "volve/19A/operator.las"),
    "15/9-F-12": ("volve/F-12/logs.las", "volve/F-12/operator.las"),
    "15/9-F-4": ("volve/F-4/logs.dlis", "volve/F-4/operator.dlis"),
    **{name: (f"interpreted/{name}.las.gz",) * 2 for name in ("W1", "W5", "W7")},
}
FORCE_NAMES = {30000: "sandstone", 65000: "shale", 70000: "limestone", 90000: "coal"}


def read(path):
    part = read_file(path, Options(), Report(path.name))[0]
    return Well(part.header, part.value)


def rows_of(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def drafted_run(client, folder, more=""):
    """Facies and maps are left out, as they are slow and the default pay does not read them."""
    text = starter_study(folder, folder)
    text = re.sub(r"^(\[(facies|maps|correlation)\]|labels =)", r"# \1", text, flags=re.M)
    (folder / "study.toml").write_text(text + more)
    return run_stages(read_study(folder / "study.toml"), client, folder / "out")


def length_m(log, flag):
    return log.thickness_m[flag].sum()


def agrees(pay_m, operators_m):
    return abs(pay_m - operators_m) <= max(5, 0.2 * operators_m)


def test_dry_wells_hold_little_pay_and_what_flowed_is_pay(client, public_data, tmp_path):
    source, folder = public_data / "force2020", tmp_path / "default-force"
    shutil.copytree(source, folder, ignore=shutil.ignore_patterns("outcomes", "penalty.csv"))
    folder.chmod(0o755)
    run, _ = drafted_run(client, folder, "[petrophysics.uncertainty]\nrealisations = 0\n")
    logs = {well.header.uwi: well.log for well in run.field.read_wells()}
    contents, tests = (rows_of(source / f"outcomes/{name}.csv") for name in ("content", "tests"))
    dry = [logs[row["wlbWellboreName"]] for row in contents if row["wlbContent"] == "DRY"]
    assert len(dry) == 6

    def scores(pay_of):
        flowed = []
        for test in tests:
            log, ends = logs[test["wlbName"]], (test["wlbDstFromDepth"], test["wlbDstToDepth"])
            flowed += list(pay_of(log)[(log.md_m >= float(ends[0])) & (log.md_m <= float(ends[1]))])
        return [length_m(log, pay_of(log)) for log in dry], np.mean(flowed)

    dry_m, flowed = scores(lambda log: log["PAY"] == 1)
    assert sum(dry_m) <= 25
    assert flowed >= 0.92
    dry_m, flowed = scores(quick_look_pay)
    assert (sum(dry_m), flowed) == pytest.approx((312, 0.23), rel=0.05)


def test_volve_pay_and_its_range_agree_with_the_operator(client, public_data, tmp_path):
    by_textbook = []
    folder, truths, tops = tmp_path / "default-volve", {}, ["well,top,md_m"]
    folder.mkdir()
    for name, (logs, answers) in VOLVE.items():
        ending = "".join((public_data / logs).suffixes)
        shutil.copyfile(public_data / logs, folder / f"{name.rpartition('/')[2]}{ending}")
        log = read(public_data / answers).log
        shale, pores, water = np.nan_to_num(log["VSH"]), log["PHIF"], log["SW"]
        pay = (shale <= 0.4) & (pores >= 0.08) & (water <= 0.5)
        truths[name] = length_m(log, pay), (log.thickness_m * pores * (1 - water))[pay].sum()
        top_m, base_m = log.md_m[np.isfinite(pores + water)][[0, -1]]
        logged = read(public_data / logs).log
        is_pay = quick_look_pay(logged) & (logged.md_m >= top_m) & (logged.md_m <= base_m)
        by_textbook.append(agrees(length_m(logged, is_pay), truths[name][0]))
        tops += [f"{name},Interpreted,{top_m}", f"{name},Below,{base_m}"]
    (folder / "tops.csv").write_text("\n".join(tops))
    totals = drafted_run(client, folder)[0].field.read_table("totals")
    rows = {row["label"]: row for row in totals if row["zone"] == "Interpreted"}
    close, inside = [], []
    for name, (pay_m, column_m) in truths.items():
        row = rows[name]
        low, high = row["hydrocarbon_column_p90_m"], row["hydrocarbon_column_p10_m"]
        close.append(agrees(row["net_pay_m"], pay_m))
        inside.append(low <= column_m <= high)
        assert pay_m < 20 or (high < 2 * low and row["net_pay_p10_m"] < 2 * row["net_pay_p90_m"])
    assert sum(close) >= sum(by_textbook) == 5
    assert sum(inside) >= 4


@pytest.mark.parametrize("name", ["AIG-CND", "7265_l0704_1973_comp"])
def test_salt_is_never_reservoir(public_data, name):
    well = read(public_data / f"rocks/{name}.las.gz")
    salt = (well.log[Family.BULK_DENSITY] < 2.3) & (well.log[Family.NEUTRON] < 0.06)
    assert length_m(well.log, salt) > 40
    assert not (evaluate(well).log["RESERVOIR"][salt] == 1).any()


@pytest.mark.parametrize(
    ("file", "top_m", "base_m"),
    [
        ("arab-d/main_well.xlsx", 0, np.inf),
        ("AIG-CND.las.gz", 2700, 3050),
        ("Wellington_KGS-1-32-wDST2_LASv2.las.gz", 1275, 1560),
    ],
    ids=["Arab D", "Mission Canyon and Lodgepole", "Arbuckle"],
)
def test_carbonates_are_found_to_be_carbonates(public_data, file, top_m, base_m):
    log = evaluate(read(public_data / "rocks" / file)).log
    curve = log.curve("LITHOLOGY")
    codes = [code for code, rock in curve.names.items() if rock in ("limestone", "dolomite")]
    assert np.isin(curve.values[(log.md_m > top_m) & (log.md_m < base_m)], codes).mean() > 0.9


@pytest.mark.parametrize(
    ("file", "top_m"), [("31_2-1", 1340), ("31_5-4_S", 1500), ("31_3-1", 1280), ("34_7-13", 2400)]
)
def test_pay_holds_under_other_names_sampling_and_order(public_data, file, top_m):
    well = read(public_data / f"force2020/wells/{file}.las.gz")
    log = well.log.rows((well.log.md_m > top_m) & (well.log.md_m < top_m + 250))
    codes = log["FORCE_2020_LITHOFACIES_LITHOLOGY"]

    def pay_m(log, names=FORCE_NAMES, rows=slice(None)):
        facies = Curve("FACIES", codes, family=Family.FACIES, names=names)
        found = evaluate(replace(well, log=log.with_curves(facies).rows(rows))).log
        return length_m(found, found["PAY"] == 1)

    others = [
        pay_m(log, FORCE_NAMES | {30000: "coalesced mouth bar", 65000: "mudstone"}),
        pay_m(log, {}),
        pay_m(log, rows=slice(0, None, 2)),
        pay_m(log, rows=slice(1, None, 2)),
        pay_m(Log(log.md_m, log.curves[::-1])),
    ]
    assert pay_m(log) > 5
    assert others == pytest.approx([pay_m(log)] * 5, rel=0.05)


def test_19a_with_no_rw_and_no_tops_predicts_its_cores_and_refuses_them_moved(
    client, public_data, tmp_path
):
    folder = tmp_path / "default-19a"
    folder.mkdir()
    for name in ("logs.csv", "core.csv"):
        shutil.copyfile(public_data / "volve/19A" / name, folder / name)
    run, sections = drafted_run(client, folder)
    fit = sections["petrophysics"].results["calibration"]["permeability"]
    assert (fit["folds"], fit["blind"]["plugs"]) == (7, 557)
    assert fit["blind"]["rms"] <= 0.94
    [well] = run.field.read_wells()
    moved = calibrate([replace(well, core=well.core.with_columns(md_m=well.core["md_m"] + 6))])
    assert all(model.refusal for model in moved.calibration.models.values())


def test_an_old_well_with_only_sp_and_resistivity_finds_the_pay_of_its_full_suite(public_data):
    well = read(public_data / "rocks/CHEVRON.LAS.gz")
    old = Log(well.log.md_m, tuple(map(well.log.curve, ("SP", "ILD"))))
    full, found = evaluate(well).log["PAY"] == 1, evaluate(replace(well, log=old))
    assert "No log gives porosity" in found.notes[0].message
    pay = found.log["PAY"] == 1
    assert np.mean(full[pay]) > 0.85
    assert length_m(old, pay) > 0.45 * length_m(old, full)
