"""Pulses and windows that a long step would pass over."""

import math

import pytest

from sbmlforge.math import Lambda, parse_formula
from tests.simulation.equations import course, event, system

WINDOW = Lambda(["t", "a"], parse_formula("t >= a && t < a + 1e-3"))
WAVE = 2 * math.acos(0.99999)
# Each condition, with the time for which it holds up to time 100, and how often it comes true.
CONDITIONS = {
    "time > 70 && time < 70.001": (1e-3, 1),
    "abs(time - 70) < 5e-4": (1e-3, 1),
    "(time - 70)^2 < 25e-8": (1e-3, 1),
    "window(late, 70)": (1e-3, 1),
    "clock > 70 && clock < 70.001": (1e-3, 1),
    "time > slow && time < slow + 0.001": (1e-3, 1),
    "rem(time + 5, 10) < 0.001": (1e-2, 10),
    "time / 10 - floor(time / 10) > 0.4 && time / 10 - floor(time / 10) < 0.4001": (1e-2, 10),
    "ceil(time + 0.5) - ceil(time + 0.499) > 0": (0.1, 100),
    "quotient(time, 0.01) == 3333": (1e-2, 1),
    "sin(time) > 0.99999": (16 * WAVE, 16),
    "cos(clock - 1) > 0.99999": (16 * WAVE, 16),
}


def quiet_system(rates, **rest):
    return system(
        {"x": 0, "clock": 0, "slow": 70},
        rates={"clock": "1", "slow": "1e-15 * slow", **rates},
        rules={"late": "time + 3"},
        functions={"window": WINDOW},
        **rest,
    )


@pytest.mark.parametrize("condition", CONDITIONS)
def test_a_short_pulse_is_integrated(condition):
    pulsed = quiet_system({"x": f"piecewise(1, {condition}, 0)"})
    assert course(pulsed, [100], "x") == pytest.approx(CONDITIONS[condition][0], rel=1e-5)


@pytest.mark.parametrize("condition", CONDITIONS)
def test_a_narrow_window_triggers(condition):
    counted = quiet_system({}, events=[event(condition, {"x": "x + 1"})])
    assert course(counted, [100], "x") == CONDITIONS[condition][1]


@pytest.mark.parametrize(
    "trigger",
    ["time == 5", "time >= 5 && time <= 5", "time^2 == 2", "clock == 3.3", "!(clock != 3.3)"],
)
def test_a_trigger_that_holds_for_an_instant_fires_once(trigger):
    assert course(quiet_system({}, events=[event(trigger, {"x": "x + 1"})]), [100], "x") == 1


def test_a_value_that_jumps_past_an_equality_does_not_trigger():
    events = [event("time > 1", {"clock": "50"}), event("clock == 30", {"x": "1"})]
    events.append(event("floor(time) == 2.5", {"x": "2"}))
    assert course(quiet_system({}, events=events), [10], "x") == 0


def test_a_branch_is_never_evaluated_beyond_its_switch():
    ending = system({"x": 0}, rates={"x": "piecewise(sqrt(1 - time), time < 1, 0)"})
    assert course(ending, [5], "x") == pytest.approx(2 / 3, rel=1e-6)


def test_a_smooth_bell_is_not_passed_over():
    bell = system({"x": 0}, rates={"x": "exp(-((time - 70) / 0.5)^2)"})
    assert course(bell, [100], "x") == pytest.approx(0.5 * math.sqrt(math.pi), rel=1e-6)


def test_outputs_at_a_switch_follow_the_formula_exactly():
    steps = system({"x": 0}, rates={"x": "y"}, rules={"y": "(time >= 1) + (time > 1)"})
    assert course(steps, [0.5, 1, 1.5], "y").tolist() == [0, 1, 2]
