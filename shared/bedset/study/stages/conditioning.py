"""[conditioning]. It always runs, since even with no steps each well's runs are spliced."""

from bedset.study.run import Run
from bedset.study.sections import Section
from bedset.wire.reading import given, to_data


def run(run: Run) -> Section:
    response = run.field.conditioning.condition(**given(run.settings.conditioning))
    return Section("Conditioning", results={"wells": [to_data(well) for well in response.wells]})
