"""Attribute values, from and to XML text."""

from __future__ import annotations

import re
from enum import StrEnum
from typing import Any, TypeVar, cast

from .errors import WriteError
from .meta import Attribute

E = TypeVar("E", bound=StrEnum)

_BOOLEANS = {"true": True, "false": False, "1": True, "0": False}
_SPECIAL_DOUBLES = {"inf": "INF", "-inf": "-INF", "nan": "NaN"}
_NEEDS_ESCAPE = re.compile('[&<>"\x00-\x1f\ud800-\udfff\ufffe\uffff]')
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"} | {
    c: f"&#{ord(c)};" for c in "\t\n\r"
}


def parse_boolean(text: str) -> bool | None:
    return _BOOLEANS.get(text.strip())


def parse_double(text: str) -> float | None:
    # Python also reads `1_000` and the digits of other scripts, which XML does not.
    try:
        return float(text) if "_" not in text and text.isascii() else None
    except ValueError:
        return None


def parse_integer(text: str) -> int | None:
    try:
        return int(text) if "_" not in text and text.isascii() else None
    except ValueError:
        return None


def parse_value(attribute: Attribute, text: str) -> Any:
    """The typed value of `text`, or None if it is not of the attribute's type."""
    if attribute.many:
        one = attribute._replace(many=False)
        words = text.split() if attribute.kind == "string" else re.findall(r"[^\s,;]+", text)
        values = tuple([parse_value(one, word) for word in words])
        return None if None in values else values
    if attribute.enum is not None:
        return attribute.enum._value2member_map_.get(text.strip())
    if attribute.kind == "string":
        return text
    if attribute.kind == "double":
        return parse_double(text)
    return parse_boolean(text) if attribute.kind == "boolean" else parse_integer(text)


# Each `take_` leaves an ill-typed value in `attributes`, from where it goes to the extras.


def take_boolean(attributes: dict[str, str], name: str) -> bool | None:
    if name not in attributes or (value := _BOOLEANS.get(attributes[name])) is None:
        return None
    del attributes[name]
    return value


def take_double(attributes: dict[str, str], name: str) -> float | None:
    if name not in attributes or (value := parse_double(attributes[name])) is None:
        return None
    del attributes[name]
    return value


def take_integer(attributes: dict[str, str], name: str) -> int | None:
    if name not in attributes or (value := parse_integer(attributes[name])) is None:
        return None
    del attributes[name]
    return value


def take_enum(attributes: dict[str, str], name: str, enum: type[E]) -> E | None:
    if attributes.get(name) not in enum._value2member_map_:
        return None
    return enum(attributes.pop(name))


def take_required(attributes: dict[str, str], name: str) -> str:
    return attributes.pop(name) if attributes.get(name) else ""


def as_enum(enum: type[E], value: E | str | None) -> E | None:
    """The member with that value. Another string stays as it is, for validation to report."""
    return cast("E | None", enum._value2member_map_.get(value, value))


def _escape_character(match: re.Match[str]) -> str:
    try:
        return _ESCAPES[match[0]]
    except KeyError:
        raise WriteError(
            f"XML cannot hold the character {match[0]!r} of {match.string!r}"
        ) from None


def escape(text: str) -> str:
    """`text` as it stands between an attribute's quotes."""
    return text if text.isidentifier() else _NEEDS_ESCAPE.sub(_escape_character, text)


def escape_text(text: str) -> str:
    """`text` as it stands between tags."""
    return escape(text).replace("&#10;", "\n").replace("&#9;", "\t").replace("&quot;", '"')


def format_boolean(value: bool) -> str:
    if value not in (True, False):
        raise ValueError(f"{value!r} is not True or False")
    return "true" if value else "false"


def format_double(value: float) -> str:
    text = repr(float(value))
    return text[:-2] if text.endswith(".0") else _SPECIAL_DOUBLES.get(text, text)


def format_integer(value: int) -> str:
    if value != int(value):
        raise ValueError(f"{value!r} is not a whole number")
    return str(int(value))


def format_value(value: Any) -> str:
    """The unescaped text of a value of any kind."""
    if isinstance(value, tuple | list):
        return " ".join([format_value(item) for item in value])
    if isinstance(value, bool):
        return format_boolean(value)
    return format_double(value) if isinstance(value, float) else str(value)
