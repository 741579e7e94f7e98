"""The modelled field as a trap: the horizons that an interpreter would pick, and its volumes."""

import numpy as np
from scipy.ndimage import gaussian_filter

from bedset.core.tables import Table
from bedset.study.demo import earth as model
from bedset.study.demo.earth import Earth, Rock
from bedset.study.demo.survey import bed_times, survey_geometry

TOP, BASE = "Upper Sand", "Basal Marl"
PICKING_MS = 1.0
_STEPS = 8


def pick_horizons(earth: Earth, random: np.random.Generator) -> dict[str, Table]:
    """Every top in time, each with an error that wanders from trace to trace."""
    geometry, times_ms, horizons = survey_geometry(), bed_times(earth), {}
    for name in dict.fromkeys([TOP, BASE, *earth.tops]):
        error = gaussian_filter(random.normal(size=(model.ROWS, model.COLUMNS)), 2.5)
        twt_ms = times_ms[earth.tops[name]] + PICKING_MS * error / error.std()
        horizons[name] = Table.of(
            x_m=geometry.x_m, y_m=geometry.y_m, twt_ms=twt_ms.ravel().round(2)
        )
    return horizons


def true_volumes(earth: Earth) -> dict[str, float]:
    """Above the contact, under the survey. Pores and hydrocarbon are those of net reservoir."""
    beds = slice(earth.tops[TOP], earth.tops[BASE])
    edges_m = np.minimum(earth.top_m[beds.start : beds.stop + 1], model.CONTACT_M)
    thickness_m, all_rock = np.diff(edges_m, axis=0), earth.beds
    filled = np.zeros_like(thickness_m)
    for step in (np.arange(_STEPS) + 0.5) / _STEPS:
        depth_m = edges_m[:-1] + step * thickness_m
        rock = Rock(all_rock.facies[beds], all_rock.shale[beds], all_rock.porosity[beds], depth_m)
        filled += (1 - rock.saturation) / _STEPS
    pores_m = thickness_m * rock.porosity * rock.is_reservoir
    columns_m = {"bulk_m3": thickness_m, "pore_m3": pores_m, "hydrocarbon_m3": pores_m * filled}
    return {
        name: float(np.trapezoid(np.trapezoid(own.sum(axis=0))) * model.BIN_M**2)
        for name, own in columns_m.items()
    }
