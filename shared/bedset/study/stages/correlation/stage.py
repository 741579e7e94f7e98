"""[correlation]. Carries the given tops to the other wells, for every later stage to use."""

from bedset.core.tables import Table
from bedset.study.files import write_table
from bedset.study.run import Run
from bedset.study.sections import Section
from bedset.study.stages.correlation.report import contradicted, correlation_section, not_picked
from bedset.wire.reading import given, to_data


def run(run: Run) -> Section:
    options = {
        key: value for key, value in given(run.settings.correlation).items() if key != "panels"
    }
    response = run.field.mapping.correlate(**options)
    picks = run.field.read_table(response.table)
    run.palette.reserve(zones=(top.name for top in response.tops))
    write_table(run, "correlation", picks)
    section = correlation_section(run, response, picks)
    section.results = {key: value for key, value in to_data(response).items() if key != "receipt"}
    section.results["not_picked"] = _records(not_picked(picks), "top", "status")
    section.results["contradicted"] = _records(
        contradicted(picks), "top", "md_m", "blind_md_m", "uncertainty_m"
    )
    return section


def _records(picks: Table, *columns: str) -> list[dict[str, object]]:
    return [{"well": pick["label"], **{key: pick[key] for key in columns}} for pick in picks]
