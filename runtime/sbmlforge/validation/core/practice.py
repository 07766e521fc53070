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


def _has_formula(name: str, context: Context) -> bool:
    setters = (initial_assignments, assignment_rules, algebraic_variables)
    return any(name in context.cached(setter) for setter in setters)


def _is_ill_typed(obj: SBase) -> bool:
    """Whether a value may be there, but misspelt, which is another rule's fault."""
    return obj.extras is not None and any("}" not in name for name in obj.extras.attributes)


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
    if compartment.size is None and not is_point(compartment):
        if not _has_formula(compartment.id, context) and not _is_ill_typed(compartment):
            yield f"It has no size, {_NO_FORMULA}"


@rule("80601", "A species has an initial value.", on=Species, severity="warning")
def species_has_a_value(species: Species, context: Context) -> Faults:
    if species.initial_amount is None and species.initial_concentration is None:
        if not _has_formula(species.id, context) and not _is_ill_typed(species):
            yield f"It has no initial amount or concentration, {_NO_FORMULA}"


@rule("80701", "A parameter has units.", on=Parameter, versions="L2", severity="warning")
@rule("20702", "A parameter has units.", on=Parameter, versions="L3", severity="warning")
@rule("21174", "A local parameter has units.", on=LocalParameter, versions="L3", severity="warning")
def parameter_has_units(parameter: Parameter | LocalParameter, context: Context) -> Faults:
    if parameter.units is None:
        yield "It has no units, so the formulas that read it cannot be checked in full."


@rule("80702", "A parameter has a value.", on=(Parameter, LocalParameter), severity="warning")
def parameter_has_a_value(parameter: Parameter | LocalParameter, context: Context) -> Faults:
    if parameter.value is None and not _is_ill_typed(parameter):
        if is_local(parameter, context):
            yield "It has no value."
        elif not _has_formula(parameter.id, context):
            yield f"It has no value, {_NO_FORMULA}"


@rule("81121", "A local parameter hides no global id.", on=KineticLaw, severity="warning")
def local_hides_nothing(law: KineticLaw, context: Context) -> Faults:
    for name, parameter in context.locals(law).items():
        if (hidden := context.find(name, (*QUANTITIES, Reaction, FunctionDefinition))) is not None:
            message = f"Within its kinetic law, it hides the {context.describe(hidden)}."
            yield Fault(message, parameter, name)
