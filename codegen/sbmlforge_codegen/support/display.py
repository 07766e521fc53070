"""How objects show in a terminal and in a notebook."""

from __future__ import annotations

from collections.abc import Iterator
from enum import StrEnum
from html import escape
from typing import Any

from .element import Element
from .lists import ListOf
from .markup import Xml
from .tree import Math

_LISTED_IDS = 8
_TABLE_ROWS = 50
_WIDTH = 200


def _fields(obj: Element) -> Iterator[tuple[str, Any]]:
    for slot in obj._slots:
        value = getattr(obj, slot)
        if not (value is None or value == "" or (slot in obj._lazy and value._is_blank())):
            yield slot.lstrip("_"), value


def _cut(text: str) -> str:
    return text if len(text) <= _WIDTH else text[: _WIDTH - 3] + "..."


def _brief(value: Any) -> str:
    if isinstance(value, ListOf):
        ids = value.ids()
        if len(ids) == len(value) <= _LISTED_IDS:
            return f"[{', '.join(ids)}]"
        if len(value) <= 3 and not any(_has_lists(item) for item in value):
            return _cut(f"[{', '.join(map(describe, value))}]")
        return f"<{len(value)} item{'s' * (len(value) != 1)}>"
    if isinstance(value, Math | StrEnum):
        return repr(_cut(str(value)))
    return _cut(repr(value)) if isinstance(value, str | tuple) else repr(value)


def _has_lists(obj: Element) -> bool:
    return isinstance(obj, ListOf) or any(isinstance(v, ListOf) for _, v in _fields(obj))


def describe(obj: Element) -> str:
    """One line with the fields that are set. A long list shows as its length."""
    shown = [
        f"{name}={_brief(value)}" for name, value in _fields(obj) if not isinstance(value, Xml)
    ]
    if isinstance(obj, ListOf):
        names = [getattr(item, "id", None) or describe(item) for item in obj[:_LISTED_IDS]]
        more = f", ... {len(obj)} in all" if len(obj) > _LISTED_IDS else ""
        shown.insert(0, f"[{', '.join(names)}{more}]")
    return f"{type(obj).__name__}({', '.join(shown)})"


def _cell(value: Any) -> str:
    if isinstance(value, Xml):
        text = _cut(value.text) or "(XML)"
    elif isinstance(value, str | Math):
        text = _cut(str(value))
    else:
        text = "" if value is None else _brief(value)
    return f'<td style="text-align:left">{escape(text)}</td>'


def describe_html(obj: Element) -> str:
    """A table: a row per field or, for a list, a row per item."""
    caption = type(obj).__name__
    if isinstance(obj, ListOf):
        records = [
            {name: v for name, v in _fields(item) if not isinstance(v, Xml) and name != "metaid"}
            for item in obj[:_TABLE_ROWS]
        ]
        columns = list(dict.fromkeys(name for record in records for name in record))
        rows = ["".join(f"<th>{name}</th>" for name in columns)]
        rows += ["".join(_cell(record.get(name)) for name in columns) for record in records]
        caption += f": {len(records)} of {len(obj)}" if len(obj) > len(records) else f": {len(obj)}"
    else:
        rows = [f"<th>{name}</th>{_cell(value)}" for name, value in _fields(obj)]
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f"<table><caption>{caption}</caption>{body}</table>"
