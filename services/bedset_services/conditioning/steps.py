"""The table from each field of `ConditioningSteps` to the method that it runs.

Methods that load scipy or LightGBM are imported when their step runs.
"""

from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InsufficientData
from bedset.core.families import ROCK_MEASUREMENTS, Family
from bedset.core.logs import Curve
from bedset.core.notes import Severity
from bedset.methods.conditioning import cores, normalisation, resampling, trends
from bedset.methods.conditioning.charts import Chart
from bedset.methods.conditioning.depth_matching import match_core
from bedset.v1 import conditioning_pb2 as pb
from bedset.wire.reading import given
from bedset_services.conditioning.formulas import add_formulas
from bedset_services.conditioning.predicting import fill_by_prediction
from bedset_services.conditioning.shifting import shift_runs
from bedset_services.conditioning.well_in_progress import WellInProgress

_COMPACTING = (Family.BULK_DENSITY, Family.NEUTRON, Family.SONIC)
_SPIKY = (*_COMPACTING, Family.SHEAR_SONIC)
# Flags over more of the log than this suggest a wrong bit size rather than a bad hole.
_SUSPICIOUS_SHARE = 0.4


def apply(work: WellInProgress, steps: pb.ConditioningSteps, until: str = "") -> None:
    """Run the steps that are set, in the order of their fields, stopping before ``until``."""
    asked = {field.name: value for field, value in steps.ListFields()}
    for name, step in STEPS.items():
        if name == until:
            return
        if name in asked:
            step(work, asked[name])


def chart_of(message: pb.Chart) -> Chart:
    return Chart(list(message.at), list(message.add), list(message.multiply))


def normalised_curves(step: pb.Normalise) -> list[str]:
    return list(step.curves) or [Family.GAMMA_RAY.value]


def distributions(work: WellInProgress, step: pb.Normalise) -> dict[str, tuple[Curve, Array]]:
    """Each curve to normalise, and its percentiles in good hole, where the well has enough."""
    try:
        compared = work.log.good_hole & (work.well.zone_mask(step.zone) if step.zone else True)
    except InsufficientData:
        return {}
    found: dict[str, tuple[Curve, Array]] = {}
    for key in normalised_curves(step):
        if curve := work.log.find(key):
            own = normalisation.percentiles(resampling.averageable(curve)[compared])
            found |= {} if own is None else {key: (curve, own)}
    return found


def _parameters(step: Any) -> dict[str, Any]:
    """A step's numbers, without the fields that say what to apply it to."""
    elsewhere = ("curves", "replace", "beds", "bit_size_in")
    return {key: value for key, value in given(step).items() if key not in elsewhere}


def _correct(work: WellInProgress, charts: list[pb.Chart]) -> None:
    for message in (chart for chart in charts if work.name in (chart.wells or [work.name])):
        if message.against and message.against not in work.log:
            work.note(f"{message.curve} is not corrected, since there is no {message.against}.")
            continue
        constant = np.full(len(work.log), message.value)
        condition = work.log[message.against] if message.against else constant
        chart = chart_of(message)
        for curve in work.curves([message.curve], ()):
            work.put(curve.with_values(chart.correct(curve.values, condition)))
            if np.any(chart.is_off(condition) & np.isfinite(curve.values)):
                work.note(f"Part of {message.curve} is off its chart, whose end was used there.")


def _despike(work: WellInProgress, step: pb.Despike) -> None:
    from bedset.methods.conditioning.despiking import despike

    for curve in work.curves(step.curves, _SPIKY):
        values = despike(curve.values, work.log.step_m, **_parameters(step))
        if changed := int(np.count_nonzero(np.abs(values - curve.values) > 0)):
            work.report.spikes[curve.mnemonic] = changed
            work.put(curve.with_values(values))


def _flag_bad_hole(work: WellInProgress, step: pb.BadHole) -> None:
    from bedset.methods.conditioning.bad_hole import flag_bad_hole, likely_bit_size

    log = work.log
    caliper = log.values_or_nan(Family.CALIPER)
    bit = np.full(len(log), step.bit_size_in) if step.bit_size_in else log.values_or_nan("bit_size")
    if np.any(unknown := ~(bit > 0) & np.isfinite(caliper)):
        bit = np.where(unknown, likely_bit_size(caliper, log.step_m), bit)
        work.note("Where it is not logged, the bit size is taken from the caliper.", Severity.INFO)
    correction = log.values_or_nan(Family.DENSITY_CORRECTION)
    flags = flag_bad_hole(caliper, bit, correction, **_parameters(step))
    if np.isnan(flags).all():
        work.note("With no caliper or density correction, no hole is flagged.", Severity.INFO)
        return
    flags = np.where(log.good_hole, flags, 1.0)
    work.put(Curve("BADHOLE", flags, family=Family.BAD_HOLE, description="1 in bad hole"))
    work.report.bad_hole_m = round(float(log.thickness_m[flags > 0].sum()), 2)
    if np.nanmean(flags) > _SUSPICIOUS_SHARE:
        work.note(f"Over {_SUSPICIOUS_SHARE:.0%} of the hole is flagged bad. Check the bit size.")


def _resample(work: WellInProgress, step: pb.Resample) -> None:
    work.well = replace(work.well, log=resampling.resample(work.log, **given(step)))


def _normalise(work: WellInProgress, step: pb.Normalise) -> None:
    method = normalisation.METHODS[given(step).get("method", "shift")]
    found = distributions(work, step)
    shown = [normalisation.LOW, normalisation.MEDIAN, normalisation.HIGH]
    for key in normalised_curves(step):
        if key not in found:
            where = f" in the zone '{step.zone}'" if step.zone else ""
            work.note(f"There is too little {key}{where} to normalise; it is left as it is.")
            continue
        (curve, own), reference = found[key], np.array(work.reference.curves[key].percentiles)
        values = method(resampling.averageable(curve), own, reference)
        work.put(curve.with_values(resampling.restored(curve, values)))
        before = resampling.restored(curve, own[shown])
        after = resampling.restored(curve, method(own[shown], own, reference))
        work.report.normalised.add(curve=key, unit=curve.unit, before=before, after=after)


def _match_core(work: WellInProgress, step: pb.MatchCore) -> None:
    if len(work.well.core):
        core, shifts = match_core(work.log, work.well.core, **given(step))
        work.well = replace(work.well, core=core)
        work.report.core_shifts.extend(pb.CoreShift(**asdict(shift)) for shift in shifts)


def _add_plugs(work: WellInProgress, step: pb.Plugs) -> None:
    core = work.well.core
    columns = {"porosity": ("CORE_POROSITY", "v/v"), "permeability_md": ("CORE_PERMEABILITY", "mD")}
    for column, (mnemonic, unit) in columns.items():
        if "md_m" in core and column in core:
            values = cores.plugs_on_log(
                work.log, core["md_m"], core[column], logarithmic=unit == "mD", **given(step)
            )
            work.put(Curve(mnemonic, values, unit, description="Plugs at log resolution"))


def _smooth(work: WellInProgress, step: pb.Smooth) -> None:
    for curve in work.curves(step.curves, ROCK_MEASUREMENTS):
        work.put(resampling.smooth(work.log, curve, **_parameters(step)))


def _detrend(work: WellInProgress, step: pb.Detrend) -> None:
    depth_m, trusted = work.well.tvdss_at(work.log.md_m), work.log.good_hole
    for curve in work.curves(step.curves, _COMPACTING):
        values = trends.detrend(
            resampling.averageable(curve), depth_m, trusted, **_parameters(step)
        )
        work.derive(curve, resampling.restored(curve, values), "DETRENDED", step.replace)


def _standardise(work: WellInProgress, step: pb.Standardise) -> None:
    for curve in work.curves(step.curves, ROCK_MEASUREMENTS):
        values = trends.standardise(resampling.averageable(curve), work.log.good_hole)
        work.derive(curve, values, "STANDARDISED")


def _block(work: WellInProgress, step: pb.Block) -> None:
    from bedset.methods.conditioning import blocking

    log, curves = work.log, work.curves(step.curves, ROCK_MEASUREMENTS)
    component = blocking.first_component([resampling.averageable(curve) for curve in curves])
    beds = blocking.beds_from_steps(log, component, **_parameters(step))
    if step.beds == pb.Block.BEDS_CORE:
        _, labels = cores.labels_on_log(work.well.core, "facies", log)
        beds = blocking.beds_from_labels(labels, beds)
    work.put(Curve("BED", beds.astype(float), description="Bed number, from the top"))
    work.report.beds = int(beds[-1])
    for curve in curves:
        values = blocking.block(resampling.averageable(curve), beds, log.thickness_m)
        work.derive(curve, resampling.restored(curve, values), "BLOCKED", step.replace)


def _add_positions(work: WellInProgress, _: bool) -> None:
    well, md_m = work.well, work.log.md_m
    columns = {Family.TVD: well.trajectory.tvd_at(md_m)}
    columns |= {Family.TVDSS: well.tvdss_at(md_m)} if well.header.kb_m is not None else {}
    columns |= dict(zip((Family.X, Family.Y), well.position_at(md_m), strict=True))
    made = (Curve(family.name, values, "m", family) for family, values in columns.items())
    work.put(*(curve for curve in made if curve.count))


STEPS: dict[str, Callable[[WellInProgress, Any], None]] = {
    "shift": shift_runs,
    "corrections": _correct,
    "despike": _despike,
    "bad_hole": _flag_bad_hole,
    "resample": _resample,
    "normalise": _normalise,
    "predict": fill_by_prediction,
    "formulas": add_formulas,
    "match_core": _match_core,
    "plugs": _add_plugs,
    "smooth": _smooth,
    "detrend": _detrend,
    "standardise": _standardise,
    "block": _block,
    "positions": _add_positions,
}
