"""The plain methods that Bedset's headline figures stand beside."""

import numpy as np
from scipy.interpolate import RBFInterpolator

from bedset.core.families import Family


def quick_look_pay(log):
    """Linear gamma ray, density porosity as sandstone, and Archie with the well's lowest Rwa."""
    gamma_ray, density, resistivity = (
        log.values_or_nan(key)
        for key in (Family.GAMMA_RAY, Family.BULK_DENSITY, Family.DEEP_RESISTIVITY)
    )
    clean, shale = np.nanpercentile(gamma_ray, (5, 95))
    pores = (2.65 - density) / 1.65
    is_reservoir = ((gamma_ray - clean) / (shale - clean) <= 0.4) & (pores >= 0.08)
    apparent = resistivity * pores**2
    return is_reservoir & (apparent >= 4 * np.nanpercentile(apparent[is_reservoir], 10))


def blind_error_of_a_line(reading, measured, groups):
    """The RMS error of a straight line, fitted without each group in turn."""
    errors = []
    for own in groups == np.unique(groups)[:, None]:
        line = np.polyfit(reading[~own], measured[~own], 1)
        errors += list(np.polyval(line, reading[own]) - measured[own])
    return np.sqrt(np.mean(np.square(errors)))


def errors_of_surfaces(wells, known, blind):
    """How far each blind top lies from a surface through the known ones, below sea level."""
    headers = {well.header.uwi: well.header for well in wells if well.header.kb_m}

    def placed(rows, top):
        own = [(headers.get(row["well"]), row) for row in rows if row["top"] == top]
        return np.array([(h.x_m, h.y_m, float(row["md_m"]) - h.kb_m) for h, row in own if h])

    errors_m = []
    for top in {row["top"] for row in known}:
        given, hidden = placed(known, top), placed(blind, top)
        surface = RBFInterpolator(given[:, :2], given[:, 2], kernel="linear", degree=1)
        errors_m += list(np.abs(surface(hidden[:, :2]) - hidden[:, 2]))
    return np.array(errors_m)
