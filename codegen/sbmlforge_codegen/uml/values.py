"""Deviser's attribute types."""

from __future__ import annotations

import re
import warnings
from collections.abc import Collection
from typing import NamedTuple

from ..annotations import Annotations
from ..model import Attribute, ValueKind
from .node import Node
from .words import class_name


class _Type(NamedTuple):
    name: str
    kind: ValueKind = "string"
    minimum: float | None = None
    defines: str | None = None
    refers: str | None = None


_SPELLINGS = {
    _Type("string"): "string stdstring conststdstring str",
    _Type("anyURI"): "anyuri uri",
    _Type("boolean", "boolean"): "boolean bool",
    _Type("double", "double"): "double float real",
    _Type("int", "integer"): "int integer long",
    _Type("nonNegativeInteger", "integer", 0): "uint unsignedint unsignedinteger unsigned "
    "nonnegativeint nonnegativeinteger",
    _Type("positiveInteger", "integer", 1): "positiveint positiveinteger",
    _Type("ID", defines="ID"): "id",
    _Type("IDREF", refers="ID"): "idref",
    _Type("SId", defines="SId"): "sid",
    _Type("SIdRef", refers="SId"): "sidref",
    _Type("UnitSId", defines="UnitSId"): "unitsid",
    _Type("UnitSIdRef", refers="UnitSId"): "unitsidref",
    _Type("PortSId", defines="PortSId"): "portsid",
    _Type("PortSIdRef", refers="PortSId"): "portsidref",
}
_TYPES = {word: type_ for type_, words in _SPELLINGS.items() for word in words.split()}


def normal(written: str) -> str:
    """A type's name without the case and punctuation in which files differ."""
    return re.sub(r"[^a-z0-9]", "", written.lower())


def enum_name(written: str) -> str:
    return class_name(written.removesuffix("_t"))


def read_value(node: Node, written: str, enums: Collection[str], notes: Annotations) -> Attribute:
    """The attribute that `node` declares, with values of the type called `written`."""
    type_ = _type(node, written, enums)
    name = node.xml_name("xmlName") or node.name()
    return Attribute(
        place=node.place,
        name=name,
        type=type_.name,
        kind=type_.kind,
        many=notes.take("many") == "true",
        pattern=_pattern(node, notes.take("pattern")),
        minimum=_bound(node, notes.take("minimum"), type_.minimum),
        maximum=_bound(node, notes.take("maximum"), None),
        # Files also give the type SId to attributes that are no identifiers.
        defines=type_.defines if name.lower().endswith("id") else None,
        refers=type_.refers,
    )


def _type(node: Node, written: str, enums: Collection[str]) -> _Type:
    if normal(written) == "enum":
        written = node.need("element")
        if enum_name(written) not in enums:
            raise node.fault(f"the enum {written!r} is not declared")
    elif known := _TYPES.get(normal(written)):
        return known
    if enum_name(written) in enums:
        return _Type(enum_name(written), "enum")
    # Deviser lets a package bring types of its own, for hand-written code to handle.
    warnings.warn(
        f"{node.place}: the type {written!r} is unknown, so it is read as text", stacklevel=1
    )
    return _Type(class_name(written) or "string")


def _bound(node: Node, text: str | None, default: float | None) -> float | None:
    try:
        return default if text is None else float(text)
    except ValueError:
        raise node.fault(f"the bound {text!r} is not a number") from None


def _pattern(node: Node, text: str | None) -> str | None:
    try:
        return text and re.compile(text).pattern
    except re.error as error:
        raise node.fault(f"{text!r} is not a regular expression: {error}") from None
