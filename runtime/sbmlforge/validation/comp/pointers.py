"""Ports, deletions and replacements each point to one element, which exists."""

from __future__ import annotations

from sbmlforge_bindings.comp import (
    Deletion,
    ExternalModelDefinition,
    Port,
    ReplacedBy,
    ReplacedElement,
    SBaseRef,
    Submodel,
)
from sbmlforge_bindings.sbml import SBase

from ...comp.errors import Breach
from ...comp.pointers import KINDS
from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import rule
from ..values import is_id, is_xml_id
from .composition import Pointer, outcomes

_ATTRIBUTES = {kind.field: kind.attribute for kind in KINDS} | {"deletion": "deletion"}


def _stated(pointer: SBaseRef, fields: list[str]) -> list[str]:
    """The attributes that a pointer has, even with a value that could not be read."""
    unread = (
        {name.rpartition("}")[2] for name in pointer.extras.attributes} if pointer.extras else ()
    )
    return [_ATTRIBUTES[f] for f in fields if getattr(pointer, f) or _ATTRIBUTES[f] in unread]


def _unprefixed(obj: SBase) -> list[str]:
    """The attributes of comp that the file has outside its namespace. Flattening reads them."""
    spelling = obj.extras.spelling if obj.extras else {}
    return [
        name
        for field, name in spelling.items()
        if field not in ("", "id", "name") and not name.startswith("{")
    ]


@rule(
    "comp-10102",
    "The attributes of comp are in its namespace.",
    on=(SBaseRef, Submodel, ExternalModelDefinition),
)
def attributes_have_the_prefix(obj: SBase, context: Context) -> Faults:
    if names := [name for name in _unprefixed(obj) if name not in _ATTRIBUTES.values()]:
        yield f"It has {' and '.join(names)} without the prefix of comp."


def _points_once(cls: type[SBaseRef], noun: str, none: str, several: str) -> None:
    fields = [kind.field for kind in KINDS if cls is not Port or kind.field != "port_ref"]
    fields += ["deletion"] if cls is ReplacedElement else []
    choices = ", ".join(_ATTRIBUTES[field] for field in fields)

    @rule(none, f"{noun} points to something.", on=cls)
    def points_to_something(pointer: SBaseRef, context: Context) -> Faults:
        if type(pointer) is not cls:
            return
        stated = _stated(pointer, fields)
        if not stated:
            yield f"It needs one of {choices}."
        elif set(stated) <= set(_unprefixed(pointer)):
            yield f"Its {stated[0]} lacks the prefix of comp, so it is no attribute of comp."

    @rule(several, f"{noun} points to one thing only.", on=cls)
    def points_to_one_thing(pointer: SBaseRef, context: Context) -> Faults:
        if type(pointer) is cls and len(stated := _stated(pointer, fields)) > 1:
            yield f"It has {' and '.join(stated)}. Keep one."


_points_once(SBaseRef, "An sBaseRef", "comp-20712", "comp-20713")
_points_once(Port, "A port", "comp-20801", "comp-20802")
_points_once(Deletion, "A deletion", "comp-20901", "comp-20902")
_points_once(ReplacedElement, "A replacedElement", "comp-21001", "comp-21002")
_points_once(ReplacedBy, "A replacedBy", "comp-21101", "comp-21102")


def _leads_somewhere(number: str, summary: str) -> None:
    well_formed = is_xml_id if number == "comp-20704" else is_id

    @rule(number, summary, on=(Port, Deletion, ReplacedElement, ReplacedBy))
    def leads_somewhere(pointer: Pointer, context: Context) -> Faults:
        error = outcomes(context).get(id(pointer))
        if not isinstance(error, Breach) or error.rule != number:
            return
        if error.value is not None and not well_formed(error.value):
            return
        if error.subject is pointer or context.ancestor(error.subject, type(pointer)) is pointer:
            yield Fault(error.cause, error.subject, error.value)
        elif context.parent(error.subject) is None:  # a port of this document reports by itself
            yield Fault(f"It uses a port that leads nowhere, at {error}", value=error.value)


_leads_somewhere("comp-20701", "A portRef names a port of the model that it points into.")
_leads_somewhere("comp-20702", "An idRef names an element of the model that it points into.")
_leads_somewhere("comp-20703", "A unitRef names a unit of the model that it points into.")
_leads_somewhere("comp-20704", "A metaIdRef names an element of the model that it points into.")
_leads_somewhere("comp-20705", "A pointer with an sBaseRef inside points to a submodel.")


@rule("comp-20711", "An sBaseRef is not spelt sbaseRef.", on=SBaseRef, severity="warning")
def current_spelling(pointer: SBaseRef, context: Context) -> Faults:
    if pointer.extras is not None and pointer.extras.spelling.get("", "").endswith("sbaseRef"):
        yield "The spelling <sbaseRef> is deprecated. Write <sBaseRef>."


@rule("comp-20803", "A port does not point through another port of its model.", on=Port)
def no_port_of_a_port(port: Port, context: Context) -> Faults:
    if port.port_ref:
        yield Fault("A port cannot have a portRef.", value=port.port_ref)


@rule("comp-21005", "A replaced deletion belongs to the submodel named.", on=ReplacedElement)
def deletion_of_the_submodel(pointer: ReplacedElement, context: Context) -> Faults:
    deletion = context.find(pointer.deletion, Deletion)
    submodel = context.find(pointer.submodel_ref, Submodel)
    if deletion and submodel and context.ancestor(deletion, Submodel) is not submodel:
        message = f"The deletion {pointer.deletion!r} is not one of {context.describe(submodel)}."
        yield Fault(message, value=pointer.deletion)


@rule("comp-21011", "A replaced deletion has no conversion factor.", on=ReplacedElement)
def deletion_is_not_converted(pointer: ReplacedElement, context: Context) -> Faults:
    if pointer.deletion and pointer.conversion_factor:
        message = "What is deleted has no value to convert. Remove the conversionFactor."
        yield Fault(message, value=pointer.conversion_factor)
