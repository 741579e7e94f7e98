"""One surface, written in each format as its description has it."""

import struct

import numpy as np
import pytest

from bedset.core.errors import UnreadableFile

X, Y = (500000, 500025, 500050), (6200000, 6200025)
# A row for each Y, from the south. The last node has no value.
Z = ((1001.5, 1002.5, 1003.5), (1011.5, 1012.5, None))
POINTS = [(x, y, z) for y, row in zip(Y, Z, strict=True) for x, z in zip(X, row, strict=True) if z]


def rows(form, head=""):
    lines = (
        form.format(x=x, y=y, z=z, s=z / 1000, i=(y - Y[0]) // 25 + 100, c=(x - X[0]) // 25 + 300)
        for x, y, z in POINTS
    )
    return head + "\n".join(lines) + "\n"


def irap_binary(rotation=0.0):
    values = [z or 9999900.0 for row in Z for z in row]
    records = (
        struct.pack(">ii6f", -996, 2, X[0], X[-1], Y[0], Y[-1], 25, 25),
        struct.pack(">i3f", 3, rotation, X[0], Y[0]),
        bytes(28),
        struct.pack(">4f", *values[:4]),
        struct.pack(">2f", *values[4:]),
    )
    return b"".join(len(one).to_bytes(4) + one + len(one).to_bytes(4) for one in records)


TIMES = {
    "XYZ": rows("{x} {y} {z}"),
    "XYZ, negative": rows("{x},{y},-{z}"),
    "nulls": rows("{x} {y} {z}") + "500050 6200025 9999900.0\n500075 6200025 0\n",
    "time and depth": rows("{x},{y},{z},2{z}", "X,Y,TWT,Depth\n"),
    "seconds": rows("{x}\t{y}\t{s}"),
    "lines first": rows("{i} {c} {x} {y} {z}"),
    "lines after": rows("{x} {y} {i} {c} {z} 0.5"),
    "Charisma": rows("INLINE :  {i} XLINE :  {c}  {x}.000  {y}.000  {z}"),
    "Kingdom": rows("{x}.0,{y}.0,{i}.00,{c}.00,{s},-312.5"),
    "Kingdom, headed": rows("{x},{y},{i},{c},{s},7", "X,Y,Line,Trace,Time,Amplitude\n"),
    "2D lines": rows("L-{i} {c} {x} {y} {z}"),
    "Petrel's points": rows("{x} {y} -{z}", "VERSION 1\nBEGIN HEADER\nX\nY\nZ\nEND HEADER\n"),
    "EarthVision": rows(
        "{x} {y} {z}",
        "# Type: scattered data\n# Field: 1 x\n# Field: 2 y\n# Field: 3 z ms\n# End:\n",
    ),
    "IESX": rows(
        "  {x:.8E}  {y:.8E}  1  7  {z:7.2f}    {c}.00    {c}.00  {c}  0.0000000E+00 I  {i} S",
        "PROFILE Top Heron        TYPE 1  4 By Petrel      3d_ci7m.ifdf     m ms\nSNAPPING 2\n",
    )
    + "EOD\n",
}
DEPTHS = {
    "headed": rows("{x};{y};{z}", "Easting;Northing;Depth (m)\n"),
    "elevations": rows("{x} {y} -{z}", "X Y Elevation\n"),
    "IRAP text": (
        "-996 2 25 25\n500000 500050 6200000 6200025\n3 0 500000 6200000\n0 0 0 0 0 0 0\n"
        "1001.5 1002.5 1003.5 1011.5\n1012.5 9999900.0\n"
    ),
    "IRAP binary": irap_binary(),
    "ZMAP+": (
        "! Creation time: 10:00\n@heron HEADER, GRID, 5\n15, , -99999.0, 4, 1\n"
        "2, 3, 500000, 500050, 6200000, 6200025\n0.0, 0.0, 0.0\n@\n"
        "1011.5 1001.5\n1012.5 1002.5\n-99999.0 1003.5\n"
    ),
    "ESRI ASCII": (
        "NCOLS 3\nNROWS 2\nXLLCORNER 499987.5\nYLLCORNER 6199987.5\nCELLSIZE 25\nNODATA_VALUE -1\n"
        "1011.5 1012.5 -1\n1001.5 1002.5 1003.5\n"
    ),
    "CPS-3": (
        "FSASCI 0 1 COMPUTED 0 1E30\nFSATTR 0 0\nFSLIMI 500000 500050 6200000 6200025 1 2\n"
        "FSNROW 2 3\nFSXINC 25 25\n->Heron\n1011.5 1001.5 1012.5 1002.5 1E30 1003.5\n"
    ),
    "Surfer": (
        "DSAA\n3 2\n500000 500050\n6200000 6200025\n1 2\n1001.5 1002.5 1003.5\n"
        "1011.5 1012.5 1.70141e38\n"
    ),
}


def points(part):
    return sorted(zip(*(np.round(c, 4).tolist() for c in part.value.columns.values()), strict=True))


@pytest.mark.parametrize("kind", ["", "horizon"])
@pytest.mark.parametrize("name", [*TIMES, *DEPTHS])
def test_every_format_gives_the_same_points(read, name, kind):
    [part], _ = read({**TIMES, **DEPTHS}[name], "heron.dat", kind=kind)
    assert list(part.value.columns) == ["x_m", "y_m", "twt_ms" if name in TIMES else "tvdss_m"]
    assert points(part) == sorted(POINTS)


def test_a_rotated_mesh_turns_anticlockwise_about_its_first_node(read):
    [part], _ = read(irap_binary(rotation=90), "heron.gri")
    assert {(500000, 6200050, 1003.5), (499975, 6200000, 1011.5)} < set(points(part))


@pytest.mark.parametrize(
    ("name", "options", "column", "first", "is_assumed"),
    [
        ("heron.xyz", {}, "twt_ms", 1001.5, True),
        ("heron_depth.xyz", {}, "tvdss_m", 1001.5, False),
        ("heron_depth.xyz", {"domain": "time"}, "twt_ms", 1001.5, False),
        ("heron.xyz", {"depth_unit": "ft"}, "tvdss_m", 305.2572, False),
    ],
)
def test_the_domain_is_the_users_or_the_names(read, name, options, column, first, is_assumed):
    [part], notes = read(TIMES["XYZ"], name, **options)
    assert part.value[column][0] == pytest.approx(first)
    assert any("'domain'" in note.message for note in notes) == is_assumed


def test_lines_are_never_taken_for_coordinates(read):
    [part], _ = read(rows("{i} {c} {z} 0.25 1"), "heron.txt", kind="horizon")
    assert list(part.value.columns) == ["inline", "crossline", "twt_ms"]


@pytest.mark.parametrize(
    "text",
    [
        rows('"Heron" {x} {y} {z}') + rows('"Teal" {x} {y} 1{z}'),
        rows("{x},{y},{z},1{z}", "X,Y,Heron,Teal\n"),
    ],
)
def test_a_file_may_hold_several_horizons(read, text):
    parts, _ = read(text, "all.dat", kind="horizon")
    assert {p.title: p.value["twt_ms"][0] for p in parts} == {"Heron": 1001.5, "Teal": 11001.5}


@pytest.mark.parametrize("name", ["IRAP text", "IRAP binary", "ZMAP+", "ESRI ASCII", "CPS-3"])
def test_a_grid_that_is_cut_short_is_refused(read, name):
    with pytest.raises(UnreadableFile, match=r"cut short|truncated"):
        read(DEPTHS[name][:-12], "heron.dat")


@pytest.mark.parametrize(
    "text",
    [
        "1.5 1 5\n2 1 5\n2 2 5\n999 999 999\n7 7 6\n8 8 6\n999.0 999.0 999.0\n",
        "Polygon,X,Y,Z\nA,1.5,1,5\nA,2,1,5\nA,2,2,5\nB,7,7,6\nB,8,8,6\n",
        "@FREE POINT, DATA, 80, 1\nX (EASTING), 1\nY (NORTHING), 2\nZ VALUE, 3\nSEG I.D., 4\n@\n"
        "1.5 1 5 0\n2 1 5 0\n2 2 5 0\n7 7 6 1\n8 8 6 1\n",
    ],
)
def test_polygons_are_parted_and_never_a_horizon(read, text):
    [part], _ = read(text, "a.dat")
    assert (part.kind, part.value["polygon"].tolist()) == ("polygons", [1, 1, 1, 2, 2])
    assert points(part)[0] == (1, 1.5, 1, 5)


@pytest.mark.parametrize(
    ("headings", "column", "firsts"),
    [
        ("Top_Reservoir (ms)", "twt_ms", [1001.5]),
        ("Base Sand [ms]", "twt_ms", [1001.5]),
        ("Top Oil Zone (m)", "tvdss_m", [1001.5]),
        ("Top Reservoir,Amplitude", "twt_ms", [1001.5]),
        ("H1,Top Gas", "twt_ms", [1001.5, 11001.5]),
        ("Top Sand (m),Base Sand (m)", "tvdss_m", [1001.5, 11001.5]),
    ],
)
def test_a_column_may_be_headed_with_its_horizons_name(read, headings, column, firsts):
    row = "{x},{y},{z},1{z}" if "," in headings else "{x},{y},{z}"
    parts, _ = read(rows(row, f"X,Y,{headings}\n"), "picks.csv")
    assert [part.value[column][0] for part in parts] == firsts
