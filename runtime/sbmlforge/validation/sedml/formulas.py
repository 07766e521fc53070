"""The MathML of calculations."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from lxml import etree

from sbmlforge_bindings import sedml
from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.dialect import MATHML
from sbmlforge_bindings.support.errors import suggestion
from sbmlforge_bindings.support.tree import Apply, Call, Lambda, Malformed, Math, Name, Symbol

from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import rule
from ..values import quoted, split_name
from .references import CALCULATIONS

_Finding = tuple[str, str]
"""The rule's number, and the message."""

_STRUCTURE = frozenset(
    """math apply ci cn sep csymbol piecewise piece otherwise degree logbase semantics annotation
    annotation-xml""".split()
)
_ATTRIBUTE_HOMES = {
    "encoding": ("10203", ("csymbol", "annotation", "annotation-xml")),
    "definitionURL": ("10204", ("ci", "csymbol", "semantics")),
    "type": ("10206", ("cn",)),
}
_NUMBER_TYPES = ("integer", "real", "e-notation", "rational")
_AGGREGATES = ("minOf", "maxOf", "sumOf", "productOf")


def _markup(math: etree._Element) -> Iterator[_Finding]:
    stack = [math]
    while stack:
        element = stack.pop()
        namespace, name = split_name(element.tag)
        if namespace != MATHML:
            yield "10201", f"<{name}> is not in the MathML namespace, {MATHML}."
            continue
        if name not in _STRUCTURE and name not in meta.operators():
            yield "10202", f"<{name}> is not in SED-ML's subset of MathML."
            continue
        for attribute, (number, homes) in _ATTRIBUTE_HOMES.items():
            if element.get(attribute) is not None and name not in homes:
                yield number, f"<{name}> cannot have the attribute {attribute}."
        if name == "cn" and (kind := element.get("type", "real")) not in _NUMBER_TYPES:
            yield "10207", f"type={quoted(kind)} is not one of {', '.join(_NUMBER_TYPES)}."
        if not name.startswith("annotation"):
            stack += element.iterchildren(etree.Element, reversed=True)


def _known_names(owner: Any) -> list[str]:
    names = [item.id for item in (*owner.variables, *owner.parameters)]
    return [*names, owner.range] if getattr(owner, "range", None) else names


def _node(node: Math, known: list[str], context: Context) -> Iterator[_Finding]:
    if isinstance(node, Name) and node.id not in known:
        hint = suggestion(node.id[:200], known[:200])
        yield "10215", f"It reads {quoted(node.id)}, which is none of its own names.{hint}"
    elif isinstance(node, Call):
        yield "10214", f"It calls {quoted(node.function)}, but SED-ML defines no functions."
    elif isinstance(node, Lambda):
        yield "10202", "<lambda> is not in SED-ML's subset of MathML."
    elif isinstance(node, Symbol):
        yield "10205", f"The csymbol {quoted(node.name)} is no value of SED-ML."
    elif isinstance(node, Apply) and node.operator != "piecewise":
        yield from _operation(node, context)


def _operation(node: Apply, context: Context) -> Iterator[_Finding]:
    name, count = node.operator, len(node.args)
    operator = meta.operators().get(name)
    if operator is None or (
        operator.url and context.version not in operator.versions.get("sedml", ())
    ):
        yield "10205", f"The csymbol {quoted(name)} is not in SED-ML {context.version}."
    elif count < operator.least or (operator.most is not None and count > operator.most):
        yield "10218", f"{name} cannot take {count} operand{'s' * (count != 1)}."
    elif name in _AGGREGATES:
        yield "10219", f"A variable's dimensionTerm has replaced the csymbol {operator.url}."


def _findings(owner: Any, context: Context) -> list[_Finding]:
    found: list[_Finding] = []
    for xml in owner.extras.elements if owner.extras else ():
        namespace, name = split_name(xml.view().tag)
        if name == "math" and namespace != MATHML:
            found.append(("10201", f'<math> needs xmlns="{MATHML}".'))
    if (math := owner.math) is None:
        return found
    if math.source is not None:
        found += _markup(math.source.view())
    if not isinstance(math, Malformed):
        known = _known_names(owner)
        found += [finding for node in math.nodes() for finding in _node(node, known, context)]
    elif not found:
        counted = " takes " in math.reason and not math.reason.startswith("<math>")
        found.append(
            ("10218" if counted else "10201", f"Its math is no expression: {math.reason}.")
        )
    return found


def _faults(context: Context) -> dict[str, list[Fault]]:
    faults: defaultdict[str, list[Fault]] = defaultdict(list)
    for owner in context.all(CALCULATIONS):
        for number, message in dict.fromkeys(_findings(owner, context)):
            faults[number].append(Fault(message, owner))
    return faults


def _declare(number: str, summary: str, versions: str = "", severity: str = "error") -> None:
    @rule(f"sedml-{number}", summary, on=sedml.SedDocument, versions=versions, severity=severity)
    def math_is_allowed(document: sedml.SedDocument, context: Context) -> Faults:
        yield from context.cached(_faults).get(number, ())


_declare("10201", "Each formula is one MathML expression in a math element.")
_declare("10202", "Only SED-ML's subset of MathML is used.")
_declare("10203", "Only csymbol and annotations have an encoding.")
_declare("10204", "Only ci, csymbol and semantics have a definitionURL.")
_declare("10205", "Each csymbol is one that SED-ML defines.")
_declare("10206", "Only cn has a type.")
_declare("10207", "A number is an integer, a real, a rational or in e-notation.")
_declare("10214", "No name is called as a function.")
_declare("10215", "Each name is a variable, a parameter or the range of its calculation.")
_declare("10218", "Each operator has the right number of operands.")
_declare("10219", "A dimensionTerm is used in place of an aggregate csymbol.", "L1V4-", "warning")
