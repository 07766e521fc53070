"""Component maps, and the package's attributes on `ci`."""

from __future__ import annotations

from collections.abc import Iterator

from sbmlforge_bindings.multi import RepresentationType, SpeciesTypeComponentMapInProduct
from sbmlforge_bindings.sbml import Model, Reaction, Species, SpeciesReference
from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.dialect import MATHML
from sbmlforge_bindings.support.errors import suggestion
from sbmlforge_bindings.support.root import spellings
from sbmlforge_bindings.support.tree import Name

from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import rule
from ..values import split_name
from .lookup import Lookup

_Map = SpeciesTypeComponentMapInProduct


def _values(context: Context, attribute: str) -> Iterator[tuple[object, str]]:
    for owner, math in context.formulas:
        for node in math.nodes():
            if isinstance(node, Name) and (value := node.attribute(attribute)) is not None:
                yield owner, value


@rule("multi-10201", "A ci has no multi attribute but the two that are defined.", on=Model)
def known_attributes(model: Model, context: Context) -> Faults:
    module = meta.modules()["multi"]
    namespaces = {name for version in module.versions.values() for name in spellings(version)}
    known = [attribute.name for attribute in module.ci_attributes]
    for owner, math in context.mathml():
        for ci in math.source.view().iter(f"{{{MATHML}}}ci") if math.source else ():
            for namespace, name in map(split_name, ci.keys()):
                if namespace in namespaces and name not in known:
                    message = f"A ci has the unknown attribute {name!r}.{suggestion(name, known)}"
                    yield Fault(message, at=owner, value=name)


@rule("multi-10202", "A ci's speciesReference is a participant of its reaction.", on=Model)
def reference_is_participant(model: Model, context: Context) -> Faults:
    for owner, name in _values(context, "multi:speciesReference"):
        reaction = context.ancestor(owner, Reaction)
        sides = (reaction.reactants, reaction.products, reaction.modifiers) if reaction else ()
        known = [id for side in sides for id in side.ids()]
        if name not in known:
            message = f"A ci names {name!r}, which is no participant of the same reaction."
            yield Fault(message + suggestion(name, known), at=owner, value=name)


@rule("multi-10203", "A ci's representationType is sum or numericValue.", on=Model)
def representation_type(model: Model, context: Context) -> Faults:
    for owner, name in _values(context, "multi:representationType"):
        if name not in list(RepresentationType):
            message = f"A ci has the representationType {name!r}, not 'sum' or 'numericValue'."
            yield Fault(message, at=owner, value=name)


def _reactant(entry: _Map, context: Context) -> SpeciesReference | None:
    reaction = context.ancestor(entry, Reaction)
    return reaction.reactants.get(entry.reactant) if reaction else None


def _check_component(reference: SpeciesReference | None, name: str, context: Context) -> Faults:
    lookup = context.cached(Lookup)
    species = context.find(reference.species, Species) if reference else None
    yield from lookup.check(lookup.root(species.multi.species_type if species else None), name)


@rule("multi-21904", "A component map names a reactant of its reaction.", on=_Map)
def map_reactant(entry: _Map, context: Context) -> Faults:
    reaction = context.ancestor(entry, Reaction)
    if reaction is not None and entry.reactant and _reactant(entry, context) is None:
        hint = suggestion(entry.reactant, reaction.reactants.ids())
        message = f"No reactant of {reaction.id!r} has the id {entry.reactant!r}.{hint}"
        yield Fault(message, value=entry.reactant)


@rule("multi-21905", "A reactantComponent is a component of that reactant.", on=_Map)
def map_source(entry: _Map, context: Context) -> Faults:
    return _check_component(_reactant(entry, context), entry.reactant_component, context)


@rule("multi-21906", "A productComponent is a component of its product.", on=_Map)
def map_target(entry: _Map, context: Context) -> Faults:
    product = context.ancestor(entry, SpeciesReference)
    return _check_component(product, entry.product_component, context)
