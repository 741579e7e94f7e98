"""Tries edits on the last run, so that one which the services would refuse is never saved."""

from contextlib import suppress
from functools import reduce

from bedset.client import Field
from bedset.client.scope import scope_of
from bedset.core.errors import InsufficientData, InvalidInput
from bedset.core.top_corrections import corrected
from bedset.core.tops import Top
from bedset.v1.catalog_pb2 import ListWellsRequest
from bedset.v1.petrophysics_pb2 import PreviewWellRequest
from bedset.v1.study_pb2 import Study
from bedset.wire.reading import to_data
from bedset_services.viewer.saving import parameters, tops
from bedset_services.viewer.saving.edits import Edits


def check(as_run: Field, settings: Study, edits: Edits) -> None:
    for well, own in tops.by_well(edits.tops).items():
        standing = [Top(**to_data(top)) for top in as_run.wells(well)[0].tops]
        try:
            corrected(standing, [edit.correction for edit in own], strict=True)
        except InvalidInput as error:
            raise InvalidInput(f"{well}: {error}", "tops") from error
    tables = reduce(parameters.with_edit, edits.parameters, settings).petrophysics
    scope = scope_of(as_run)
    for well in {edit.well for edit in edits.parameters}:
        listing = ListWellsRequest(selection=scope.selection(well or ()), page_size=1)
        request = PreviewWellRequest(
            selection=scope.selection(scope.call(listing).wells[0].name),
            parameters=tables.parameters,
            overrides=tables.overrides,
        )
        # An override may be for a zone that only these edits add.
        zones = {edit.zone for edit in edits.parameters}
        for edit in edits.tops:
            if edit.top in zones and edit.was_md_m is None and edit.md_m is not None:
                request.tops.add(name=edit.top, md_m=edit.md_m)
        with suppress(InsufficientData):
            scope.call(request)
