"""What saving does to a study file and to its file of tops."""

import tomllib

import pytest

from bedset.core.errors import Conflict, InvalidInput, UnreadableFile
from bedset.core.top_edits import TopEdit
from bedset.study import read_study
from bedset.study.corrections_file import read_corrections
from bedset.study.stages.data.stage import inputs
from bedset.wire.reading import given
from bedset_services.viewer.saving.edits import edits_in
from bedset_services.viewer.saving.on_disk import StudyOnDisk

HEAD = '# Troll.\nfield = "troll"\n'
DATA = '\n[data]\nlogs = "*.csv"  # all of them\n'
MAPS = "\n# The maps come last.\n[maps]\n"
LAYOUTS = {
    "no table": DATA + MAPS,
    "empty table": DATA + "\n[petrophysics]\n" + MAPS,
    "true": "petrophysics = true\n" + DATA,
    "inline": 'data = { logs = "*.csv" }\npetrophysics = { parameters = { n = 2.1 } }\n',
    "dotted at the top": 'data.logs = "*.csv"\npetrophysics.parameters.n = 2.1\n' + MAPS,
    "dotted": DATA + "[petrophysics]\nparameters.n = 2.1\nparameters.cutoffs.shale_volume = 0.3\n",
    "headings": DATA
    + "[petrophysics.parameters.saturation]\nindonesia = true\n"
    + "[petrophysics.parameters.cutoffs]\nshale_volume = 0.3  # by eye\n"
    + MAPS,
    "out of order": "[petrophysics.parameters]\nn = 2.1\n"
    + DATA
    + '[[petrophysics.overrides]]\nzone = ["Ness", "Etive"]\nm = 1.9  # from plugs\n'
    + MAPS,
    "one override": DATA + '[petrophysics.overrides]\nzone = "Ness"\nm = 1.9\n' + MAPS,
    "inline overrides": DATA + '[petrophysics]\noverrides = [{ zone = "Ness", m = 1.9 }]\n',
}
RW = {"key": "rw", "value": {"number": 0.07}}
TOP = {"well": "A-1", "top": "Ness", "md_m": 2410.5, "was_md_m": 2400}


@pytest.fixture
def study(tmp_path):
    (tmp_path / "a.csv").write_text("well,md_m,GR\nA-1,1,2\n")
    return tmp_path / "troll.toml"


def save(study, **edits):
    StudyOnDisk(study, None, None, None).save(edits_in(edits))
    return given(read_study(study).settings)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_layout_takes_the_edits_and_keeps_its_comments(study, layout):
    study.write_text(text := HEAD + LAYOUTS[layout])
    edits = [
        RW,
        {"key": "cutoffs.porosity", "value": {"number": 0.1}},
        {"key": "saturation", "value": {"archie": {}}},
        {"key": "shale_volume", "value": [{"clavier": {}}], "well": "A-1"},
        {"key": "cutoffs.porosity", "value": {"curve": "CUT"}, "well": "A-1"},
        {"key": "reservoir", "value": False, "facies": "coal", "zone": "Ness"},
    ]
    saved = save(study, parameters=edits, tops=[TOP], overwrite=True)
    field, overrides = saved["petrophysics"]["parameters"], saved["petrophysics"]["overrides"]
    assert (field["rw"], field["cutoffs"]["porosity"]) == ({"number": 0.07}, {"number": 0.1})
    assert field["saturation"] == {"archie": {}}
    assert overrides[-2:] == [
        {
            "well": ["A-1"],
            "shale_volume": [{"clavier": {}}],
            "cutoffs": {"porosity": {"curve": "CUT"}},
        },
        {"zone": ["Ness"], "facies": ["coal"], "reservoir": False},
    ]
    assert inputs(read_study(study)) == [study.with_name("a.csv")]
    unset = [edit | {"value": None, "was": edit["value"]} for edit in edits]
    left = save(study, parameters=unset)["petrophysics"]
    setting = [one for one in left.get("overrides", ()) if one.keys() - {"well", "zone", "facies"}]
    assert setting == overrides[:-2]
    assert all(line.partition("#")[2] in study.read_text() for line in text.splitlines())
    assert ("last. [maps]" in " ".join(study.read_text().split())) == (MAPS in text)
    assert left.get("parameters", {}).keys() <= {"n", "cutoffs"}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_from_windows_stays_one(study, encoding):
    text = (HEAD + DATA + "[petrophysics.parameters]\nrw = 0.05  # Å\n").replace("\n", "\r\n")
    study.write_bytes(text.encode(encoding))
    save(study, parameters=[RW | {"was": {"number": 0.05}}])
    assert study.read_bytes() == text.replace("0.05", "0.07").encode(encoding)


def test_a_top_keeps_one_row_and_a_clash_saves_nothing(study):
    study.write_text(HEAD + DATA)
    (taken := study.with_name("troll-corrected-tops.csv")).write_text("mine")
    save(study, tops=[TOP, {"well": "B", "top": "Cook", "md_m": None, "was_md_m": 9}])
    with pytest.raises(Conflict, match=r"Ness in A-1: someone has put it at 2410\.5 m"):
        save(study, parameters=[RW], tops=[TOP | {"md_m": 2420}])
    assert "petrophysics" not in tomllib.loads(study.read_text())
    name = save(study, tops=[TOP | {"md_m": 2420, "was_md_m": 2410.5}])["data"]["corrected_tops"]
    rows = study.with_name(name).read_text().splitlines()
    assert rows == ["well,top,md_m,from_md_m", "A-1,Ness,2420.0,", "B,Cook,removed,"]
    assert taken.read_text() == "mine"


def test_a_data_file_is_never_taken_for_corrections(study):
    study.write_text(HEAD + DATA + 'tops = "tops.csv"\ncorrected_tops = "tops.csv"\n')
    study.with_name("tops.csv").write_text("well,top,md_m\nA-1,Ness,2400\n")
    with pytest.raises(InvalidInput, match="cannot be both"):
        save(study, tops=[TOP])


def test_a_read_only_study_is_left_alone(study):
    study.write_text(HEAD + DATA)
    study.chmod(0o444)
    with pytest.raises(InvalidInput, match=r"troll\.toml is read-only"):
        save(study, parameters=[RW], tops=[TOP])
    assert {path.name for path in study.parent.iterdir()} == {"a.csv", "troll.toml"}


def test_rw_is_not_saved_against_a_pickett_fit(study):
    study.write_text(HEAD + DATA + '[petrophysics.pickett]\nzone = "Cook"\n')
    with pytest.raises(InvalidInput, match=r"comes from \[petrophysics.pickett\]"):
        save(study, parameters=[RW])


def test_corrections_are_read_as_a_spreadsheet_saves_them(tmp_path):
    (path := tmp_path / "tops.csv").write_text("\ufeffWell;Top;MD_m\r\nA-1; Ness ;2410,5\r\n;;\r\n")
    assert read_corrections(path) == {"A-1": [TopEdit("Ness", 2410.5)]}


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("well,top,md_ft\nA,Ness,1", "line 1: the headings must be"),
        ("well,top,md_m\nA,Ness,", "line 2: give a well, a top, and a depth or 'removed'"),
        ("well,top,md_m\nA,Ness,2410,5", "line 2: give a well"),
        ("well,top,md_m\nA,Ness,7908 ft", "line 2: '7908 ft' is no depth in metres"),
    ],
)
def test_a_doubtful_correction_is_refused_by_its_line(tmp_path, rows, said):
    (path := tmp_path / "tops.csv").write_text(rows)
    with pytest.raises(UnreadableFile, match=said):
        read_corrections(path)
