import pytest

from bedset.formats.options import SegyOptions
from bedset.formats.reports import Report
from bedset.formats.segy.domains import axis_of


@pytest.mark.parametrize(
    ("text", "name", "axis", "warns"),
    [
        ("Depth min: -4502.00 max: -2.00 Trace start time/depth : bytes 109", "a", "depth", False),
        ("Name: PSDM Time min: -3000 max: 0", "depth_migrated", "time", False),
        ("DOMAIN: TIME   PRE-STACK DEPTH MIGRATION", "a", "time", False),
        ("SAMPLE INTERVAL: 5 M   WATER DEPTH 80 M", "a", "depth", False),
        ("SAMPLE INTERVAL 4 MS  SOURCE DEPTH: 6 M", "a", "time", False),
        ("TIME/DEPTH DOMAIN   SAMPLE INTERVAL 4 MS/M", "a", "time", False),
        ("KIRCHHOFF PSDM, SCALED TO TIME", "a", "time", False),
        ("KIRCHHOFF PSDM", "a", "time", True),
        ("RECORDED AT SAMPLE RATE 2 MS   PSDM", "a", "time", True),
        ("RECORDED AT SAMPLE RATE 2 MS   PSDM   DEPTH STEP 5M", "a", "depth", False),
        ("PSDM STACK, SAMPLING 5 M", "a", "depth", False),
        ("RTM, SAMPLE INCREMENT: 10 FT", "a", "depth", False),
        ("Z UNIT: METER", "a", "depth", False),
        ("VERTICAL AXIS: TVDSS", "a", "depth", False),
        ("", "stack_depth", "depth", True),
    ],
)
def test_the_text_header_decides_before_the_name(text, name, axis, warns):
    report = Report(f"{name}.sgy")
    assert axis_of(text, SegyOptions(), report) == axis
    assert any(note.severity == "warning" for note in report.notes) == warns
