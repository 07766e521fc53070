"""What each formula reads and calls, and what sets each quantity. Many rules share these."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from sbmlforge_bindings import sbml
from sbmlforge_bindings.support.objects import peek
from sbmlforge_bindings.support.tree import (
    Apply,
    Call,
    Constant,
    Lambda,
    Math,
    Name,
    Number,
    Symbol,
)

from ..context import Context

QUANTITIES = (sbml.Compartment, sbml.Species, sbml.Parameter, sbml.SpeciesReference)
LENIENT = "error warning@L2V1"
"""The severity of a rule on which Level 2 Version 1, which numbers none, is silent."""


@dataclass(slots=True)
class Usage:
    """The parts of one formula, sorted by kind."""

    owner: Any
    math: Math
    names: dict[str, None] = field(default_factory=dict)
    """The ids whose value it reads, in order, without its local or lambda parameters."""
    rates: dict[str, None] = field(default_factory=dict)
    """The ids whose rate of change it reads."""
    operations: list[Apply] = field(default_factory=list)
    calls: list[Call] = field(default_factory=list)
    symbols: list[Symbol] = field(default_factory=list)
    units: dict[str, None] = field(default_factory=dict)
    """The units of its numbers."""
    lambdas: list[Lambda] = field(default_factory=list)
    constants: list[Constant] = field(default_factory=list)

    @property
    def in_function(self) -> bool:
        return isinstance(self.owner, sbml.FunctionDefinition)

    @property
    def ids(self) -> dict[str, None]:
        return self.names | self.rates if self.rates else self.names


def usages(context: Context) -> dict[int, Usage]:
    """The usage of each well-formed formula, by the `id()` of the object that holds it."""
    return {id(owner): _usage(owner, math, context) for owner, math in context.formulas}


def usage_of(owner: object, context: Context) -> Usage | None:
    return context.cached(usages).get(id(owner))


def all_usages(context: Context) -> Iterator[Usage]:
    return iter(context.cached(usages).values())


def _usage(owner: Any, math: Math, context: Context) -> Usage:
    usage = Usage(owner, math)
    names = usage.names
    stack = [math]
    while stack:
        node = stack.pop()
        if type(node) is Name:
            names[node.id] = None
            continue
        if type(node) is Apply:
            usage.operations.append(node)
            if node.operator == "rateOf" and len(node.args) == 1 and type(node.args[0]) is Name:
                usage.rates[node.args[0].id] = None
                continue
        elif type(node) is Number:
            if node.units is not None:
                usage.units[node.units] = None
        elif type(node) is Call:
            usage.calls.append(node)
        elif type(node) is Symbol:
            usage.symbols.append(node)
        elif type(node) is Lambda:
            usage.lambdas.append(node)
        elif type(node) is Constant:
            usage.constants.append(node)
        stack += node.args[::-1]
    if math.source is not None:
        # Some files put `units` in the namespace of another version, where the reader leaves it.
        numbers = math.source.view().iter("{*}cn")
        usage.units |= {v: None for cn in numbers for k, v in cn.items() if k.endswith("}units")}
    bound = [name for function in usage.lambdas for name in function.parameters]
    if isinstance(owner, sbml.KineticLaw):
        bound += context.locals(owner)
    for name in bound:
        names.pop(name, None)
        usage.rates.pop(name, None)
    return usage


def _first_by(objects: list[Any], field: str) -> dict[str, Any]:
    return {getattr(obj, field): obj for obj in reversed(objects) if getattr(obj, field)}


def assignment_rules(context: Context) -> dict[str, sbml.AssignmentRule]:
    """The first assignment rule of each variable."""
    return _first_by(context.all(sbml.AssignmentRule), "variable")


def variable_rules(context: Context) -> dict[str, sbml.AssignmentRule | sbml.RateRule]:
    """The first assignment or rate rule of each variable."""
    return _first_by(context.all((sbml.AssignmentRule, sbml.RateRule)), "variable")


def initial_assignments(context: Context) -> dict[str, sbml.InitialAssignment]:
    """The first initial assignment of each symbol."""
    return _first_by(context.all(sbml.InitialAssignment), "symbol")


def reacting_species(context: Context) -> dict[str, sbml.SpeciesReference]:
    """The first mention of each species as a reactant or product."""
    return _first_by(context.all(sbml.SpeciesReference), "species")


def participants(reaction: sbml.Reaction) -> set[str]:
    """The ids of the species that a reaction lists."""
    fields = ("reactants", "products", "modifiers")
    return {reference.species for name in fields for reference in peek(reaction, name) or ()}


def is_local(parameter: object, context: Context) -> bool:
    return context.ancestor(parameter, sbml.KineticLaw) is not None


def is_point(compartment: sbml.Compartment | None) -> bool:
    """Whether a compartment has no dimensions, and so no size in Level 2."""
    return compartment is not None and compartment.spatial_dimensions == 0
