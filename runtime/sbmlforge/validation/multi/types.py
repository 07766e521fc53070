"""Species types: their parts, indexes and bonds."""

from __future__ import annotations

from sbmlforge_bindings.multi import (
    BindingSiteSpeciesType,
    InSpeciesTypeBond,
    SpeciesFeatureType,
    SpeciesType,
    SpeciesTypeComponentIndex,
)
from sbmlforge_bindings.sbml import Model

from ...multi.components import Component
from ..context import Context
from ..diagnostic import Fault, Faults
from ..graphs import chain, cycles
from ..registry import not_checked, rule
from .lookup import Lookup

not_checked("multi-10101", "A document uses the package only by declaring its namespace.")
not_checked("multi-10303", "Every attribute value is a string.")


def _scope(item: object, context: Context) -> Component | None:
    kind = context.ancestor(item, SpeciesType)
    return context.cached(Lookup).root(kind.id if kind else None)


@rule("multi-20501", "A binding site has no parts.", on=BindingSiteSpeciesType)
def site_is_atomic(site: BindingSiteSpeciesType, context: Context) -> Faults:
    if site.species_type_instances:
        yield "It has instances, but a binding site cannot be made of other types."


@rule("multi-20604", "A feature type occurs a positive number of times.", on=SpeciesFeatureType)
def feature_occurs(feature: SpeciesFeatureType, context: Context) -> Faults:
    if feature.occur == 0:  # libSBML accepts it, so files have it
        yield Fault("Its occur is 0, and is read as 1.", value="0", severity="warning")


# libSBML accepts such a cycle. Expansion refuses it if a species has the type.
@rule("multi-20805", "No species type contains itself.", on=Model, severity="warning")
def no_cycle(model: Model, context: Context) -> Faults:
    types = context.all(SpeciesType)
    for cycle in cycles({t.id: [i.species_type for i in t.species_type_instances] for t in types}):
        yield Fault(f"It contains itself: {chain(cycle)}.", at=context.find(cycle[0], SpeciesType))


@rule("multi-20904", "An index names a component of its type.", on=SpeciesTypeComponentIndex)
def index_component(index: SpeciesTypeComponentIndex, context: Context) -> Faults:
    lookup, scope = context.cached(Lookup), _scope(index, context)
    if index.identifying_parent:
        scope = lookup.find(scope, index.identifying_parent, index)
    yield from lookup.check(scope, index.component, index)


@rule(
    "multi-20907", "An identifyingParent is a component of its type.", on=SpeciesTypeComponentIndex
)
def index_parent(index: SpeciesTypeComponentIndex, context: Context) -> Faults:
    yield from context.cached(Lookup).check(_scope(index, context), index.identifying_parent, index)


@rule("multi-21104", "A bond's bindingSite1 is a binding site of its type.", on=InSpeciesTypeBond)
def first_end(bond: InSpeciesTypeBond, context: Context) -> Faults:
    return context.cached(Lookup).check_site(_scope(bond, context), bond.binding_site1)


@rule("multi-21105", "A bond's bindingSite2 is a binding site of its type.", on=InSpeciesTypeBond)
def second_end(bond: InSpeciesTypeBond, context: Context) -> Faults:
    return context.cached(Lookup).check_site(_scope(bond, context), bond.binding_site2)


@rule("multi-21106", "A bond joins two sites, and a site has one bond.", on=SpeciesType)
def one_bond_per_site(kind: SpeciesType, context: Context) -> Faults:
    lookup = context.cached(Lookup)
    root = lookup.root(kind.id) if kind.in_species_type_bonds else None
    used: set[Component | None] = set()
    for bond in kind.in_species_type_bonds:
        names = bond.binding_site1, bond.binding_site2
        ends = [lookup.find(root, name) for name in names]
        if names[0] and (names[0] == names[1] or (ends[0] is not None and ends[0] is ends[1])):
            yield Fault(f"It binds {names[0]!r} to itself.", at=bond, value=names[0])
        for name, end in zip(names, ends, strict=True):
            if end is not None and end in used:
                message = f"Another bond holds {name!r} already."
                yield Fault(message, at=bond, value=name, severity="warning")
        used.update(ends)
