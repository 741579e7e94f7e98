import numpy as np
import pytest

SECTION = "Seismic section"


def values(said):
    return [float(text.split()[-1]) for text in said[-2:]]


def both(site, trace, sample, **cut):
    cuts = (site.field.read_slice(volume, **cut) for volume in ("seismic", "seismic-phie"))
    return pytest.approx([float(one.values[trace, sample]) for one in cuts], rel=1e-3)


class Seismic:
    def test_each_cut_has_the_amplitude_and_the_prediction(self, tab, site):
        tab.open(view="seismic", over="seismic-phie")
        tab.type("Number", 130)
        assert values(tab.hover(SECTION, 320, 1750)) == both(site, 10, 75, inline=130)
        tab.press("Crossline")
        tab.type("Number", 340)
        assert values(tab.hover(SECTION, 110, 1800)) == both(site, 5, 100, crossline=340)
        tab.press("Slice")
        tab.type("Number", 1760)
        tab.keys()
        tab.page.reload()
        tab.settled()
        positions = site.field.read_slice("seismic", level=1760).positions
        said = tab.hover("Map", positions["x_m"][500], positions["y_m"][500])
        assert values(said) == both(site, 500, 0, level=1760)

    def test_horizons_and_wells_lie_where_the_data_put_them(self, tab, site):
        page = tab.open(view="seismic", well="DEMO-13", over="none")
        traces = site.field.read_slice("seismic", inline=int(tab.keys()["at"][0])).positions
        horizon = site.field.read_table("horizons/upper-sand")
        node = np.argmin(np.hypot(*(horizon[key] - traces[key][8] for key in ("x_m", "y_m"))))
        well = site.field.read_well("DEMO-13")
        ties = site.field.read_table("wells/demo-13/time-depth")
        places = {
            "Horizons": (traces["crossline"][8], horizon["twt_ms"][node]),
            "Wells": (
                np.interp(well.header.x_m, traces["x_m"], traces["crossline"]) + 0.5,
                np.interp(well.tops[2].md_m, ties["md_m"], ties["twt_ms"]),
            ),
        }
        for part, (crossline, twt_ms) in places.items():
            drawn = [tab.colour(SECTION, crossline, twt_ms + down) for down in (0, 5)]
            page.get_by_label(part).uncheck()
            tab.settled()
            assert tab.colour(SECTION, crossline, twt_ms) != drawn[0], part
            assert tab.colour(SECTION, crossline, twt_ms + 5) == drawn[1], part
