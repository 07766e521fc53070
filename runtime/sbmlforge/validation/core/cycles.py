"""Values and rates that depend on themselves."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from sbmlforge_bindings.sbml import (
    AssignmentRule,
    Compartment,
    InitialAssignment,
    Model,
    RateRule,
    Reaction,
    Species,
    SpeciesReference,
)

from ..context import Context
from ..diagnostic import Fault, Faults
from ..graphs import chain, cycle_through, cycles, tangles
from ..registry import rule
from .usage import Usage, all_usages, assignment_rules, usage_of

_SUMMARY = "Initial assignments, assignment rules and kinetic laws do not depend on themselves."


def _definitions(context: Context) -> list[tuple[str, Usage]]:
    """Each id whose value a formula gives, with that formula."""
    owners: list[tuple[str, object]] = [(a.symbol, a) for a in context.all(InitialAssignment)]
    owners += [(r.variable, r) for r in context.all(AssignmentRule)]
    owners += [(r.id, r.kinetic_law) for r in context.all(Reaction)]
    return [(name, usage) for name, owner in owners if (usage := usage_of(owner, context))]


@rule("20906", _SUMMARY, on=Model, versions="L2V2-")
def values_are_acyclic(model: Model, context: Context) -> Faults:
    reads: defaultdict[str, dict[str, Any]] = defaultdict(dict)
    for name, usage in context.cached(_definitions):
        reads[name].update(dict.fromkeys(usage.names, usage.owner))
    for cycle in cycles(reads):
        message = f"The value of {cycle[0]!r} depends on itself: {chain(cycle)}."
        yield Fault(message, reads[cycle[0]][cycle[1]], cycle[1])


@rule("20906", _SUMMARY, on=Model, versions="L2V2-")
def size_reads_no_own_concentration(model: Model, context: Context) -> Faults:
    for name, usage in context.cached(_definitions):
        if context.find(name, Compartment) is None:
            continue
        for read in usage.names:
            species = context.find(read, Species)
            if species and species.compartment == name and not species.has_only_substance_units:
                message = f"It reads {read!r}, a concentration that depends on the size it sets."
                yield Fault(message, usage.owner, read)


@rule(
    "99106",
    "An assignment rule reads only the variables of earlier ones.",
    on=Model,
    versions="L2V1",
)
def rules_are_in_order(model: Model, context: Context) -> Faults:
    pending = set(context.cached(assignment_rules))
    for equation in context.all(AssignmentRule):
        usage = usage_of(equation, context)
        for name in usage.names if usage else ():
            if name in pending:
                yield Fault(f"It reads {name!r} before the rule for it has run.", equation, name)
        pending.discard(equation.variable)


@rule("20912", "No rate of change depends on itself.", on=Model, versions="L3V2")
def rates_are_acyclic(model: Model, context: Context) -> Faults:
    if not any(usage.rates for usage in all_usages(context)):
        return
    reads: defaultdict[str, dict[str, Any]] = defaultdict(dict)
    for node, needed, owner in _rate_dependencies(context):
        reads[node][needed] = owner
    for tangle in tangles(reads):
        if rate := next((node for node in tangle if node.startswith("rateOf(")), None):
            cycle = cycle_through(rate, tangle, reads)
            message = f"A rate of change depends on itself: {chain(cycle)}."
            yield Fault(message, reads[cycle[-2]][rate], rate)


def _rate_dependencies(context: Context) -> Iterator[tuple[str, str, Any]]:
    """What each value and rate needs, and the object that says so."""
    formulas = list(context.cached(_definitions))
    for equation in context.all(RateRule):
        if found := usage_of(equation, context):
            formulas.append((_rate(equation.variable), found))
    for node, usage in formulas:
        for needed in [*usage.names, *map(_rate, usage.rates)]:
            yield node, needed, usage.owner
    for reference in context.all(SpeciesReference):
        species = context.find(reference.species, Species)
        reaction = context.ancestor(reference, Reaction)
        if reaction and species and not species.boundary_condition:
            yield _rate(species.id), reaction.id, reference


def _rate(name: str) -> str:
    return f"rateOf({name})"
