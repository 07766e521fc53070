"""What the schemas' tables decide: defaults to spell out, and fields that the target lacks."""

from __future__ import annotations

from sbmlforge_bindings.sbml import SpeciesReference
from sbmlforge_bindings.support.meta import Attribute, Child, info
from sbmlforge_bindings.support.objects import Element, ListOf, children, is_blank, peek

from .state import Conversion


def convert(conversion: Conversion) -> None:
    stack: list[Element] = [conversion.document]
    while stack:
        obj = stack.pop()
        table = info(obj)
        if obj.extras is not None:
            obj.extras.order = ()
            if conversion.source == "L3V2" and table.module != "sbml":
                _core_identity(obj, obj.extras.attributes, conversion)
        for attribute in table.attributes:
            if attribute.module == "sbml":
                _attribute(obj, attribute, conversion)
        for child in table.children:
            if child.module == "sbml" and child.field:
                _child(obj, child, conversion)
        stack += reversed(children(obj))


def _core_identity(obj: Element, attributes: dict[str, str], conversion: Conversion) -> None:
    """Level 3 Version 2 lets a package's object carry core's id and name beside its own."""
    for name in ("id", "name"):
        if name in attributes and attributes.pop(name) != getattr(obj, name, None):
            conversion.lose(f"{conversion.title} has no attribute {name} here", obj)


def _attribute(obj: Element, attribute: Attribute, conversion: Conversion) -> None:
    source, target = conversion.source, conversion.target
    value = getattr(obj, attribute.field)
    if target not in attribute.versions:
        if value is not None and value not in (attribute.initial, attribute.defaults.get(source)):
            conversion.lose(f"{conversion.title} has no attribute {attribute.name} here", obj)
        setattr(obj, attribute.field, attribute.initial)
    elif value is None and not _is_computed(obj, attribute):
        implied = (
            attribute.defaults.get(source) if source in attribute.versions else attribute.initial
        )
        if implied != attribute.defaults.get(target):
            setattr(obj, attribute.field, implied)


def _is_computed(obj: Element, attribute: Attribute) -> bool:
    """Whether this is a stoichiometry that a rule now gives, to which the default never applied."""
    is_stoichiometry = isinstance(obj, SpeciesReference) and attribute.field == "stoichiometry"
    return is_stoichiometry and getattr(obj, "constant", None) is False


def _child(obj: Element, child: Child, conversion: Conversion) -> None:
    value = peek(obj, child.field)
    if value is None:
        return
    tag = next(iter(child.tags))
    if conversion.target not in child.versions:
        if not isinstance(value, ListOf) or len(value):
            conversion.lose(f"{conversion.title} has no {tag}, which is dropped", obj)
        setattr(obj, child.field, [] if isinstance(value, ListOf) else None)
    elif isinstance(value, ListOf) and not len(value) and conversion.target != "L3V2":
        if value.extras is not None:
            value.extras.empty = False
        if not is_blank(value):
            conversion.lose("An empty list is dropped with its notes and annotation", value)
        setattr(obj, child.field, [])
