"""Compares the demo's results with the rock that its data were modelled from."""

from collections.abc import Sequence

import numpy as np

from bedset.core.arrays import rms
from bedset.core.wells import Well
from bedset.study.demo.drilling import ModelledWell
from bedset.study.demo.earth import CONTACT_M, FACIES
from bedset.study.demo.field import ModelledField
from bedset.study.demo.survey import ModelledSurvey
from bedset.study.run import Run
from bedset.study.sections import Listing, Section

Pairs = Sequence[tuple[Well, ModelledWell]]

_MEASURES = {
    "facies_agreement": "Facies in uncored wells: share of thickness that is right",
    "tops_median_error_m": "Carried tops: median error (m)",
    "tops_within_2_m": "Carried tops: share within 2 m",
    "porosity_rms": "Effective porosity in good hole: RMS error (v/v)",
    "net_pay_error": "Net pay of a well: mean error, as a share of the mean true pay",
    "cube_rms": "Porosity cube in the reservoir: RMS error (v/v)",
    "cube_rms_attributes": "The same from stepwise regression alone",
    "cube_rms_wells": "The same from the wells alone",
    "contact_error_m": "Contact: how much too deep (m)",
    "bulk_error": "Bulk volume: error, as a share of the truth",
    "pore_error": "Pore volume of net reservoir: the same",
    "hydrocarbon_error": "Hydrocarbon volume in net reservoir: the same",
}


def score(run: Run, truth: ModelledField) -> Section:
    studied = run.field.read_wells(curves=("FACIES", "PHIE", "PAY", "BADHOLE"))
    pairs = list(zip(studied, truth.wells, strict=True))
    scores = {
        "facies_agreement": _facies_agreement(pairs),
        **_top_errors(pairs),
        **_petrophysics_errors(run, pairs),
        **_cube_errors(run, truth.survey),
        **_volume_errors(run, truth),
    }
    [reservoir] = run.results["volumetrics"]["reservoirs"]
    found, true = (own["hydrocarbon_m3"] / 1e6 for own in (reservoir["volumes"], truth.volumes))
    findings = [
        "These data are modelled, not measured. Against their truth, facies are right over "
        "{facies_agreement:.0%} of the uncored wells, carried tops are out by a median of "
        "{tops_median_error_m:.2f} m, porosity by {porosity_rms:.3f} and net pay by "
        "{net_pay_error:.0%}.".format(**scores),
        "The porosity cube is out by {cube_rms:.3f}, against {cube_rms_attributes:.3f} from "
        "stepwise regression alone and {cube_rms_wells:.3f} from the wells alone.".format(**scores),
        f"The hydrocarbon volume is {found:.1f} million m³, against a true {true:.1f}.",
    ]
    rows = [(title, scores[key]) for key, title in _MEASURES.items()]
    return Section(
        "Against the truth", findings, [Listing("Scores", ("Of", "Score"), rows)], scores
    )


def _facies_agreement(pairs: Pairs) -> float:
    right = []
    for well, true in (pair for pair in pairs if not len(pair[0].core)):
        curve = well.log.curve("FACIES")
        code_of = {name: code for code, name in curve.names.items()}
        codes = np.array([code_of.get(name, np.nan) for name in FACIES])
        right.append(curve.values == codes[true.rock.facies])
    return float(np.mean(np.concatenate(right)))


def _top_errors(pairs: Pairs) -> dict[str, float]:
    """A top that was not picked counts as far out."""
    errors = []
    for well, true in (pair for pair in pairs if not pair[1].well.tops):
        picked = {top.name: top.md_m for top in well.tops}
        errors += [abs(picked.get(top.name, np.inf) - top.md_m) for top in true.tops]
    within = float(np.mean(np.array(errors) <= 2))
    return {"tops_median_error_m": float(np.median(errors)), "tops_within_2_m": within}


def _petrophysics_errors(run: Run, pairs: Pairs) -> dict[str, float]:
    misses, pay, true_pay = [], [], []
    for well, true in pairs:
        log, rock = well.log, true.rock
        misses.append((log["PHIE"] - rock.porosity)[log.good_hole])
        top_m, base_m = (well.trajectory.tvd_at(edge) for edge in log.cells_m)
        pay.append(np.sum((base_m - top_m)[log["PAY"] > 0]))
        true_pay.append(np.sum((base_m - top_m)[rock.is_pay]))
    error = np.mean(np.abs(np.subtract(pay, true_pay))) / np.mean(true_pay)
    return {"porosity_rms": rms(np.concatenate(misses)), "net_pay_error": float(error)}


def _cube_errors(run: Run, survey: ModelledSurvey) -> dict[str, float]:
    def error(volume: str) -> float:
        return rms((run.field.read_slice(volume).values - survey.porosity)[survey.reservoir > 0])

    alone = {f"cube_rms_{part}": error(f"seismic-phie-{part}") for part in ("attributes", "wells")}
    return {"cube_rms": error("seismic-phie"), **alone}


def _volume_errors(run: Run, truth: ModelledField) -> dict[str, float]:
    [found] = run.results["volumetrics"]["reservoirs"]
    errors = {
        name.replace("_m3", "_error"): found["volumes"][name] / true_m3 - 1
        for name, true_m3 in truth.volumes.items()
    }
    return {"contact_error_m": found["contacts"][0]["tvdss_m"] - CONTACT_M, **errors}
