"""Tells the user which curve serves for each family, and what remains in doubt."""

from collections import Counter
from collections.abc import Sequence, Set

from bedset.core.arrays import Array
from bedset.core.curves import Curve
from bedset.core.families import RESISTIVITIES, Family
from bedset.core.matrices import DOLOMITE, LIMESTONE
from bedset.core.rivals import disagreements, ranked, serving
from bedset.core.wording import some
from bedset.formats.mnemonics import spelling
from bedset.formats.raw_curves import RawCurve
from bedset.formats.recognition.evidence import Basis, Verdict, could_be
from bedset.formats.recognition.physics import varies
from bedset.formats.recognition.scales import SCALED
from bedset.formats.recognition.stems import stem_families
from bedset.formats.reports import Report

MAIN_LOGS = (
    Family.GAMMA_RAY,
    Family.BULK_DENSITY,
    Family.NEUTRON,
    Family.SONIC,
    Family.DEEP_RESISTIVITY,
)
_RESULTS = (Family.SHALE_VOLUME, Family.WATER_SATURATION, Family.PERMEABILITY)
_LACKING = "No curve was recognised as "
_GROUNDS = {Basis.DESCRIPTION: "description", Basis.STEM: "name", Basis.UNIT: "unit"}


def note_verdict(raw: RawCurve, curve: Curve, verdict: Verdict, report: Report) -> None:
    is_plain = verdict.basis not in _GROUNDS and not verdict.doubt
    if is_plain or not curve.family or not curve.has_values:
        return
    taken = f"{curve.mnemonic} was taken as {curve.family.words}"
    remedy = "If it is not, give its family, or none, under 'curve_aliases'."
    if verdict.doubt:
        report.warn(f"{taken}, although {verdict.doubt}. {remedy}", raw.line)
    elif verdict.basis == Basis.UNIT:
        report.warn(f"{taken}, by its unit and values alone. {remedy}", raw.line)
    else:
        report.info(f"{taken}, by its {_GROUNDS[verdict.basis]} and values.", raw.line)


def note_rivals(curves: Sequence[Curve], md_m: Array, report: Report) -> None:
    counts = Counter(curve.family for curve in curves if curve.family)
    for family in (family for family, count in counts.items() if count > 1 or family in SCALED):
        kin = [curve for curve in ranked(curves, family) if curve.has_values]
        if len(kin) > 1:
            others = some([curve.mnemonic for curve in kin[1:]])
            is_short = serving(kin, md_m).count > kin[0].count
            more = " Where it was not logged, the next carries it on." * is_short
            report.info(f"{kin[0].mnemonic} serves as {family.words}, before {others}.{more}")
        if kin:
            _note_scale(kin[0], curves, report)
    for doubt in disagreements([curve for curve in curves if counts[curve.family] > 1]):
        report.warn(doubt)


def note_lacking(
    judged: Sequence[tuple[RawCurve, Verdict]], curves: Sequence[Curve], report: Report
) -> None:
    """Warns if a curve that nothing explains could be a main log that the file lacks."""
    found = _served({curve.family for curve in curves if curve.has_values})
    is_interpretation = found.intersection(_RESULTS) and not any(
        curve.family in MAIN_LOGS for curve in curves
    )
    lacking = [family for family in MAIN_LOGS if family not in found and not is_interpretation]
    unknown = [raw for raw, verdict in judged if verdict.is_open and lacking and varies(raw)]
    fits = [(raw, family) for raw in unknown for family in lacking if _may_be(family, raw)]
    fits += [
        (raw, own.resembles) for raw, own in judged if own.resembles and own.resembles in lacking
    ]
    fits.sort(key=lambda fit: fit[1] not in stem_families(spelling(fit[0].mnemonic)))
    if fits:
        families = list(dict.fromkeys(family for _, family in fits))
        names = list(dict.fromkeys(raw.mnemonic for raw, _ in fits))
        report.warn(
            f"{_LACKING}{' or '.join(family.words for family in families)}, and "
            f"{some(names)} could not be told. If one is such a log, give its family, as in "
            f'curve_aliases = {{ {fits[0][0].mnemonic} = "{fits[0][1]}" }}.',
            fits[0][0].line,
        )
    elif unused := [curve.mnemonic for curve in curves if not curve.family and curve.has_values]:
        report.info(f"Kept with no family, so used only by name: {some(unused, 20)}.")


def is_answered(message: str, families: Set[str]) -> bool:
    """Whether a note is one of lacking logs, all of which a well with these families has."""
    if not message.startswith(_LACKING):
        return False
    lacking = message.removeprefix(_LACKING).partition(",")[0].split(" or ")
    return {words.replace(" ", "_") for words in lacking} <= _served(families)


def _served(families: Set[str]) -> set[str]:
    """The families, and the main logs for which they can stand."""
    found = set(families)
    found |= {Family.DEEP_RESISTIVITY} if found.intersection(RESISTIVITIES) else set()
    return found | ({Family.BULK_DENSITY} if Family.DENSITY_POROSITY in found else set())


def _may_be(family: Family, raw: RawCurve) -> bool:
    """A unit that is not known may be the family's, if the mnemonic has the family's stem."""
    if family in RESISTIVITIES and not 0 < raw.sample[0] < min(raw.sample[-1] / 3, 200):
        return False  # Any positive number can be a resistivity, but few logs range as one does.
    return could_be(family, raw, is_named=family in stem_families(spelling(raw.mnemonic)))


def _note_scale(curve: Curve, curves: Sequence[Curve], report: Report) -> None:
    if curve.on_limestone() is not curve:
        scale = f"{curve.matrix_density:g} g/cm3" if curve.matrix_density else curve.matrix
        message = f"{curve.mnemonic} assumes a matrix of {scale}; methods get it as for limestone."
        if curve.family == Family.NEUTRON and curve.matrix == DOLOMITE:
            report.warn(
                f"{message} Tools differ on dolomite by up to 0.05: give a limestone curve."
            )
        else:
            report.info(message)
    elif curve.matrix or any(ranked(curves, family) for family in _RESULTS):
        return
    elif curve.family == Family.DENSITY_POROSITY:
        if not ranked(curves, Family.BULK_DENSITY):
            _warn_of_scale(curve, "", report)
    elif curve.family == Family.NEUTRON:
        beside = ranked(curves, Family.DENSITY_POROSITY)
        if beside and beside[0].matrix not in ("", LIMESTONE):
            _warn_of_scale(
                curve, f", although {beside[0].mnemonic} is for {beside[0].matrix}", report
            )


def _warn_of_scale(curve: Curve, although: str, report: Report) -> None:
    report.warn(
        f"{curve.mnemonic} does not state its matrix, and was taken as for limestone{although}. "
        'If it is not, give the file\'s matrix, as in matrix = "sandstone".'
    )
