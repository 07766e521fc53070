"""Checks that names can stand in XML, and that defaults are of their attribute's type."""

from __future__ import annotations

import re

from ..model import Attribute, SchemaError
from ..support.values import parse_boolean, parse_double, parse_integer
from .catalog import Catalog, declared_members, declared_values

_XML_NAME = re.compile(r"[^\W\d][\w.:-]*")
_PARSERS = {"boolean": parse_boolean, "double": parse_double, "integer": parse_integer}


def check_values(catalog: Catalog) -> None:
    for _, cls in catalog.each():
        for member in declared_members(cls):
            names = (member.name,) if isinstance(member, Attribute) else member.tags
            for name in (*names, *member.aliases):
                if not _XML_NAME.fullmatch(name):
                    raise SchemaError(member.place, f"{name!r} is no XML name")
        for attribute in declared_values(cls):
            for text in (attribute.initial, *attribute.defaults.values()):
                typed(catalog, attribute, text)


def typed(catalog: Catalog, attribute: Attribute, text: str | None) -> object:
    """The value that a default's text stands for. An enum's stays its text."""
    if text is None:
        return None
    values = []
    for word in text.split() if attribute.many else [text]:
        value: object = _PARSERS[attribute.kind](word) if attribute.kind in _PARSERS else word
        if attribute.enum and all(v.value != word for v in catalog.enums[attribute.enum].values):
            value = None
        if value is None:
            cause = f"the default {text!r} of {attribute.name} is not of type {attribute.type}"
            raise SchemaError(attribute.place, cause)
        values.append(value)
    return tuple(values) if attribute.many else values[0]
