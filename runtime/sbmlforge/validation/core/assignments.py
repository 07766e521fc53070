"""Initial assignments, rules and events: who may set what."""

from __future__ import annotations

from sbmlforge_bindings.sbml import (
    AssignmentRule,
    Compartment,
    Event,
    EventAssignment,
    InitialAssignment,
    RateRule,
)
from sbmlforge_bindings.support.objects import peek

from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import not_checked, rule
from .usage import (
    LENIENT,
    QUANTITIES,
    assignment_rules,
    initial_assignments,
    is_point,
    variable_rules,
)


def _line(obj: object) -> str:
    line = getattr(obj, "line", None)
    return f" on line {line}" if line else ""


@rule("10304", "No quantity has two rules.", on=(AssignmentRule, RateRule))
def one_rule(equation: AssignmentRule | RateRule, context: Context) -> Faults:
    first = context.cached(variable_rules).get(equation.variable, equation)
    if first is not equation:
        message = f"{equation.variable!r} is already set by the {context.tag(first)}{_line(first)}."
        yield Fault(message, value=equation.variable)


@rule("10305", "An event assigns each quantity at most once.", on=Event)
def one_event_assignment(event: Event, context: Context) -> Faults:
    seen: dict[str, EventAssignment] = {}
    for assignment in peek(event, "event_assignments") or ():
        first = seen.setdefault(assignment.variable, assignment)
        if first is not assignment and assignment.variable:
            message = f"The event already assigns {assignment.variable!r}{_line(first)}."
            yield Fault(message, assignment, assignment.variable)


@rule("10306", "No event assigns the variable of an assignment rule.", on=EventAssignment)
@rule(
    "20803",
    "The variable of an assignment rule has no initial assignment.",
    on=InitialAssignment,
    versions="L2V2-",
)
def not_also_ruled(setter: EventAssignment | InitialAssignment, context: Context) -> Faults:
    name = _target(setter)
    if (equation := context.cached(assignment_rules).get(name)) is not None:
        message = f"The assignmentRule{_line(equation)} already sets {name!r} at all times."
        yield Fault(message, value=name)


@rule("20802", "No quantity has two initial assignments.", on=InitialAssignment, versions="L2V2-")
def one_initial_assignment(assignment: InitialAssignment, context: Context) -> Faults:
    first = context.cached(initial_assignments).get(assignment.symbol, assignment)
    if first is not assignment:
        message = f"{assignment.symbol!r} already has an initial assignment{_line(first)}."
        yield Fault(message, value=assignment.symbol)


@rule("20903", "The variable of an assignment rule is not constant.", on=AssignmentRule)
@rule("20904", "The variable of a rate rule is not constant.", on=RateRule)
@rule(
    "21212",
    "The variable of an event assignment is not constant.",
    on=EventAssignment,
    severity=LENIENT,
)
def sets_no_constant(
    setter: AssignmentRule | RateRule | EventAssignment, context: Context
) -> Faults:
    target = context.find(setter.variable, QUANTITIES)
    if target is not None and context.value(target, "constant"):
        message = f'The {context.describe(target)} is constant. Give it constant="false".'
        yield Fault(message, value=setter.variable)


@rule(
    "20806",
    "No initial assignment sets a compartment without dimensions.",
    on=InitialAssignment,
    versions="L2V5",
)
@rule(
    "20911",
    "No rule sets a compartment without dimensions.",
    on=(AssignmentRule, RateRule),
    versions="L2V5",
)
def sets_no_point(
    setter: InitialAssignment | AssignmentRule | RateRule, context: Context
) -> Faults:
    name = _target(setter)
    if is_point(context.find(name, Compartment)):
        yield Fault(f"The compartment {name!r} has no dimensions, so no size to set.", value=name)


@rule(
    "21206",
    "An event that computes its values at execution has a delay.",
    on=Event,
    versions="L2V4-L2V5",
)
def late_values_need_delay(event: Event, context: Context) -> Faults:
    if event.use_values_from_trigger_time is False and event.delay is None:
        yield 'It has useValuesFromTriggerTime="false" but no delay.'


def _target(setter: InitialAssignment | AssignmentRule | RateRule | EventAssignment) -> str:
    return setter.symbol if isinstance(setter, InitialAssignment) else setter.variable


not_checked("20905", "Withdrawn in favour of 10304.")
