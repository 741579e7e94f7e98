"""Part of the demo's field, for tests that need every kind of file but not its size."""

from dataclasses import replace

from bedset.core.volumes import Geometry
from bedset.study.demo.field import model_field

# Two are cored, four picked and two deviated.
_WELLS = (0, 6, 7, 11, 12, 18)


def small_demo(line_step):
    """Six of its wells, and its survey with one inline and one crossline in ``line_step``."""
    whole = model_field()
    survey, geometry = whole.survey, whole.survey.geometry
    kept = (geometry.inline % line_step == 0) & (geometry.crossline % line_step == 0)
    axes = (getattr(geometry, axis)[kept] for axis in ("inline", "crossline", "x_m", "y_m"))
    thinned = Geometry(*axes, geometry.first, geometry.step, geometry.samples)
    survey = replace(survey, geometry=thinned, amplitude=survey.amplitude[kept])
    return replace(whole, wells=[whole.wells[number] for number in _WELLS], survey=survey)


def with_only(field, *tops):
    """The field with no other tops or horizons."""
    wells = []
    for modelled in field.wells:
        kept = tuple(top for top in modelled.well.tops if top.name in tops)
        wells.append(replace(modelled, well=replace(modelled.well, tops=kept)))
    return replace(field, wells=wells, horizons={top: field.horizons[top] for top in tops})
