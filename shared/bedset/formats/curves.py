"""Gives the curves of a file their families, canonical units, matrix scales and ranks."""

from collections.abc import Sequence
from dataclasses import replace

from bedset.core.arrays import Array
from bedset.core.curves import Curve
from bedset.core.families import Family
from bedset.core.rivals import ranked
from bedset.core.units import Unit
from bedset.formats.conversions import canonical_curve
from bedset.formats.options import Options
from bedset.formats.raw_curves import RawCurve as RawCurve
from bedset.formats.raw_curves import labelled as labelled
from bedset.formats.recognition import review
from bedset.formats.recognition.evidence import Basis, Verdict, recognise
from bedset.formats.recognition.merits import rank_of
from bedset.formats.recognition.scales import SCALED, Matrix, with_scales
from bedset.formats.recognition.stand_ins import stand_ins
from bedset.formats.reports import Report

# No rock carries shear waves faster than its compressional waves over the root of two.
_LEAST_SHEAR_RATIO = 1.41


def canonical_curves(
    raws: Sequence[RawCurve],
    md_m: Array,
    depth_unit: Unit,
    matrix: Matrix,
    options: Options,
    report: Report,
) -> tuple[Curve, ...]:
    if options.units:
        raws = [replace(raw, unit=options.unit_of(raw.mnemonic) or raw.unit) for raw in raws]
    verdicts = recognise(raws, options.curve_aliases)
    curves = [
        canonical_curve(raw, verdict.family, md_m, depth_unit, options, report)
        for raw, verdict in zip(raws, verdicts, strict=True)
    ]
    curves = [_if_shear(*pair, curves) for pair in zip(curves, verdicts, strict=True)]
    if options.matrix:
        matrix = Matrix(options.matrix)
    if any(curve.family in SCALED for curve in curves):
        curves = with_scales(curves, [raw.unit for raw in raws], matrix)
    for number, (raw, curve, verdict) in enumerate(zip(raws, curves, verdicts, strict=True)):
        review.note_verdict(raw, curve, verdict, report)
        if curve.family and (rank := rank_of(curve, verdict.basis)):
            curves[number] = replace(curve, rank=rank)
    curves += stand_ins(curves, report)
    review.note_rivals(curves, md_m, report)
    review.note_lacking(list(zip(raws, verdicts, strict=True)), curves, report)
    return tuple(curves)


def _if_shear(curve: Curve, verdict: Verdict, curves: Sequence[Curve]) -> Curve:
    """A slowness that nothing calls compressional is shear, if it is that much above another."""
    if curve.family != Family.SONIC or verdict.basis < Basis.DESCRIPTION:
        return curve
    ratios = (
        RawCurve("", curve.values / own.values.clip(1)).size for own in ranked(curves, Family.SONIC)
    )
    is_shear = any(ratio and _LEAST_SHEAR_RATIO < ratio < 3 for ratio in ratios)
    return replace(curve, family=Family.SHEAR_SONIC) if is_shear else curve
