"""Refuses impossible steps before any work starts."""

from bedset.core.errors import InvalidInput
from bedset.v1 import conditioning_pb2 as pb
from bedset.wire.reading import given
from bedset_services.conditioning.steps import chart_of
from bedset_services.runtime.selection import View

_RANGES = {
    ("despike", "width_m"): (0, 10),
    ("despike", "threshold"): (1, 1000),
    ("bad_hole", "washout_in"): (0, 50),
    ("bad_hole", "bit_size_in"): (1, 50),
    ("bad_hole", "density_correction"): (0, 10),
    ("resample", "step_m"): (0.001, 1000),
    ("match_core", "max_shift_m"): (0.1, 50),
    ("plugs", "window_m"): (0.001, 100),
    ("plugs", "max_gap_m"): (0, 1000),
    ("smooth", "window_m"): (0.001, 1000),
    ("detrend", "degree"): (1, 5),
    ("block", "min_thickness_m"): (0.001, 1000),
    ("block", "min_step"): (0, 10),
}


def checked_steps(asked: pb.ConditioningSteps, view: View) -> pb.ConditioningSteps:
    """The steps, with each chart's wells as resource names."""
    values = given(asked)
    for (step, key), (least, most) in _RANGES.items():
        if not least <= (value := values.get(step, {}).get(key, least)) <= most:
            place = f"{step}.{key}"
            raise InvalidInput(f"{place} must be from {least} to {most}, not {value:g}.", place)
    if asked.block.replace and asked.block.beds == pb.Block.BEDS_CORE:
        raise InvalidInput(
            "Logs blocked on core beds carry the core's facies, so they cannot replace the logs "
            "that facies are learned from. Leave block.replace out.",
            "block.replace",
        )
    if not all(wanted.curve for wanted in asked.predict):
        raise InvalidInput("Each 'predict' needs a curve.", "predict.curve")
    steps = pb.ConditioningSteps()
    steps.CopyFrom(asked)
    for chart in steps.corrections:
        if not (chart.curve and chart.WhichOneof("condition")):
            raise InvalidInput("A chart needs 'curve', and 'against' or 'value'.", "corrections")
        chart_of(chart)
        chart.wells[:] = [
            f"{view.catalog.name}/wells/{id_}" for id_ in sorted(view.ids(chart.wells))
        ]
    return steps
