"""Modelling practice: what is allowed, but is likely a slip."""

from __future__ import annotations

from typing import Any

from sbmlforge_bindings.sbml import (
    Compartment,
    Constraint,
    Delay,
    EventAssignment,
    FunctionDefinition,
    InitialAssignment,
    KineticLaw,
    LocalParameter,
    Model,
    Parameter,
    Priority,
    Reaction,
    Rule,
    SBase,
    Species,
    Trigger,
    UnitDefinition,
)
from sbmlforge_bindings.support.objects import is_blank, peek

from ..context import Context
from ..diagnostic import Fault, Faults
from ..leftovers import has_unread_child
from ..registry import rule
from .overdetermination import algebraic_variables
from .usage import QUANTITIES, assignment_rules, initial_assignments, is_local, is_point

_NO_FORMULA = "and no initial assignment or rule gives it one."


def _lacks_value(quantity: SBase, context: Context) -> bool:
    """For a quantity without a value: whether no formula gives one, and none is just misspelt."""
    if quantity.extras and any("}" not in name for name in quantity.extras.attributes):
        return False
    if is_local(quantity, context):
        return True
    return not (
        quantity.id in context.cached(initial_assignments)
        or quantity.id in context.cached(assignment_rules)
        or quantity.id in context.cached(algebraic_variables)
    )


_HOLDERS = (
    FunctionDefinition,
    InitialAssignment,
    Rule,
    Constraint,
    Trigger,
    Delay,
    EventAssignment,
)
_HAS_MATH = "An element that takes math has some."


@rule("80001", _HAS_MATH, on=_HOLDERS, versions="L2 L3V2", severity="warning")
@rule("80001", _HAS_MATH, on=(KineticLaw, Priority), versions="L3V2", severity="warning")
def has_math(holder: Any, context: Context) -> Faults:
    if holder.math is None and not has_unread_child(holder):
        yield "It has no math, so it says nothing."


@rule("80401", "A unit definition has units.", on=UnitDefinition, severity="warning")
def definition_has_units(definition: UnitDefinition, context: Context) -> Faults:
    units = peek(definition, "units")
    if units is None or (not units and (is_blank(units) or context.version == "L3V2")):
        yield "It has no units, so it defines nothing."


@rule("80501", "A compartment has a size.", on=Compartment, severity="warning")
def compartment_has_a_size(compartment: Compartment, context: Context) -> Faults:
    if (
        compartment.size is None
        and not is_point(compartment)
        and _lacks_value(compartment, context)
    ):
        yield f"It has no size, {_NO_FORMULA}"


@rule("80601", "A species has an initial value.", on=Species, severity="warning")
def species_has_a_value(species: Species, context: Context) -> Faults:
    values = (species.initial_amount, species.initial_concentration)
    if values == (None, None) and _lacks_value(species, context):
        yield f"It has no initial amount or concentration, {_NO_FORMULA}"


@rule("80701", "A parameter has units.", on=Parameter, versions="L2", severity="warning")
@rule("20702", "A parameter has units.", on=Parameter, versions="L3", severity="warning")
@rule("21174", "A local parameter has units.", on=LocalParameter, versions="L3", severity="warning")
def parameter_has_units(parameter: Parameter | LocalParameter, context: Context) -> Faults:
    if parameter.units is None:
        yield "It has no units, so the formulas that read it cannot be checked in full."


@rule("80701", "A parameter has units.", on=Model, versions="L3", severity="warning")
def parameters_have_units(model: Model, context: Context) -> Faults:
    # Level 3 has rules of its own for each parameter, so this one only sums them up.
    parameters = context.all(Parameter), context.all(LocalParameter)
    if count := sum(parameter.units is None for group in parameters for parameter in group):
        yield f"{count} of its parameters {'has' if count == 1 else 'have'} no units."


@rule("80702", "A parameter has a value.", on=(Parameter, LocalParameter), severity="warning")
def parameter_has_a_value(parameter: Parameter | LocalParameter, context: Context) -> Faults:
    if parameter.value is None and _lacks_value(parameter, context):
        local = is_local(parameter, context)
        yield "It has no value." if local else f"It has no value, {_NO_FORMULA}"


@rule("81121", "A local parameter hides no global id.", on=KineticLaw, severity="warning")
def local_hides_nothing(law: KineticLaw, context: Context) -> Faults:
    for name, parameter in context.locals(law).items():
        if (hidden := context.find(name, (*QUANTITIES, Reaction, FunctionDefinition))) is not None:
            message = f"Within its kinetic law, it hides the {context.describe(hidden)}."
            yield Fault(message, parameter, name)
