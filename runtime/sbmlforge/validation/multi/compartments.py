"""Compartment types, and composite compartments."""

from __future__ import annotations

from collections import Counter

from sbmlforge_bindings.multi import CompartmentReference, SpeciesTypeInstance
from sbmlforge_bindings.sbml import Compartment, Model, ModifierSpeciesReference, SpeciesReference
from sbmlforge_bindings.support.errors import suggestion

from ..context import Context
from ..diagnostic import Fault, Faults
from ..graphs import chain, cycles
from ..registry import rule


@rule("multi-20304", "The parts of a compartment are types if it is one.", on=Compartment)
def parts_are_alike(compartment: Compartment, context: Context) -> Faults:
    own = compartment.multi.is_type
    for reference in compartment.multi.compartment_references:
        part = context.find(reference.compartment, Compartment)
        if part is not None and {own, part.multi.is_type} == {True, False}:
            kind, other = (compartment.id, part.id) if own else (part.id, compartment.id)
            message = f"{kind!r} is a compartment type and {other!r} is not, so they cannot nest."
            yield Fault(message, at=reference, value=reference.compartment)


@rule("multi-20305", "Only a compartment that is no type has a compartmentType.", on=Compartment)
def type_has_no_type(compartment: Compartment, context: Context) -> Faults:
    name = compartment.multi.compartment_type
    if not name:
        return
    template = context.find(name, Compartment)
    if compartment.multi.is_type:
        yield Fault(f"It is a type itself, yet has the compartmentType {name!r}.", value=name)
    elif template is None or template.multi.is_type is False:
        hint = context.suggest(name, Compartment) if template is None else ""
        message = f"Its compartmentType {name!r} is no compartment type.{hint}"
        yield Fault(message, value=name, severity="warning")


@rule("multi-22005", "References to one compartment have ids to tell them apart.", on=Compartment)
def repeats_have_ids(compartment: Compartment, context: Context) -> Faults:
    references = compartment.multi.compartment_references
    counts = Counter(reference.compartment for reference in references)
    for reference in references:
        if reference.compartment and counts[reference.compartment] > 1 and not reference.id:
            message = (
                f"It needs an id, as it is not the only one to name {reference.compartment!r}."
            )
            yield Fault(message, at=reference)


@rule("multi-22006", "No compartment is a part of itself.", on=Model)
def no_cycle(model: Model, context: Context) -> Faults:
    edges = {
        compartment.id: [r.compartment for r in compartment.multi.compartment_references]
        for compartment in context.all(Compartment)
    }
    for cycle in cycles(edges):
        yield Fault(f"It contains itself: {chain(cycle)}.", at=context.find(cycle[0], Compartment))


def _reference_ids(context: Context) -> set[str]:
    return {reference.id for reference in context.all(CompartmentReference) if reference.id}


def _names_a_reference(name: str | None, context: Context) -> Faults:
    known = context.cached(_reference_ids)
    if name and name not in known:
        message = f"No compartment has the reference {name!r}.{suggestion(name, known)}"
        yield Fault(message, value=name)


@rule("multi-20806", "An instance's compartmentReference exists.", on=SpeciesTypeInstance)
def instance_is_placed(instance: SpeciesTypeInstance, context: Context) -> Faults:
    return _names_a_reference(instance.compartment_reference, context)


@rule(
    "multi-21702",
    "A participant's compartmentReference exists.",
    on=(SpeciesReference, ModifierSpeciesReference),
)
def participant_is_placed(
    reference: SpeciesReference | ModifierSpeciesReference, context: Context
) -> Faults:
    return _names_a_reference(reference.multi.compartment_reference, context)
