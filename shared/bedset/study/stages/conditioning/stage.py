"""[conditioning]. It always runs, since even with no steps each well's runs are spliced."""

from bedset.study.run import Run
from bedset.study.sections import Section
from bedset.study.stages.conditioning.report import conditioning_section
from bedset.wire.reading import given, to_data

# The steps that need no judgement of the geology. Normalising does, so it must be asked for.
USUAL_STEPS = {"despike": True, "bad_hole": True, "match_core": True}


def run(run: Run) -> Section:
    asked = run.settings.HasField("conditioning")
    steps = given(run.settings.conditioning) or (USUAL_STEPS if asked else {})
    response = run.field.conditioning.condition(**steps)
    section = conditioning_section(run, steps, response) if asked else Section("Conditioning")
    section.results = {
        "steps": steps,
        "wells": [to_data(well) for well in response.wells],
        "predictors": [to_data(predictor) for predictor in response.predictors],
    }
    return section
