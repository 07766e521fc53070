"""The markup of formulas: which MathML elements and attributes SBML allows."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from lxml import etree

from sbmlforge_bindings.sbml import FunctionDefinition, Model
from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.dialect import MATHML
from sbmlforge_bindings.support.parsing import line_of
from sbmlforge_bindings.support.tree import Malformed, Math

from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import rule
from ..values import quoted, split_name
from .usage import LENIENT, all_usages

_Finding = tuple[str, str, str]
"""The rule, the message and the offending value."""

_STRUCTURE = frozenset(
    """math apply ci cn sep csymbol lambda bvar piecewise piece otherwise degree logbase semantics
    annotation annotation-xml""".split()
)
_ATTRIBUTE_HOMES = {
    "encoding": ("10203", ("csymbol", "annotation", "annotation-xml", "semantics")),
    "definitionURL": ("10204", ("ci", "csymbol", "semantics")),
    "type": ("10206", ("cn",)),
}
_NUMBER_TYPES = ("integer", "real", "e-notation", "rational")


def _is_available(name: str, context: Context) -> bool:
    operator = meta.operators().get(name)
    if operator is None:
        return name == "piecewise"
    return any(context.versions.get(m) in versions for m, versions in operator.versions.items())


def _outside_annotations(math: etree._Element) -> Iterator[etree._Element]:
    stack = [math]
    while stack:
        element = stack.pop()
        yield element
        if not split_name(element.tag)[1].startswith("annotation"):
            stack += element.iterchildren(etree.Element, reversed=True)


def _child_names(element: etree._Element) -> list[str]:
    return [split_name(child.tag)[1] for child in element.iterchildren(etree.Element)]


def _element_findings(element: etree._Element, context: Context) -> Iterator[_Finding]:
    namespace, name = split_name(element.tag)
    if namespace != MATHML:
        yield "10201", f"<{name}> is not in the MathML namespace, {MATHML}.", name
    elif name not in _STRUCTURE and name not in meta.operators():
        yield "10202", f"<{name}> is not in SBML's subset of MathML.", name
    for attribute, (number, homes) in _ATTRIBUTE_HOMES.items():
        allowed = name in homes and not (name == "ci" and context.version < "L2V5")
        if element.get(attribute) is not None and not allowed:
            yield number, f"<{name}> cannot have the attribute {attribute}.", attribute
    if name == "cn" and (kind := element.get("type", "real")) not in _NUMBER_TYPES:
        yield "10207", f"type={quoted(kind)} is not one of {', '.join(_NUMBER_TYPES)}.", kind
    has_units = any(split_name(key)[1] == "units" for key in element.attrib)
    if has_units and name != "cn" and context.level > 2:
        yield "10220", f"<{name}> cannot have units: only a number can.", "units"
    if name == "csymbol" and not element.get("definitionURL", "").strip():
        yield "10205", "<csymbol> has no definitionURL.", name
    if name == "bvar" and context.level > 2 and _child_names(element) != ["ci"]:
        yield "20308", "<bvar> must hold exactly one <ci>.", name


def _malformation(owner: Any, element: etree._Element, reason: str) -> Iterator[_Finding]:
    """The rule for math that uses only what is allowed, and still is no expression."""
    message = f"Its math is no expression: {reason}."
    if not isinstance(owner, FunctionDefinition):
        of_operator = reason.startswith(("<log>", "<root>", "<piece", "<otherwise>"))
        yield "10218" if of_operator else "10201", message, ""
        return
    tops = element.findall("{*}*")
    if len(tops) == 1 and tops[0].tag == f"{{{MATHML}}}semantics":
        tops = tops[0].findall("{*}*")[:1]
    if [split_name(top.tag)[1] for top in tops] != ["lambda"]:
        yield "20301", message, ""
    else:
        yield "20304" if reason.startswith("<bvar>") else "20305", message, ""


def _markup_faults(owner: Any, math: Math, context: Context) -> list[tuple[str, Fault]]:
    assert math.source is not None
    source = math.source.view()
    found: dict[_Finding, int | None] = {}
    for element in _outside_annotations(source):
        for finding in _element_findings(element, context):
            if finding[0] != "10201" or all(number != "10201" for number, _, _ in found):
                found.setdefault(finding, line_of(element))
    if isinstance(math, Malformed) and not found:
        found = dict.fromkeys(_malformation(owner, source, math.reason), line_of(source))
    return [
        (number, Fault(message, owner, value or None, line=line))
        for (number, message, value), line in found.items()
    ]


def _unavailable(context: Context) -> Iterator[tuple[str, Fault]]:
    """Operators and symbols that are unknown, or that belong to another version."""
    seen: dict[str, bool] = {}
    for usage in all_usages(context):
        names = [node.operator for node in usage.operations] + [node.name for node in usage.symbols]
        for name in dict.fromkeys(names):
            if name not in seen:
                seen[name] = _is_available(name, context)
            if seen[name]:
                continue
            operator = meta.operators().get(name)
            if operator is not None and operator.url is None:
                yield "10202", Fault(f"<{name}> is not in {context.version}.", usage.owner, name)
            elif operator is not None or not context.has_foreign_packages:
                message = f"The csymbol {quoted(name)} is not in {context.version}."
                yield "10205", Fault(message, usage.owner, name)


def _misplaced_math(context: Context) -> Iterator[tuple[str, Fault]]:
    """MathML that is in the wrong namespace, or outside any `math`."""
    for obj in context.objects:
        for xml in obj.extras.elements if obj.extras and hasattr(obj, "math") else ():
            namespace, name = split_name(xml.view().tag)
            if name == "math" and namespace != MATHML:
                message = f'<math> needs xmlns="{MATHML}".'
            elif (
                name != "math"
                and (name in _STRUCTURE or namespace == MATHML)
                and name != "annotation"
            ):
                message = f"<{name}> must be inside a <math> element."
            else:
                continue
            yield "10201", Fault(message, obj, name, line=line_of(xml.view()))


def _faults(context: Context) -> dict[str, list[Fault]]:
    found = [*_unavailable(context), *_misplaced_math(context)]
    for owner, math in context.mathml():
        if math.source is not None:
            found += _markup_faults(owner, math, context)
    faults: defaultdict[str, list[Fault]] = defaultdict(list)
    for number, fault in found:
        faults[number].append(fault)
    return faults


def _declare(number: str, summary: str, versions: str = "", severity: str = "error") -> None:
    @rule(number, summary, on=Model, versions=versions, severity=severity)
    def markup_is_allowed(model: Model, context: Context) -> Faults:
        yield from context.cached(_faults).get(number, ())


_declare("10201", "Each formula is one MathML expression in a math element.")
_declare("10202", "Only SBML's subset of MathML is used.")
_declare("10203", "Only csymbol and annotations have an encoding.")
_declare("10204", "Only ci, csymbol and semantics have a definitionURL.")
_declare("10205", "Each csymbol is one that SBML defines.")
_declare("10206", "Only cn has a type.")
_declare("10207", "A number is an integer, a real, a rational or in e-notation.")
_declare("10218", "Each operator has the right number of operands.", severity=LENIENT)
_declare("10220", "Only cn has units.", "L3")
_declare("20301", "A function definition is a lambda.")
_declare("20304", "A function reads only its own parameters.")
_declare("20305", "A function gives a number, or true or false.")
_declare("20308", "Each parameter of a lambda is one name.", "L3")
