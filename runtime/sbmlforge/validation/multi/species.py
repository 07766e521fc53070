"""What a species says of its sites and features."""

from __future__ import annotations

from sbmlforge_bindings.multi import (
    OutwardBindingSite,
    Relation,
    SpeciesFeature,
    SpeciesFeatureType,
    SubListOfSpeciesFeatures,
)
from sbmlforge_bindings.sbml import Species
from sbmlforge_bindings.support.errors import suggestion
from sbmlforge_bindings.support.objects import peek, walk

from ...multi.components import Component
from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import rule
from .lookup import Lookup

# Some faults below are warnings because libSBML accepts them, and so files have them.


def _root(item: object, context: Context) -> Component | None:
    species = context.ancestor(item, Species)
    return context.cached(Lookup).root(species.multi.species_type if species else None)


def _feature_type(feature: SpeciesFeature, context: Context) -> SpeciesFeatureType | None:
    root = _root(feature, context)
    group = context.ancestor(feature, SubListOfSpeciesFeatures)
    name = feature.component or (group.component if group else None)
    named = context.cached(Lookup).find(root, name)
    for scope in filter(None, (named, root)):
        for component in scope.descendants():
            if kind := component.type.species_feature_types.get(feature.species_feature_type):
                return kind
    return None


def _repeated_ids(species: Species, cls: type) -> Faults:
    seen = set()
    for item in list(walk(species))[1:]:
        id = getattr(item, "id", None)
        if id and id in seen and isinstance(item, cls):
            yield Fault(f"The id {id!r} is already used in this species.", at=item, value=id)
        seen.add(id)


@rule("multi-10308", "The id of a sublist of features is unique in its species.", on=Species)
def unique_sublists(species: Species, context: Context) -> Faults:
    return _repeated_ids(species, SubListOfSpeciesFeatures)


@rule("multi-10309", "The id of a feature is unique in its species.", on=Species)
def unique_features(species: Species, context: Context) -> Faults:
    return _repeated_ids(species, SpeciesFeature)


@rule("multi-21213", "A species with outward binding sites has a speciesType.", on=Species)
def sites_need_a_type(species: Species, context: Context) -> Faults:
    if species.multi.outward_binding_sites and species.multi.species_type is None:
        yield "It lists binding sites, but has no speciesType that they could belong to."


@rule("multi-21214", "A species with features has a speciesType.", on=Species)
def features_need_a_type(species: Species, context: Context) -> Faults:
    if species.multi.species_features and species.multi.species_type is None:
        yield "It lists features, but has no speciesType that they could belong to."


@rule("multi-21212", "A sublist names a component of its species.", on=SubListOfSpeciesFeatures)
def sublist_component(group: SubListOfSpeciesFeatures, context: Context) -> Faults:
    yield from context.cached(Lookup).check(_root(group, context), group.component)


@rule("multi-21215", "Features that repeat combine only by and.", on=SubListOfSpeciesFeatures)
def repeats_only_in_and(group: SubListOfSpeciesFeatures, context: Context) -> Faults:
    for feature in group.species_features if group.relation in (Relation.OR, Relation.NOT) else ():
        kind = _feature_type(feature, context)
        if kind is not None and (kind.occur or 1) > 1:
            message = (
                f"Its relation is '{group.relation}', but {kind.id!r} occurs {kind.occur} times."
            )
            yield Fault(message, value=str(group.relation))
            return


@rule("multi-21216", "A sublist has two or more features.", on=SubListOfSpeciesFeatures)
def two_features(group: SubListOfSpeciesFeatures, context: Context) -> Faults:
    if len(group.species_features) == 1:
        yield "It has only one feature."


@rule("multi-21303", "An outward binding site has a bindingStatus.", on=OutwardBindingSite)
def site_has_status(site: OutwardBindingSite, context: Context) -> Faults:
    if site.binding_status is None and not (site.extras and site.extras.attributes):
        yield Fault("It has no bindingStatus, and is read as 'either'.", severity="warning")


@rule("multi-21305", "An outward binding site names a site of its species.", on=OutwardBindingSite)
def site_component(site: OutwardBindingSite, context: Context) -> Faults:
    return context.cached(Lookup).check_site(_root(site, context), site.component)


@rule("multi-21306", "An outward binding site is in no bond of the species' type.", on=Species)
def site_is_outward(species: Species, context: Context) -> Faults:
    lookup = context.cached(Lookup)
    root = lookup.root(species.multi.species_type) if species.multi.outward_binding_sites else None
    bound = {
        lookup.find(component, end)
        for component in (root.descendants() if root else ())
        for bond in component.type.in_species_type_bonds
        for end in (bond.binding_site1, bond.binding_site2)
    } - {None}
    for site in species.multi.outward_binding_sites:
        if lookup.find(root, site.component) in bound:
            message = f"{site.component!r} is held by a bond of the type, so it is not outward."
            yield Fault(message, at=site, value=site.component)


@rule("multi-21404", "A feature's type belongs to the type of its species.", on=SpeciesFeature)
def feature_type_exists(feature: SpeciesFeature, context: Context) -> Faults:
    root, name = _root(feature, context), feature.species_feature_type
    if root is not None and name and _feature_type(feature, context) is None:
        known = [id for c in root.descendants() for id in c.type.species_feature_types.ids()]
        message = f"The species type {root.id!r} has no feature {name!r}.{suggestion(name, known)}"
        yield Fault(message, value=name)


@rule("multi-21405", "A feature occurs no more often than its type.", on=SpeciesFeature)
def feature_occurs(feature: SpeciesFeature, context: Context) -> Faults:
    kind = _feature_type(feature, context)
    if feature.occur == 0:
        yield Fault("Its occur is 0, and is read as 1.", value="0", severity="warning")
    elif kind is not None and feature.occur and kind.occur and feature.occur > kind.occur:
        message = f"Its occur is {feature.occur}, but that of {kind.id!r} is only {kind.occur}."
        yield Fault(message, value=str(feature.occur))


@rule("multi-21406", "A feature names a component of its species.", on=SpeciesFeature)
def feature_component(feature: SpeciesFeature, context: Context) -> Faults:
    yield from context.cached(Lookup).check(_root(feature, context), feature.component)


@rule("multi-21408", "A feature has a value.", on=SpeciesFeature)
def feature_has_values(feature: SpeciesFeature, context: Context) -> Faults:
    values = peek(feature, "species_feature_values")
    if not values and not getattr(values, "extras", None):
        yield Fault("It has no list of values.", severity="warning")


@rule("multi-21504", "A feature's values are possible values of its type.", on=SpeciesFeature)
def values_are_possible(feature: SpeciesFeature, context: Context) -> Faults:
    kind = _feature_type(feature, context)
    if kind is None:
        return
    possible = kind.possible_species_feature_values
    for value in feature.species_feature_values:
        if value.value and value.value not in possible:
            hint = suggestion(value.value, possible.ids())
            message = f"{value.value!r} is no possible value of the feature {kind.id!r}.{hint}"
            yield Fault(message, at=value, value=value.value)
