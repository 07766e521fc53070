"""Species, and the conversion factors that scale them."""

from __future__ import annotations

from sbmlforge_bindings.sbml import Compartment, Model, Parameter, Reaction, Species

from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import not_checked, rule
from .usage import is_point, reacting_species, variable_rules


@rule("20204", "A model with species has a compartment.", on=Model)
def species_need_a_compartment(model: Model, context: Context) -> Faults:
    if context.all(Species) and not context.all(Compartment):
        yield "It has species but no compartment to hold them."


@rule(
    "20602",
    "A species that stands for an amount has no spatial size units.",
    on=Species,
    versions="L2V1-L2V2",
)
def amount_has_no_size_units(species: Species, context: Context) -> Faults:
    if species.has_only_substance_units and species.spatial_size_units is not None:
        message = "It has only substance units, so it cannot have spatialSizeUnits."
        yield Fault(message, value=species.spatial_size_units)


@rule(
    "20603",
    "A species in a compartment without dimensions has no spatial size units.",
    on=Species,
    versions="L2V1-L2V2",
)
def point_has_no_size_units(species: Species, context: Context) -> Faults:
    if species.spatial_size_units is not None and _in_point(species, context):
        message = "Its compartment has no dimensions, so it cannot have spatialSizeUnits."
        yield Fault(message, value=species.spatial_size_units)


@rule(
    "20604",
    "A species in a compartment without dimensions has no initial concentration.",
    on=Species,
    versions="L2",
)
def point_has_no_concentration(species: Species, context: Context) -> Faults:
    if species.initial_concentration is not None and _in_point(species, context):
        message = "Its compartment has no dimensions. Give it an initialAmount instead."
        yield Fault(message, value=species.initial_concentration)


@rule("20609", "A species has an initial amount or an initial concentration, not both.", on=Species)
def amount_or_concentration(species: Species, context: Context) -> Faults:
    if species.initial_amount is not None and species.initial_concentration is not None:
        yield "It has both an initialAmount and an initialConcentration. Keep one."


@rule("20610", "Reactions and a rule do not both change a species.", on=Species)
def reactions_or_rule(species: Species, context: Context) -> Faults:
    equation = context.cached(variable_rules).get(species.id)
    if equation is None or context.value(species, "constant"):
        return
    if reaction := _changing_reaction(species, context):
        message = (
            f"The {reaction} changes {species.id!r} too. "
            'Give the species boundaryCondition="true", or drop the rule.'
        )
        yield Fault(message, equation, species.id)


@rule("20611", "A constant reactant or product is a boundary species.", on=Species)
def constant_is_not_consumed(species: Species, context: Context) -> Faults:
    if species.constant and (reaction := _changing_reaction(species, context)):
        yield f'It is constant, yet the {reaction} changes it. Give it boundaryCondition="true".'


@rule(
    "20613", "A compartment holds at most one species of each type.", on=Model, versions="L2V2-L2V5"
)
def one_pool_per_type(model: Model, context: Context) -> Faults:
    pools: dict[tuple[str, str], Species] = {}
    for species in context.all(Species):
        if species.species_type is not None:
            first = pools.setdefault((species.compartment, species.species_type), species)
            if first is not species:
                message = (
                    f"The compartment {species.compartment!r} already holds {first.id!r}, "
                    f"which is also of type {species.species_type!r}."
                )
                yield Fault(message, species, species.species_type)


@rule("20705", "A conversion factor is constant.", on=(Model, Species), versions="L3")
def conversion_factor_is_constant(holder: Model | Species, context: Context) -> Faults:
    factor = context.find(holder.conversion_factor, Parameter)
    if factor is not None and factor.constant is False:
        yield Fault(f"Its conversion factor {factor.id!r} is not constant.", value=factor.id)


def _in_point(species: Species, context: Context) -> bool:
    return is_point(context.find(species.compartment, Compartment))


def _changing_reaction(species: Species, context: Context) -> str | None:
    """The first reaction that changes a species, in words."""
    reference = context.cached(reacting_species).get(species.id)
    if reference is None or context.value(species, "boundary_condition") is not False:
        return None
    return context.describe(context.ancestor(reference, Reaction))


not_checked("21112", "Withdrawn in favour of 20611.")
