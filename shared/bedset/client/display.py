"""How a response, such as that of a trained model, shows itself in a notebook."""

from collections.abc import Iterator, Mapping
from typing import Any

from google.protobuf.message import Message

from bedset.core.display import ROWS_SHOWN, html_table
from bedset.core.wording import some
from bedset.wire.reading import given


def displayable(kind: type[Message]) -> None:
    kind._repr_html_ = _html  # type: ignore[attr-defined]


def _html(message: Message) -> str:
    data = given(message)
    notes = data.pop("receipt", {}).get("notes", ())
    data["warnings"] = [
        {"place": note.get("place", ""), "message": note["message"]}
        for note in notes
        if note["severity"] == "warning"
    ]
    entries = dict(_flattened(data))
    lists = {key: rows for key, rows in entries.items() if _is_rows(rows)}
    plain = [
        (key, _brief(value)) for key, value in entries.items() if key not in lists and value != []
    ]
    title = message.DESCRIPTOR.name.removesuffix("Response")
    return html_table(title, (), plain) + "".join(_rows(key, rows) for key, rows in lists.items())


def _rows(key: str, rows: list[Any]) -> str:
    shown = [dict(_flattened(row)) for row in rows[:ROWS_SHOWN]]
    headings = list(dict.fromkeys(n for row in shown for n, v in row.items() if not _is_rows(v)))
    caption = key + f" (the first {ROWS_SHOWN} of {len(rows)})" * (len(rows) > ROWS_SHOWN)
    return html_table(caption, headings, ([_brief(row.get(h)) for h in headings] for row in shown))


def _flattened(data: Mapping[Any, Any], path: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in data.items():
        if key == "wells" and isinstance(value, dict) and _is_rows(list(value.values())):
            yield f"{path}{key}", [{"well": name, **own} for name, own in value.items()]
        elif isinstance(value, dict):
            yield from _flattened(value, f"{path}{key}.")
        else:
            yield f"{path}{key}", value


def _is_rows(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(row, dict) for row in value)


def _brief(value: object) -> object:
    if isinstance(value, list):
        return some([f"{one:.4g}" if isinstance(one, float) else one for one in value])
    return value
