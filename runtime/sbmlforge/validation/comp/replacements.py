"""An element is claimed only once, and its replacement is fit to stand for it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from sbmlforge_bindings import sbml
from sbmlforge_bindings.comp import Deletion, Port, ReplacedBy, ReplacedElement, SBaseRef
from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.objects import peek

from ...comp.definitions import Definition, definers
from ...comp.pointers import Target
from ...units.declarations import Declarations
from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import rule
from .composition import Pointer, definition, describe, target, targets

_REPLACEMENTS = (ReplacedElement, ReplacedBy)
_PARAMETERS = (sbml.Parameter, sbml.LocalParameter)
_QUANTITIES = (*_PARAMETERS, sbml.Compartment, sbml.Species, sbml.Reaction, sbml.SpeciesReference)


class Exchange(NamedTuple):
    old: Target
    new: Target


def _exchange(pointer: ReplacedElement | ReplacedBy, context: Context) -> Iterator[Exchange]:
    """The two sides of a replacement, unless it leads nowhere."""
    if (inner := target(pointer, context)) is not None:
        by = isinstance(pointer, ReplacedBy)
        parent = context.parent(pointer)
        outer = Target((), definition(context), parent if by else context.parent(parent))
        yield Exchange(outer, inner) if by else Exchange(inner, outer)


def _clashes(context: Context, first: type[Pointer], second: type[Pointer]) -> Faults:
    """Report each pointer of the second class whose target one of the first has already."""
    claims: dict[tuple[int, ...], SBaseRef] = {}
    for pointer, found in targets(context, first):
        claims.setdefault(found.key, pointer)
    for pointer, found in targets(context, second):
        other = claims.get(found.key, pointer)
        if other is not pointer:
            message = f"The {context.describe(other)} points to {describe(found)} too."
            yield Fault(message, at=pointer)


@rule("comp-20804", "Two ports of a model do not point to one element.", on=sbml.Model)
def ports_differ(model: sbml.Model, context: Context) -> Faults:
    return _clashes(context, Port, Port)


@rule("comp-21010", "An element is replaced only once.", on=sbml.Model)
def replaced_once(model: sbml.Model, context: Context) -> Faults:
    return _clashes(context, ReplacedElement, ReplacedElement)


@rule("comp-20714", "An element that is deleted or replaced has no other use.", on=sbml.Model)
def one_use(model: sbml.Model, context: Context) -> Faults:
    for second in (Deletion, ReplacedElement, ReplacedBy, Port):
        yield from _clashes(context, Deletion, second)
    for second in (ReplacedBy, Port):
        yield from _clashes(context, ReplacedElement, second)
    for kind in (Deletion, ReplacedElement, ReplacedBy):
        for pointer, found in targets(context, kind):
            plugin = peek(found.obj, "comp")
            if plugin is not None and plugin.replaced_by is not None:
                yield Fault(f"It points to {describe(found)}, which has a replacedBy.", pointer)


@rule("comp-21201", "A replacement is of the class of what it replaces.", on=_REPLACEMENTS)
def same_class(pointer: ReplacedElement | ReplacedBy, context: Context) -> Faults:
    for old, new in _exchange(pointer, context):
        as_parameter = isinstance(old.obj, _PARAMETERS) and isinstance(new.obj, _QUANTITIES)
        if not as_parameter and not isinstance(new.obj, type(old.obj)):
            yield f"The {describe(new)} cannot stand for the {describe(old)}: their classes differ."


def _lost_ids(pointer: ReplacedElement | ReplacedBy, context: Context, number: str) -> Faults:
    for old, new in _exchange(pointer, context):
        kept = {attribute.name for _, attribute in definers(new.obj)}
        kept |= {"id"} if getattr(new.obj, "id", None) else set()
        for _, attribute in definers(old.obj):
            if attribute.name not in kept and _id_rule(attribute) == number:
                yield f"The {describe(new)} needs an {attribute.name}, as {describe(old)} has one."


def _id_rule(attribute: meta.Attribute) -> str:
    if attribute.module not in ("sbml", "comp"):
        return "comp-21204"
    return "comp-21203" if attribute.name == "metaid" else "comp-21202"


@rule("comp-21202", "The replacement of an element with an id has an id.", on=_REPLACEMENTS)
def id_is_kept(pointer: ReplacedElement | ReplacedBy, context: Context) -> Faults:
    return _lost_ids(pointer, context, "comp-21202")


@rule("comp-21203", "The replacement of an element with a metaid has one.", on=_REPLACEMENTS)
def metaid_is_kept(pointer: ReplacedElement | ReplacedBy, context: Context) -> Faults:
    return _lost_ids(pointer, context, "comp-21203")


@rule("comp-21204", "A replacement has the ids that other packages define.", on=_REPLACEMENTS)
def package_ids_are_kept(pointer: ReplacedElement | ReplacedBy, context: Context) -> Faults:
    return _lost_ids(pointer, context, "comp-21204")


def _declarations(root: Context) -> dict[Definition, Declarations]:
    return {}


def _declared(model: Definition, context: Context) -> Declarations:
    known = context.root.cached(_declarations)
    if model not in known:
        known[model] = Declarations(model.model, context.level)
    return known[model]


@rule(
    "comp-10501",
    "A replacement has the units of what it replaces, times any conversion factor.",
    on=_REPLACEMENTS,
    severity="warning",
)
def same_units(pointer: ReplacedElement | ReplacedBy, context: Context) -> Faults:
    for old, new in _exchange(pointer, context):
        before, after = (_declared(side.definition, context).of(side.obj) for side in (old, new))
        name = getattr(pointer, "conversion_factor", None)
        if name and before is not None:
            factor = _declared(new.definition, context).of(context.find(name, sbml.Parameter))
            before = None if factor is None else before * factor
        if before is not None and after is not None:
            if before != after:
                converted = f", times {name!r}," if name else ""
                yield (
                    f"The {describe(new)} is in {after}, but the {describe(old)}{converted} is in "
                    f"{before}."
                )
        elif not name:
            sizes = [getattr(side.obj, "spatial_dimensions", None) for side in (old, new)]
            if None not in sizes and sizes[0] != sizes[1]:
                yield (
                    f"The {describe(new)} has {sizes[1]:g} dimensions, but the {describe(old)} "
                    f"has {sizes[0]:g}."
                )
