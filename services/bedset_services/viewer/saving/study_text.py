"""Edits made to the text of a study file, which keeps its comments and its layout."""

import tomllib
from collections.abc import Mapping, MutableMapping, Sequence
from contextlib import suppress
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import InlineTable

from bedset.core.errors import InvalidInput
from bedset.v1.study_pb2 import Study
from bedset.wire.building import build
from bedset.wire.reading import given
from bedset_services.viewer.saving.edits import ParameterEdit
from bedset_services.viewer.saving.parameters import PLACES, as_written, override_for, with_edit

Table = MutableMapping[str, Any]


def with_parameter(text: str, edit: ParameterEdit) -> str:
    settings, document = _settings(text), tomlkit.parse(text)
    expected, value = with_edit(settings, edit), as_written(edit.key, edit.value)
    petrophysics = _table(document, "petrophysics")
    if edit.place:
        _change_override(petrophysics, override_for(settings, edit), edit, value)
    else:
        _change(_table(petrophysics, "parameters"), edit.key, value)
    return _checked(document, expected, edit.key)


def with_corrections_file(text: str, name: str) -> str:
    expected, document = _settings(text), tomlkit.parse(text)
    expected.data.corrected_tops = document["data"]["corrected_tops"] = name
    return _checked(document, expected, "data.corrected_tops")


def _change_override(
    petrophysics: Table, number: int | None, edit: ParameterEdit, value: Any
) -> None:
    if number is None and value is None:
        return
    overrides = petrophysics.get("overrides")
    if isinstance(overrides, Mapping):  # One table stands for a list of one.
        overrides = [petrophysics.pop("overrides")]
        petrophysics["overrides"] = overrides
    if number is None:
        new: Table = dict(edit.place)
        _change(new, edit.key, value)
        if overrides is None:
            petrophysics["overrides"] = [new]
        else:
            petrophysics["overrides"].append(new)
        return
    table = petrophysics["overrides"][number]
    _change(table, edit.key, value)
    if table.keys() <= set(PLACES):
        del petrophysics["overrides"][number]


def _change(table: Table, key: str, value: Any) -> None:
    outer, _, inner = key.partition(".")
    if not inner and value is None:
        table.pop(key, None)
    elif not inner:
        table[key] = value
    elif isinstance(table.get(outer), Mapping):
        _change(table[outer], inner, value)
        if not table[outer]:
            del table[outer]
    elif value is not None:
        table[outer] = _inline({inner: value})


def _table(parent: Table, key: str) -> Table:
    if not isinstance(parent.get(key), Mapping):
        parent.pop(key, None)
        parent[key] = _inline({}) if isinstance(parent, InlineTable) else tomlkit.table()
    table: Table = parent[key]
    return table


def _inline(entries: Mapping[str, Any]) -> Any:
    table = tomlkit.inline_table()
    table.update(entries)
    return table


def _settings(text: str) -> Study:
    return build(Study, tomllib.loads(text))


def _checked(document: tomlkit.TOMLDocument, expected: Study, key: str) -> str:
    """The new text is read back, lest an odd layout have put a key in the wrong table."""
    with suppress(tomllib.TOMLDecodeError, TOMLKitError, InvalidInput):
        text = tomlkit.dumps(document)
        if _said(_settings(text)) == _said(expected):
            return text
    message = f"'{key}' cannot be written into this layout of the study file, so nothing was saved."
    raise InvalidInput(f"{message} Give [data] and [petrophysics] headings of their own.", key)


def _said(settings: Study) -> Sequence[object]:
    """An empty table of parameters says the same as none."""
    keys = given(settings)
    petrophysics = keys.pop("petrophysics", {})
    return keys, {"parameters": {}, **petrophysics}
