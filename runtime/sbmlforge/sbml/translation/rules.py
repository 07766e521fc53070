"""What sets each symbol: initial assignments, rules and events."""

from __future__ import annotations

from sbmlforge_bindings.sbml import (
    AlgebraicRule,
    AssignmentRule,
    Event,
    EventAssignment,
    InitialAssignment,
    Model,
    RateRule,
    SBase,
    Species,
    SpeciesReference,
)
from sbmlforge_bindings.support.tree import Math

from ...errors import ModelError
from ...simulation.system import Equation
from .faults import describe
from .scope import Quantity, Scope


class Rules:
    """The translated math that sets each SBML id, checked for contradictions."""

    def __init__(self, model: Model, scope: Scope) -> None:
        self._scope = scope
        self._setters: dict[str, SBase] = {}
        self._links: list[tuple[Math, str | None]] = []
        """The math of each assignment rule with its variable, and of each algebraic rule."""
        self.assignments: dict[str, Math] = {}
        self.rates: dict[str, Math] = {}
        self.initials: dict[str, Math] = {}
        self.event_targets: set[str] = set()
        self.equations: list[Equation] = []
        self.unknowns: set[str] = set()
        """The ids that algebraic rules may determine."""

        inspector = scope.inspector
        rules: list[AlgebraicRule | AssignmentRule | RateRule] = inspector.items(model, "rules")
        for rule in rules:
            if not isinstance(rule, AlgebraicRule):
                self._add_rule(rule)
        self._add_initial_assignments(inspector.items(model, "initial_assignments"))
        events: list[Event] = inspector.items(model, "events")
        for event in events:
            self._add_event_targets(inspector.items(event, "event_assignments"))
        self._add_equations([rule for rule in rules if isinstance(rule, AlgebraicRule)])

    def _conflict(self, second: SBase, first: SBase) -> ModelError:
        line = f" at line {first.line}" if first.line else ""
        return self._scope.inspector.fault(second, f"conflicts with the {describe(first)}{line}")

    def _add_rule(self, rule: AssignmentRule | RateRule) -> None:
        scope = self._scope
        math = scope.inspector.math(rule)
        if math is None:
            return
        id_ = scope.target(rule.variable, rule)
        if id_ in self._setters:
            raise self._conflict(rule, self._setters[id_])
        if id_ in scope.reacting:
            problem = "sets a species that reactions change too, and that is no boundary species"
            raise scope.inspector.fault(rule, problem)
        self._setters[id_] = rule
        if isinstance(rule, AssignmentRule):
            self._links.append((math, id_))
            self.assignments[id_] = scope.expression(math, rule)
        else:
            self.rates[id_] = scope.expression(math, rule)

    def _add_initial_assignments(self, assignments: list[InitialAssignment]) -> None:
        scope = self._scope
        seen: dict[str, InitialAssignment] = {}
        for assignment in assignments:
            math = scope.inspector.math(assignment)
            if math is None:
                continue
            id_ = scope.target(assignment.symbol, assignment, varies=False)
            if id_ in seen or id_ in self.assignments:
                raise self._conflict(assignment, seen.get(id_) or self._setters[id_])
            seen[id_] = assignment
            self.initials[id_] = scope.expression(math, assignment)

    def _add_event_targets(self, assignments: list[EventAssignment]) -> None:
        seen: dict[str, EventAssignment] = {}
        for assignment in assignments:
            if self._scope.inspector.math(assignment) is None:
                continue
            id_ = self._scope.target(assignment.variable, assignment)
            if id_ in seen or id_ in self.assignments:
                raise self._conflict(assignment, seen.get(id_) or self._setters[id_])
            seen[id_] = assignment
        self.event_targets.update(seen)

    def _add_equations(self, rules: list[AlgebraicRule]) -> None:
        scope = self._scope
        free: set[str] = set()
        for rule in rules:
            math = scope.inspector.math(rule)
            if math is not None:
                self._links.append((math, None))
                residual = scope.expression(math, rule)
                self.equations.append(Equation(residual, f"0 = {_abridged(str(math))}"))
                free.update(id_ for id_ in sorted(math.names()) if self._is_free(id_))
        # The specification forbids an unknown to have an initial assignment. Where that leaves too
        # few, the assignment can only be meant as a first guess.
        self.unknowns = free.difference(self.event_targets, self.initials)
        if len(self.unknowns) < len(self.equations):
            self.unknowns = free - self.event_targets

    def _is_free(self, id_: str) -> bool:
        """Whether it may vary, and neither another rule nor a reaction determines it."""
        obj = self._scope.objects[id_]
        if not isinstance(obj, Quantity) or id_ in self._setters or id_ in self._scope.reacting:
            return False
        if isinstance(obj, SpeciesReference) and obj.stoichiometry_math is not None:
            return False
        default = not isinstance(obj, Species)
        return not self._scope.inspector.flag(obj, obj.constant, "constant", default)

    def moved_by_events(self) -> set[str]:
        """The ids that an event sets, directly or through assignment or algebraic rules."""
        found = set(self.event_targets)
        if not found:
            return found
        readers: dict[str, list[str]] = {}
        for math, variable in self._links:
            names = math.names()
            moved = [variable] if variable else self.unknowns.intersection(names)
            for id_ in names:
                readers.setdefault(id_, []).extend(moved)
        stack = list(found)
        while stack:
            new = [id_ for id_ in readers.get(stack.pop(), ()) if id_ not in found]
            found.update(new)
            stack += new
        return found


def _abridged(formula: str) -> str:
    return formula if len(formula) <= 60 else f"{formula[:57]}..."
