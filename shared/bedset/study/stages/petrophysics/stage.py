"""[petrophysics]: calibrates to any core, evaluates every well, and writes the totals."""

from typing import Any

import numpy as np

from bedset.core.errors import InsufficientData, InvalidInput
from bedset.core.notes import Note, Severity
from bedset.core.tables import Table, is_text
from bedset.study.files import write_csv_file
from bedset.study.run import Run
from bedset.study.sections import Section
from bedset.study.stages.petrophysics.pictures import pay_plots, pictures
from bedset.study.stages.petrophysics.report import findings, listings, parameters_in_brief
from bedset.study.stages.petrophysics.results import ALL, Results, of_all_facies
from bedset.v1 import petrophysics_pb2 as pb
from bedset.v1.petrophysics_methods_pb2 import PetrophysicsParameters
from bedset.wire.reading import to_data

_TABLES = (
    *("totals", "parameters", "sensitivity", "drivers"),
    *("lithology", "flags", "water", "pay_intervals"),
)


def run(run: Run) -> Section:
    settings, calls = run.settings.petrophysics, run.field.petrophysics
    if settings.HasField("pickett") and settings.parameters.HasField("rw"):
        raise InvalidInput("'pickett' finds the field's 'rw', so give only one of them.", "rw")
    notes: list[Note] = []
    calibrated = _calibrated(run, notes)
    model, parameters, line = calibrated.model, settings.parameters, None
    if settings.HasField("pickett"):
        line = calls.fit_pickett(settings.pickett, parameters, settings.overrides, model=model)
        parameters = _with_water(parameters, line)
    done = calls.evaluate(
        parameters, settings.overrides, model=model, uncertainty=settings.uncertainty
    )
    found = Results(
        wells=run.field.read_table(done.well_totals),
        plugs=run.field.read_table(calibrated.plugs) if model else Table({}),
        calibrated=calibrated,
        line=line,
        **{name: run.field.read_table(getattr(done, name)) for name in _TABLES},
    )
    run.palette.reserve(facies=[name for name in np.unique(found.totals["facies"]) if name != ALL])
    _write(run, found)
    blocks = [*pictures(run, found), *listings(found), *pay_plots(run, found)]
    return Section("Petrophysics", list(findings(found)), list(blocks), _results(found), notes)


def _calibrated(run: Run, notes: list[Note]) -> pb.CalibrateToCoreResponse:
    """Empty, if there are too few plugs and the study did not ask for a calibration."""
    settings = run.settings.petrophysics
    try:
        return run.field.petrophysics.calibrate(
            settings.parameters, settings.overrides, calibration=settings.calibration
        )
    except InsufficientData as error:
        if settings.HasField("calibration") and not settings.calibration.exclude_wells:
            raise
        notes.append(Note(f"Nothing is calibrated to core. {error}", Severity.INFO))
        return pb.CalibrateToCoreResponse()


def _with_water(
    parameters: PetrophysicsParameters, line: pb.FitPickettResponse
) -> PetrophysicsParameters:
    fitted = PetrophysicsParameters()
    fitted.CopyFrom(parameters)
    fitted.rw.number, fitted.m.number = line.rw, line.m
    fitted.rw_temperature_c.number = line.rw_temperature_c
    return fitted


def _write(run: Run, found: Results) -> None:
    """No row of a file is the sum of others in it, so any column of thickness can be added up."""
    tables = {
        "summary.csv": found.finest,
        "tables/zone-totals.csv": of_all_facies(found.totals),
        "tables/well-totals.csv": of_all_facies(found.wells),
        "tables/parameters.csv": found.parameters,
        "tables/cutoff-sensitivity.csv": found.sensitivity,
        "tables/uncertainty-drivers.csv": found.drivers,
        "tables/pay-intervals.csv": found.pay_intervals,
        "tables/lithology.csv": found.lithology,
        "tables/log-flags.csv": found.flags,
        "tables/water.csv": found.water,
        "tables/plugs.csv": found.plugs,
    }
    for name, table in tables.items():
        if len(table):
            write_csv_file(run, name, _rounded(_with_plain_names(table)))


def _rounded(table: Table) -> Table:
    """Without the digits that only arithmetic gave."""
    numbers = {name: values for name, values in table.columns.items() if not is_text(values)}
    return table.with_columns(**{name: values.round(8) for name, values in numbers.items()})


def _with_plain_names(table: Table) -> Table:
    if "label" not in table:
        return table
    columns = {key: values for key, values in table.columns.items() if key not in ("label", "name")}
    return Table(columns | {"well": np.where(table["name"] == "", table["uwi"], table["name"])})


def _results(found: Results) -> dict[str, Any]:
    fits = {"calibration": found.calibrated, "pickett": found.line}
    return {
        **{
            key: {name: value for name, value in to_data(fit).items() if name != "receipt"}
            for key, fit in fits.items()
            if fit and fit.HasField("receipt")
        },
        "parameters": parameters_in_brief(found.parameters),
        "wells": list(_with_plain_names(of_all_facies(found.wells))),
    }
