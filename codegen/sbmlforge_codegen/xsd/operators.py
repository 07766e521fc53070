"""MathML's operators and constants, and the `csymbol`s that a format adds."""

from __future__ import annotations

import re
from pathlib import Path

from lxml import etree

from ..model import Operator, Place, SchemaError
from .schema import Schema


def read_mathml(path: Path) -> list[Operator]:
    """The elements of type `Operator` or `Constant`."""
    schema = Schema(path)
    operators = []
    for (_, name), element in schema.declared["element"].items():
        if element.type in ("Operator", "Constant"):
            notes = schema.annotations(element)
            operands = notes.take("operands") or ("0-" if element.type == "Operator" else None)
            operator = _operator(name, operands, None, schema.place(element))
            notes.finish(operator)
            operators.append(operator)
    return operators


def read_operator(schema: Schema, element: etree._Element) -> Operator:
    """An `sf:operator`."""
    place = schema.place(element)
    if not (name := element.get("name")):
        raise SchemaError(place, "sf:operator needs a name")
    operator = _operator(name, element.get("operands"), element.get("url"), place)
    schema.annotations(element).finish(operator)
    return operator


def _operator(name: str, operands: str | None, url: str | None, place: Place) -> Operator:
    if operands is None:
        return Operator(place=place, name=name, kind="constant", most=0, url=url)
    match = re.fullmatch(r"(\d+)(-(\d*))?", operands)
    if match is None:
        raise SchemaError(place, f"operands are written 1, 1-2 or 0-, not {operands!r}")
    most = match[3] if match[2] else match[1]
    bound = int(most) if most else None
    return Operator(
        place=place, name=name, kind="function", least=int(match[1]), most=bound, url=url
    )
