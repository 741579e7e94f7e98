"""What someone who builds on Bedset meets: types, units, notebooks, wheels and a light client."""

import subprocess
import sys
import zipfile

import numpy as np
import pytest

from bedset.core.tables import Table
from tests.support.folders import ROOT
from tests.support.living_field import write_field
from tests.support.processes import BIN

PROGRAM = """
from bedset.client import Client
field = Client("localhost:1").field("troll")
field.conditioning.condition(despike=True, resample=0.1, normalise={"curves": "GR"})
field.mapping.correlate(method="principal_component", exclude_wells="A")
field.petrophysics.evaluate({"rw": 0.05}, uncertainty={"realisations": 10})
field.conditioning.condition(despik=True)
field.mapping.correlate(neighbours="ten")
field.ingest.upload("a.las", depth_units="ft")
"""
LIGHT = """
import sys
from importlib.abc import MetaPathFinder

class Absent(MetaPathFinder):
    def find_spec(self, name, path, target=None):
        if name.split(".")[0] not in {allowed} | sys.stdlib_module_names:
            raise ModuleNotFoundError(name, name=name)

sys.meta_path.insert(0, Absent())
from bedset.client import Client
from bedset.study import read_study, run_study

client = Client(sys.argv[1])
run_study(read_study("study.toml"), client, "out")
field = client.field("troll")
field.ingest.upload_table({{"top": ["Seal"], "md_m": [1000.5]}}, "tops", well="A")
well = field.read_well("A", as_ingested=True)
print(well.tops[0].name, field.read_table("totals").unit("gross_m"))
"""


def test_a_type_checker_catches_a_misspelt_or_mistyped_option(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    command = [BIN / "mypy", "--follow-imports=silent", tmp_path / "program.py"]
    said = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    errors = [line for line in said.splitlines() if ": error:" in line]
    assert [int(line.split(":")[1]) for line in errors] == [7, 8, 9], said
    assert 'did you mean "despike"' in errors[0]


def test_the_wheels_ship_contracts_that_compile_by_themselves(tmp_path):
    for project in (ROOT, ROOT / "client"):
        out = tmp_path / project.name
        build = [BIN / "hatchling", "build", "--target", "wheel", "--directory", out]
        subprocess.run(build, cwd=project, check=True, capture_output=True)
        [wheel] = out.glob("*.whl")
        zipfile.ZipFile(wheel).extractall(out / "site")
        command = [sys.executable, "-m", "bedset.contracts", out / "protos"]
        subprocess.run(command, cwd=out / "site", check=True, capture_output=True)
        assert (out / "site/bedset/proto/google/longrunning/operations.proto").is_file()
        subprocess.run([BIN / "buf", "build", out / "protos"], check=True)


def test_the_client_runs_a_study_with_only_its_own_dependencies(processes, tmp_path):
    allowed = {"bedset", "google", "grpc", "grpc_status", "numpy", "rich", "typing_extensions"}
    allowed |= {"markdown_it", "mdurl", "pygments"}
    write_field(tmp_path)
    study = 'field = "troll"\ndata.logs = "A.las"\npetrophysics.parameters.rw = 0.05\n'
    (tmp_path / "study.toml").write_text(study)
    server = processes.serve(BEDSET_STORE=str(tmp_path / "store"))
    command = [sys.executable, "-c", LIGHT.format(allowed=allowed), server.address()]
    assert subprocess.check_output(command, cwd=tmp_path, text=True) == "Seal m\n"
    assert (tmp_path / "out/report.html").is_file()


@pytest.fixture
def mapped(field, tmp_path):
    field.ingest.upload(*write_field(tmp_path))
    field.petrophysics.evaluate({"rw": 0.05})
    field.mapping.make_maps({"property": "net_pay_m", "zone": "Oil", "name": "pay"})
    return field


def test_columns_carry_their_units(mapped):
    units = mapped.read_table("totals").to_frame().attrs["units"]
    assert [units[name] for name in ("net_pay_m", "porosity", "zone")] == ["m", "v/v", ""]
    log = mapped.read_table("wells/a/logs/a")
    assert [log.unit(name) for name in ("md_m", "RHOB", "LITH")] == ["m", "g/cm3", ""]


def test_wells_tables_grids_and_models_show_themselves(mapped):
    well, grid = mapped.read_well("A"), mapped.read_grid("pay")
    assert "<td>RHOB</td><td>bulk density</td><td>g/cm3</td><td>400</td>" in well._repr_html_()
    assert "<td>Water</td><td>1048</td>" in well._repr_html_()
    assert "<td>value</td><td>m</td>" in grid._repr_html_()
    assert "blind.overall.agreement" in mapped.facies.train("LITH", "gaussian")._repr_html_()
    assert "<script>" not in Table.of(name=["<script>"])._repr_html_()
    figure = well.plot(1010, 1030)
    assert np.allclose(figure.axes[0].get_ylim(), (1030, 1010), atol=0.5)
    for drawn in (figure, grid.plot()):
        assert drawn._repr_png_().startswith(b"\x89PNG")
