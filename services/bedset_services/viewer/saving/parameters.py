"""Edits of parameters, made to a study's settings."""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from typing import Any

from bedset.core.errors import InvalidInput, suggestion
from bedset.v1.petrophysics_methods_pb2 import PetrophysicsParameters
from bedset.v1.study_pb2 import Study
from bedset.wire.building import build
from bedset.wire.reading import given
from bedset_services.viewer.bridge import filled
from bedset_services.viewer.conventions import conventions
from bedset_services.viewer.saving.edits import ParameterEdit

PLACES = ("well", "zone", "facies")
_FITTED_BY_PICKETT = ("rw", "m", "rw_temperature_c")


def with_edit(settings: Study, edit: ParameterEdit) -> Study:
    """A table that is left with nothing to say is dropped."""
    changed, value = deepcopy(settings), as_written(edit.key, edit.value)
    petrophysics, number = changed.petrophysics, override_for(settings, edit)
    is_fitted = petrophysics.HasField("pickett") and edit.key in _FITTED_BY_PICKETT
    if is_fitted and not edit.place and value is not None:
        message = f"The field's '{edit.key}' comes from [petrophysics.pickett]."
        raise InvalidInput(
            f"{message} Set it for a well or a zone, or remove that table.", edit.key
        )
    petrophysics.SetInParent()
    if not edit.place:
        table = petrophysics.parameters
    elif number is None:
        table = petrophysics.overrides.add()
        table.MergeFrom(build(PetrophysicsParameters, edit.place))
    else:
        table = petrophysics.overrides[number]
    *outer, key = edit.key.split(".")
    inner: Any = table.cutoffs if outer else table
    inner.ClearField(key)
    table.MergeFrom(build(PetrophysicsParameters, _nested(edit.key, value)))
    if not table.cutoffs.ListFields():
        table.ClearField("cutoffs")
    if edit.place and given(table).keys() <= set(PLACES):
        petrophysics.overrides.remove(table)
    if not petrophysics.parameters.ListFields():
        petrophysics.ClearField("parameters")
    return changed


def clashes(settings: Study, edits: Sequence[ParameterEdit]) -> Iterator[str]:
    for edit in edits:
        number, tables = override_for(settings, edit), settings.petrophysics
        table = tables.parameters if not edit.place else PetrophysicsParameters()
        now = _value_in(table if number is None else tables.overrides[number], edit.key)
        if now not in (as_written(edit.key, edit.was), as_written(edit.key, edit.value)):
            place = ", ".join(edit.place.values()) or "the field"
            yield f"Someone has made '{edit.key}' {'unset' if now is None else now} for {place}."


def override_for(settings: Study, edit: ParameterEdit) -> int | None:
    """The number of the last override that is for the edit's place and no other."""
    wanted = {kind: [name] for kind, name in edit.place.items()}
    found = [
        number
        for number, table in enumerate(settings.petrophysics.overrides)
        if {kind: names for kind, names in given(table).items() if kind in PLACES} == wanted
    ]
    return found[-1] if found and wanted else None


def as_written(key: str, value: Any) -> Any:
    """A key's JSON in the short form of a study file.

    >>> as_written("cutoffs.porosity", {"number": 0.1}), as_written("saturation", {"archie": {}})
    (0.1, 'archie')
    """
    known = conventions()["parameters"]
    if key not in known:
        raise InvalidInput(f"There is no parameter '{key}'. {suggestion(key, known)}", key)
    return _value_in(filled(PetrophysicsParameters(), _nested(key, value)), key)


def _nested(key: str, value: Any) -> dict[str, Any]:
    outer, _, inner = key.partition(".")
    return {outer: {inner: value} if inner else value}


def _value_in(table: PetrophysicsParameters, key: str) -> Any:
    value: Any = given(table)
    for name in key.split("."):
        value = (value or {}).get(name)
    if isinstance(value, list) and len(value) == 1:
        [value] = value
    if not isinstance(value, dict) or len(value) != 1:
        return value
    [(name, inner)] = value.items()
    is_number_or_curve = not conventions()["parameters"][key]
    return inner if is_number_or_curve else name if inner == {} else value
