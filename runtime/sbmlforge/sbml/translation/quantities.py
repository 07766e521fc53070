"""Compartments, species and parameters as variables of the system."""

from __future__ import annotations

import math
from functools import cached_property

from sbmlforge_bindings.sbml import Compartment, SBase, Species
from sbmlforge_bindings.support.tree import Apply, Math, Name, Number

from ...simulation.system import System, Variable
from .faults import describe
from .rules import Rules
from .scope import Scope

_ONE = Number(1)


def times(left: Math, right: Math) -> Math:
    return Apply("times", (left, right))


def _over(left: Math, right: Math) -> Math:
    return Apply("divide", (left, right))


class Quantities:
    """Adds a variable to the system for each symbol, and two for each species."""

    def __init__(self, scope: Scope, rules: Rules, system: System) -> None:
        self.scope = scope
        self.rules = rules
        self.system = system
        self._unvalued: dict[str, tuple[SBase, str]] = {}
        for compartment in scope.compartments.values():
            self._add_compartment(compartment)
        for species in scope.species.values():
            self._add_species(species)
        for parameter in scope.parameters.values():
            self.add(parameter.id, parameter.value, parameter)

    def add(self, id_: str, value: float | None, obj: SBase, lack: str = "has no value") -> None:
        """Add a variable with the rules that set it."""
        rules = self.rules
        if value is None and not self.is_computed(id_):
            self._unvalued[id_] = (obj, lack)
        self.system.variables.append(
            Variable(
                id_,
                math.nan if value is None else value,
                rules.initials.get(id_),
                rules.assignments.get(id_),
                rules.rates.get(id_),
                id_ in rules.unknowns,
            )
        )

    def is_computed(self, id_: str) -> bool:
        """Whether math gives the initial value."""
        rules = self.rules
        return id_ in rules.assignments or id_ in rules.initials or id_ in rules.unknowns

    def _add_compartment(self, compartment: Compartment) -> None:
        size = compartment.size
        if size is None and not self.is_computed(compartment.id):
            # Published models leave it out where it cancels, and other simulators take 1 too.
            size = 1.0
            if compartment.spatial_dimensions != 0:
                self.scope.inspector.assume("the size is missing and taken as 1", compartment)
        self.add(compartment.id, size, compartment)

    def _add_species(self, species: Species) -> None:
        scope, rules, id_ = self.scope, self.rules, species.id
        sizeless = scope.is_sizeless(scope.compartments[species.compartment])
        size = _ONE if sizeless else Name(species.compartment)
        amount, concentration = Variable(id_), Variable(f"[{id_}]")
        self.system.variables += (amount, concentration)
        is_concentration = id_ in scope.concentrations

        # The amount is stored, since that is what reactions change and what stays the same when
        # the compartment does not. A rule for a concentration is simpler the other way round.
        ruled = id_ in rules.assignments or id_ in rules.unknowns
        if id_ in rules.rates and species.compartment not in self._moved_by_events:
            ruled = True
        if is_concentration and ruled:
            stored, derived = concentration, amount
            amount.assignment = times(Name(concentration.id), size)
            factor = _over(_ONE, size)
        else:
            stored, derived = amount, concentration
            concentration.assignment = _over(Name(id_), size)
            amount.scale = factor = size
        if id_ in rules.assignments:
            stored.assignment = rules.assignments[id_]
            return
        derived.sets = (stored.id, factor)
        stored.algebraic = id_ in rules.unknowns
        stored.rate = rules.rates.get(id_)
        if stored.rate is not None and is_concentration and stored is amount:
            dilution = times(Name(concentration.id), Apply("rateOf", (size,)))
            stored.rate = Apply("plus", (times(stored.rate, size), dilution))

        initial, given_as_concentration = self._initial(species)
        if initial is None:
            if not stored.algebraic:
                self._unvalued[id_] = (species, "has no initial amount or concentration")
        elif given_as_concentration != (stored is concentration):
            stored.initial = (times if given_as_concentration else _over)(initial, size)
        elif isinstance(initial, Number):
            stored.value = initial.value
        else:
            stored.initial = initial

    def _initial(self, species: Species) -> tuple[Math | None, bool]:
        """The initial quantity, and whether it is a concentration."""
        if species.id in self.rules.initials:
            return self.rules.initials[species.id], species.id in self.scope.concentrations
        amount, concentration = species.initial_amount, species.initial_concentration
        if concentration is None:
            return None if amount is None else Number(amount), False
        if amount is not None:
            problem = "has both an initial amount and an initial concentration"
            raise self.scope.inspector.fault(species, problem)
        return Number(concentration), concentration != 0

    @cached_property
    def _moved_by_events(self) -> set[str]:
        return self.rules.moved_by_events()

    def missing_values(self) -> dict[str, str]:
        """The ids that the model needs but gives no value, each with its message."""
        scope = self.scope
        # Rates first: a model without them is of another kind, which is the thing to say.
        unvalued = sorted(self._unvalued.items(), key=lambda item: item[0] not in scope.reactions)
        return {
            id_: f"{scope.inspector.place(obj)}the {describe(obj)} {lack}"
            for id_, (obj, lack) in unvalued
            if id_ in scope.read or id_ in scope.reacting or id_ in self.rules.rates
        }

    def shown(self) -> tuple[str, ...]:
        """The SBML ids that a result shows unless others are selected."""
        scope, rules = self.scope, self.rules
        floating = [
            id_
            for id_, species in scope.species.items()
            if not species.boundary_condition and not species.constant
        ]
        varying = {*rules.assignments, *rules.unknowns, *rules.event_targets}
        return (
            tuple(dict.fromkeys([*floating, *rules.rates]))
            or tuple(id_ for id_ in scope.objects if id_ in varying)
            or (*scope.species, *scope.parameters, *scope.compartments)
        )
