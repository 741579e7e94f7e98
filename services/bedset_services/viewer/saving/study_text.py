"""Edits made to the text of a study file, which keeps its comments and its layout."""

import tomllib
from collections.abc import Iterable, Mapping, MutableMapping, Sequence
from contextlib import suppress
from typing import Any

import tomlkit
from tomlkit import TOMLDocument
from tomlkit.items import AoT, Comment, InlineTable, Whitespace

from bedset.core.errors import InvalidInput
from bedset.v1.study_pb2 import Study
from bedset.wire.building import build
from bedset.wire.reading import given
from bedset_services.viewer.saving.edits import ParameterEdit
from bedset_services.viewer.saving.parameters import PLACES, as_written, override_for, with_edit

Table = MutableMapping[str, Any]


def with_parameter(text: str, edit: ParameterEdit) -> str:
    """A first override goes under a heading of its own, or inline where no heading can stand."""
    settings = _settings(text)
    expected, value = with_edit(settings, edit), as_written(edit.key, edit.value)

    def written(new_list: list[Any]) -> TOMLDocument:
        document = tomlkit.parse(text)
        petrophysics = _table(document, "petrophysics")
        if not edit.place:
            _change(_table(petrophysics, "parameters"), edit.key, value)
        elif (number := override_for(settings, edit)) is not None:
            _change_override(petrophysics, number, edit.key, value)
        elif value is not None:
            _add_override(petrophysics, edit, value, new_list)
        return document

    return _checked(map(written, (tomlkit.aot(), tomlkit.array())), expected, edit.key)


def with_corrections_file(text: str, name: str) -> str:
    expected, document = _settings(text), tomlkit.parse(text)
    expected.data.corrected_tops = name
    _put(_table(document, "data"), "corrected_tops", name)
    return _checked([document], expected, "data.corrected_tops")


def _add_override(petrophysics: Table, edit: ParameterEdit, value: Any, empty: list[Any]) -> None:
    overrides = petrophysics.get("overrides")
    if not isinstance(overrides, list):
        # One table stands for a list of one.
        empty.extend([] if overrides is None else [petrophysics.pop("overrides")])
        overrides = empty
    new = tomlkit.table() if isinstance(overrides, AoT) else tomlkit.inline_table()
    new.update(edit.place)
    _change(new, edit.key, value)
    if overrides:
        _body(new).extend(_taken_ending(overrides[-1]))
    overrides.append(new)
    if overrides is empty:
        _put(petrophysics, "overrides", overrides)


def _change_override(petrophysics: Table, number: int, key: str, value: Any) -> None:
    overrides = petrophysics["overrides"]
    table: Table = overrides[number] if isinstance(overrides, list) else overrides
    _change(table, key, value)
    has_comments = any(isinstance(item, Comment) for _, item in _body(table))
    if table.keys() <= set(PLACES) and not has_comments:
        if table is overrides or len(overrides) == 1:
            del petrophysics["overrides"]
        else:
            del overrides[number]


def _change(table: Table, key: str, value: Any) -> None:
    outer, _, inner = key.partition(".")
    if not inner and value is None:
        table.pop(key, None)
    elif not inner:
        _put(table, key, value)
    elif isinstance(table.get(outer), Mapping):
        _change(table[outer], inner, value)
        if not table[outer]:
            del table[outer]
    elif value is not None:
        _put(table, outer, _inline({inner: value}))


def _table(parent: Table, key: str) -> Table:
    if not isinstance(parent.get(key), Mapping):
        parent.pop(key, None)
        _put(parent, key, _inline({}) if isinstance(parent, InlineTable) else tomlkit.table())
    table: Table = parent[key]
    return table


def _put(table: Table, key: str, value: Any) -> None:
    """A new key goes above the comments that end its table, which are about the next one."""
    ending = _taken_ending(table)
    table[key] = value
    _body(table).extend(ending)


def _taken_ending(table: Table) -> list[Any]:
    body, ending = _body(table), list[Any]()
    while body and isinstance(body[-1][1], Comment | Whitespace):
        ending.insert(0, body.pop())
    return ending


def _body(table: Table) -> list[Any]:
    """The lines under a heading; none for a table that has no one heading."""
    return table.value.body if isinstance(table, tomlkit.items.Table) else []


def _inline(entries: Mapping[str, Any]) -> Any:
    table = tomlkit.inline_table()
    table.update(entries)
    return table


def _settings(text: str) -> Study:
    return build(Study, tomllib.loads(text))


def _checked(attempts: Iterable[TOMLDocument], expected: Study, key: str) -> str:
    """The new text is read back, lest an odd layout have put a key in the wrong table."""
    for text in map(tomlkit.dumps, attempts):
        with suppress(tomllib.TOMLDecodeError, InvalidInput):
            if _said(_settings(text)) == _said(expected):
                return text
    message = f"'{key}' cannot be written into this layout of the study file, so nothing was saved."
    raise InvalidInput(f"{message} Give [data] and [petrophysics] headings of their own.", key)


def _said(settings: Study) -> Sequence[object]:
    """A table that sets nothing says the same as none."""
    keys = given(settings)
    petrophysics = {"parameters": {}} | keys.pop("petrophysics", {})
    overrides = [one for one in petrophysics.pop("overrides", ()) if one.keys() - set(PLACES)]
    return keys, petrophysics, overrides
