"""Reactions: their rates, local parameters, stoichiometries and conversion factors."""

from __future__ import annotations

from sbmlforge_bindings.sbml import (
    LocalParameter,
    Model,
    Parameter,
    Reaction,
    Species,
    SpeciesReference,
)
from sbmlforge_bindings.support.tree import Apply, Math, Name, Number

from ...simulation import system
from .quantities import Quantities, times
from .scope import Scope


def translate_reactions(model: Model, quantities: Quantities) -> None:
    """Add each reaction to the system, with the variables that belong to it."""
    scope = quantities.scope
    model_factor = _conversion_factor(model, scope)
    factors = {
        id_: _conversion_factor(species, scope) or model_factor
        for id_, species in scope.species.items()
        if id_ in scope.reacting
    }
    for id_, reaction in scope.reactions.items():
        coefficients = []
        for sign, reference in scope.participants[id_]:
            coefficient = _coefficient(sign, reference, quantities)
            if reference.species in factors:
                factor = factors[reference.species]
                coefficient = coefficient if factor is None else times(factor, coefficient)
                coefficients.append((reference.species, coefficient))
        _add_rate(reaction, quantities)
        if coefficients:
            scope.read.add(id_)
        fast = scope.inspector.flag(reaction, reaction.fast, "fast", False)
        reversible = reaction.reversible is not False
        quantities.system.reactions.append(system.Reaction(id_, coefficients, reversible, fast))


def _conversion_factor(owner: Model | Species, scope: Scope) -> Math | None:
    id_ = owner.conversion_factor
    return scope.expression(Name(id_), owner) if id_ else None


def _add_rate(reaction: Reaction, quantities: Quantities) -> None:
    scope, inspector, law = quantities.scope, quantities.scope.inspector, reaction.kinetic_law
    if law is not None:
        inspector.check(law)
    if law is None or law.math is None:
        lack = "has no kinetic law (for a flux balance model, use `fba`)"
        quantities.add(reaction.id, None, reaction, lack)
        return
    local: dict[str, Name] = {}
    parameters: list[Parameter | LocalParameter] = [
        *inspector.items(law, "parameters"),
        *inspector.items(law, "local_parameters"),
    ]
    for parameter in parameters:
        if parameter.id in local:
            raise inspector.fault(reaction, f"has two local parameters called {parameter.id!r}")
        name = local[parameter.id] = Name(f"{reaction.id}.{parameter.id}")
        quantities.add(name.id, parameter.value, parameter)
    rate = scope.expression(law.math, reaction, local)
    quantities.system.variables.append(system.Variable(reaction.id, assignment=rate))


def _coefficient(sign: int, reference: SpeciesReference, quantities: Quantities) -> Math:
    """The signed stoichiometry. One with an id becomes a variable, which others may set."""
    scope, inspector, id_ = quantities.scope, quantities.scope.inspector, reference.id
    value = reference.stoichiometry
    if reference.stoichiometry_math is not None:
        inspector.check(reference.stoichiometry_math)
    math = inspector.math(reference.stoichiometry_math)
    if math is not None:
        math = scope.expression(math, reference)
        if id_ and (quantities.is_computed(id_) or id_ in quantities.rules.rates):
            raise inspector.fault(reference, "has a stoichiometryMath, and is also set by a rule")
        if id_:
            quantities.system.variables.append(system.Variable(id_, assignment=math))
        return math if sign > 0 else Apply("minus", (math,))

    matters = reference.species in scope.reacting
    if value is None and inspector.level < 3:
        value = 1.0
    if id_:
        quantities.add(id_, value, reference, "has no stoichiometry")
        if matters:
            scope.read.add(id_)
        return Name(id_) if sign > 0 else Apply("minus", (Name(id_),))
    if value is None and matters:
        raise inspector.fault(reference, "has no stoichiometry, and Level 3 has no default")
    return Number(sign * (value or 0.0))
