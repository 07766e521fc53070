"""The import lines of a generated file, worked out from the names that its body uses."""

from __future__ import annotations

import ast
from collections.abc import Iterable

_HOMES = {
    "collections.abc": "Iterable",
    "dataclasses": "dataclass",
    "enum": "StrEnum",
    "typing": "TYPE_CHECKING Any",
    "{top}support.binding": "LazyModule bind",
    "{top}support.element": "Element",
    "{top}support.lists": "ListOf",
    "{top}support.markup": "Xml",
    "{top}support.meta": "Attribute Child ClassInfo Module Operator Version",
    "{top}support.reader": "Reader XmlElement",
    "{top}support.root": "Root",
    "{top}support.tree": "Math",
    "{top}support.values": "as_enum escape format_boolean format_double format_integer "
    "format_value take_boolean take_double take_enum take_integer take_required",
    "{top}support.writer": "Writer",
}


def used_names(body: str) -> set[str]:
    return {node.id for node in ast.walk(ast.parse(body)) if isinstance(node, ast.Name)}


def import_lines(used: set[str], top: str, modules: Iterable[str]) -> list[str]:
    """`top` is the relative name of the package. `modules` are imported outright if used."""
    lines = [
        f"from {home.format(top=top)} import {', '.join(names)}"
        for home, offered in _HOMES.items()
        if (names := [name for name in offered.split() if name in used])
    ]
    for module in modules:
        if f"{module}_" in used:
            lines.append(f"from {top} import {module} as {module}_")
        if f"{module}_tables" in used:
            lines.append(f"from {top}{module} import _tables as {module}_tables")
    if own := [name for name in ("_readers", "_writers") if name in used]:
        lines.append(f"from . import {', '.join(own)}")
    return lines
