"""Events and constraints."""

from __future__ import annotations

from sbmlforge_bindings.sbml import Constraint, Event, EventAssignment, Model, SBase
from sbmlforge_bindings.support.tree import Math

from ...simulation import system
from .scope import Scope


def translate_events(model: Model, scope: Scope) -> list[system.Event]:
    """The events that can fire. `Rules` has checked their targets."""
    events: list[Event] = scope.inspector.items(model, "events")
    translated = [_event(event, number, scope) for number, event in enumerate(events, 1)]
    return [event for event in translated if event is not None]


def _event(event: Event, number: int, scope: Scope) -> system.Event | None:
    inspector, trigger = scope.inspector, event.trigger

    def math_of(part: SBase | None) -> Math | None:
        if part is not None:
            inspector.check(part)
        math = inspector.math(part)
        return None if math is None else scope.expression(math, event)

    if trigger is None and not inspector.math_is_optional:
        raise inspector.fault(event, "has no trigger")
    condition = math_of(trigger)
    if trigger is None or condition is None:
        return None
    assignments: list[EventAssignment] = inspector.items(event, "event_assignments")
    return system.Event(
        id=event.id or f"event {number}",
        trigger=condition,
        assignments=[
            (scope.system_id(assignment.variable), scope.expression(assignment.math, assignment))
            for assignment in assignments
            if assignment.variable and assignment.math is not None
        ],
        delay=math_of(event.delay),
        priority=math_of(event.priority),
        initial_value=inspector.flag(event, trigger.initial_value, "initialValue", True),
        persistent=inspector.flag(event, trigger.persistent, "persistent", True),
        use_values_from_trigger_time=inspector.flag(
            event, event.use_values_from_trigger_time, "useValuesFromTriggerTime", True
        ),
    )


def translate_constraints(model: Model, scope: Scope) -> list[system.Constraint]:
    """The constraints, each with its own message or else its formula."""
    constraints: list[Constraint] = scope.inspector.items(model, "constraints")
    return [
        system.Constraint(
            scope.expression(constraint.math, constraint),
            _message(constraint) or f"{constraint.math} does not hold",
        )
        for constraint in constraints
        if constraint.math is not None
    ]


def _message(constraint: Constraint) -> str:
    return "" if constraint.message is None else " ".join(constraint.message.text.split())
