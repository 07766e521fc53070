"""Reactions, their participants and their kinetic laws."""

from __future__ import annotations

from sbmlforge_bindings.sbml import (
    KineticLaw,
    Parameter,
    Reaction,
    Species,
    SpeciesReference,
    StoichiometryMath,
)
from sbmlforge_bindings.support.objects import children, peek

from ..context import Context
from ..diagnostic import Fault, Faults
from ..leftovers import has_unread_child
from ..registry import rule
from .usage import LENIENT, is_local, participants, usage_of


@rule("21101", "A reaction has a reactant or a product.", on=Reaction, versions="L2 L3V1")
def reaction_changes_something(reaction: Reaction, context: Context) -> Faults:
    if not peek(reaction, "reactants") and not peek(reaction, "products"):
        yield "It has neither a reactant nor a product."


@rule("21103", "A kinetic law is not empty.", on=KineticLaw, versions="L2 L3V1")
def law_is_not_empty(law: KineticLaw, context: Context) -> Faults:
    if law.math is None and not (law.sbo_term or children(law) or has_unread_child(law)):
        yield "It is empty. Give it math, or leave it out."


@rule(
    "21113",
    "A stoichiometry is a number or a formula, not both.",
    on=SpeciesReference,
    versions="L2",
)
def number_or_formula(reference: SpeciesReference, context: Context) -> Faults:
    if reference.stoichiometry_math is None or reference.stoichiometry is None:
        return
    # The constructor supplies a stoichiometry of 1 unasked.
    if reference.line is not None or reference.stoichiometry != 1:
        message = "It has both a stoichiometry and a stoichiometryMath. Keep one."
        yield Fault(message, value=reference.stoichiometry)


@rule("21121", "A reaction lists each species that its kinetic law reads.", on=KineticLaw)
@rule(
    "21131",
    "A reaction lists each species that a stoichiometry formula reads.",
    on=StoichiometryMath,
    versions="L2",
    severity=LENIENT,
)
def species_are_listed(owner: KineticLaw | StoichiometryMath, context: Context) -> Faults:
    usage = usage_of(owner, context)
    reaction = context.ancestor(owner, Reaction)
    if usage is None or reaction is None:
        return
    listed = participants(reaction)
    # A misspelt participant is one fault, and would otherwise show again here.
    if not all(context.find(name, Species) for name in listed):
        return
    for name in usage.ids:
        if name not in listed and isinstance(context.find(name), Species):
            message = f"It reads {name!r}, which the reaction does not list. Add it as a modifier."
            yield Fault(message, value=name)


@rule("21124", "A local parameter is constant.", on=Parameter, versions="L2", severity=LENIENT)
def local_is_constant(parameter: Parameter, context: Context) -> Faults:
    if parameter.constant is False and is_local(parameter, context):
        yield Fault("Nothing can change a local parameter, so it must be constant.", value="false")


@rule(
    "21173",
    "No local parameter has the id of a species that its reaction lists.",
    on=Reaction,
    versions="L3",
    severity="error warning@L3V1",
)
def local_hides_no_participant(reaction: Reaction, context: Context) -> Faults:
    if reaction.kinetic_law is not None and (local := context.locals(reaction.kinetic_law)):
        for name in sorted(participants(reaction) & local.keys()):
            message = f"It hides the species {name!r}, which takes part in the reaction."
            yield Fault(message, local[name], name)
