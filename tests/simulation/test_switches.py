"""Pulses and windows that a long step would pass over."""

import math

import pytest

from sbmlforge.math import Lambda, parse_formula
from tests.simulation.equations import course, event, start, system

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


def test_an_equality_on_a_state_is_as_cheap_to_watch_as_an_inequality():
    rates = {f"x{i}": f"x{(i + 1) % 9} * x{(i + 2) % 9} - x{i}" for i in range(9)}
    equal, less = (
        start(system(dict.fromkeys(rates, 1), rates=rates, events=[event(trigger, {})])).compiled
        for trigger in ("x0 == 2", "x0 < 2")
    )
    assert equal.watches[1][1].cost < 3 * less.watches[1][1].cost


def test_a_branch_is_never_evaluated_beyond_its_switch():
    ending = system({"x": 0}, rates={"x": "piecewise(sqrt(1 - time), time < 1, 0)"})
    assert course(ending, [5], "x") == pytest.approx(2 / 3, rel=1e-6)


@pytest.mark.parametrize(
    ("rate", "area"),
    [
        ("exp(-((time - 70) / 0.001)^2)", 0.001 * math.sqrt(math.pi)),
        ("exp(-((time^2 - 4900) / 70)^2)", 0.5 * math.sqrt(math.pi)),
        ("tanh(1000 * (time - 37.3)) - tanh(1000 * (time - 37.4))", 0.2),
        ("(time - 37.3) / abs(time - 37.3) - (time - 37.31) / abs(time - 37.31)", 0.02),
        ("piecewise(1, y > 50 && y < 50.1, 0)", math.sqrt(100.2) - 10),
        ("piecewise(1, abs(y - 51) < 1, 0)", math.sqrt(104) - 10),
    ],
)
def test_other_spellings_of_a_pulse_are_not_passed_over(rate, area):
    pulsed = system({"x": 0, "y": 0}, rates={"x": rate, "y": "time"})
    assert course(pulsed, [10.001, 100], "x")[1] == pytest.approx(area, rel=1e-4)


@pytest.mark.parametrize(
    ("trigger", "count"),
    [
        ("abs(x - 0.5) < 1e-6", 6),
        ("(x - 0.5)^2 < 1e-12", 6),
        ("1 / x > 1e6", 6),
        ("x > 0.999999", 3),
        ("(time - 1) * (time - 1.001) * (time - 1.002) > 0", 2),
    ],
)
def test_a_trigger_that_a_curve_only_touches(trigger, count):
    rates = {} if "time" in trigger else {"x": "v", "v": "-x"}
    swing = system(
        {"x": 0.1, "v": math.sqrt(0.99), "n": 0},
        rates=rates,
        events=[event(trigger, {"n": "n + 1"})],
    )
    assert course(swing, [6 * math.pi], "n") == count


def test_outputs_at_a_switch_follow_the_formula_exactly():
    steps = system({"x": 0}, rates={"x": "y"}, rules={"y": "(time >= 1) + (time > 1)"})
    assert course(steps, [0.5, 1, 1.5], "y").tolist() == [0, 1, 2]
