"""Events and constraints."""

import math

import numpy as np
import pytest

from sbmlforge.math import Name, parse_formula
from sbmlforge.simulation.errors import SimulationError
from sbmlforge.simulation.system import Constraint, Variable
from tests.simulation.equations import course, event, start, system


def test_a_ball_bounces_at_the_right_times():
    bounce = event("h < 0", {"v": "-v", "last": "time"})
    ball = system({"h": 0.5, "v": 0, "last": 0}, rates={"h": "v", "v": "-1"}, events=[bounce])
    np.testing.assert_allclose(course(ball, [0.5, 2, 4, 20], "last"), [0, 1, 3, 19], 1e-6)


def test_an_output_at_the_time_of_an_event_comes_after_it():
    events = [event("time >= 0.1", {"x": "1"}), event("time >= 0.1", {"x": "2"}, delay="0.2")]
    assert course(system({"x": 0}, events=events), [0, 0.1, 0.3], "x").tolist() == [0, 1, 2]


@pytest.mark.parametrize(("before", "expected"), [(True, 0), (False, 1)])
def test_firing_at_the_initial_time(before, expected):
    at_once = system({"x": 0}, events=[event("time >= 0", {"x": "1"}, initial_value=before)])
    assert course(at_once, [0], "x") == expected


@pytest.mark.parametrize(("kept", "expected"), [(True, 1), (False, 3)])
def test_values_come_from_the_trigger_or_the_execution(kept, expected):
    late = event("time >= 1", {"x": "time"}, delay="2", use_values_from_trigger_time=kept)
    assert course(system({"x": 0}, events=[late]), [5], "x") == expected


@pytest.mark.parametrize("persistent", [True, False])
def test_only_a_persistent_event_outlives_its_trigger(persistent):
    late = event("time > 1 && time < 2", {"x": "1"}, delay="2", persistent=persistent)
    assert course(system({"x": 0}, events=[late]), [5], "x") == persistent


def test_many_executions_of_one_event_can_wait():
    tick = event(
        "rem(time, 1) > 0.5", {"x": "x + 1"}, delay="50", use_values_from_trigger_time=False
    )
    assert course(system({"x": 0}, events=[tick]), [50, 100], "x").tolist() == [0, 50]


def digit(trigger, value, priority, **assignments):
    appended = {"x": f"10 * x + {value}", **assignments}
    return event(trigger, appended, priority=priority, use_values_from_trigger_time=False)


def test_priorities_are_read_anew_within_a_cascade():
    events = [
        digit("time > 1", 4, "2"),
        digit("time > 1", 3, "p"),
        digit("time > 1", 1, "5", p="3"),
        digit("p > 1", 2, "9"),
    ]
    assert course(system({"x": 0, "p": 0}, events=events), [2], "x") == 1234


def test_equal_priorities_draw_lots_by_seed():
    tied = system({"x": 0}, events=[digit("time > 1", value, "1") for value in (1, 2, 3)])
    orders = [course(tied, [2], "x", seed=seed)[0] for seed in range(60)]
    assert set(orders) == {123, 132, 213, 231, 312, 321}
    assert course(tied, [2], "x", seed=7) == orders[7]


def test_assignments_are_simultaneous_and_scaled_by_the_old_size():
    change = event("time > 1", {"c": "size", "size": "c"})
    equations = system({"amount": 6, "size": 2}, events=[change])
    assignment = parse_formula("amount / size")
    equations.variables.append(Variable("c", assignment=assignment, sets=("amount", Name("size"))))
    assert start(equations).integrate([2], ["amount", "size"]).tolist() == [[4, 3]]


@pytest.mark.parametrize(("key", "value"), [("delay", "-1"), ("delay", "NaN"), ("priority", "NaN")])
def test_a_meaningless_delay_or_priority_is_an_error(key, value):
    with pytest.raises(SimulationError, match=f"At time 1, the event 'e' has the {key}"):
        course(system({"x": 0}, events=[event("time >= 1", {"x": "1"}, **{key: value})]), [2], "x")


def test_a_constraint_is_reported_once_with_its_time():
    constraints = [Constraint(parse_formula(f), f) for f in ("x > 0", "x > 0.5", "cos(time) > 0")]
    run = start(system({"x": 1}, rates={"x": "-x"}, constraints=constraints))
    run.integrate([10], [])
    assert [violation.message for violation in run.violations] == ["x > 0.5", "cos(time) > 0"]
    assert [v.time for v in run.violations] == pytest.approx([math.log(2), math.pi / 2])
    run.reset()
    assert not run.violations
