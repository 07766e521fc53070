"""The delay function."""

import numpy as np
import pytest

from sbmlforge.errors import UnsupportedError
from sbmlforge.math import parse_formula
from sbmlforge.simulation.errors import SimulationError
from tests.simulation.equations import course, event, start, system

TIMES = np.linspace(0, 6, 13)


def decay(time):
    return np.exp(-np.maximum(time, 0))


def test_the_method_of_steps():
    lagging = system({"x": 1}, rates={"x": "-delay(x, 1)"})
    expected = [1, 0, -1 / 2, -1 / 6, 5 / 24, 19 / 120]
    np.testing.assert_allclose(course(lagging, range(6), "x"), expected, atol=1e-7)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("delay(x, 0)", decay),
        ("delay(x, 1e-4)", lambda t: decay(t - 1e-4)),
        ("delay(x * time, 2)", lambda t: decay(t - 2) * (t - 2)),
        ("delay(x, time / 2)", lambda t: decay(t / 2)),
        ("delay(x, x)", lambda t: decay(t - decay(t))),
        ("delay(delay(x, x), 1)", lambda t: decay(t - 1 - decay(t - 1))),
        ("delay(x, delay(x, 1))", lambda t: decay(t - decay(t - 1))),
        ("delay(rateOf(x), 1.2)", lambda t: -decay(t - 1.2) * (t > 1.2)),
    ],
)
def test_each_form_reads_the_right_moment(formula, expected):
    equations = system({"x": 1}, rates={"x": "-x"}, rules={"y": formula})
    np.testing.assert_allclose(course(equations, TIMES, "y"), expected(TIMES), 1e-6, 1e-9)


@pytest.mark.parametrize("lag", [0, 1e-6])
def test_a_delay_shorter_than_the_step_is_nearly_none(lag):
    equations = system({"x": 1}, rates={"x": f"-delay(x, {lag})"})
    times, table = start(equations).integrate_steps(6, ["x"])
    assert len(times) < 1000
    np.testing.assert_allclose(table[:, 0], decay(times), rtol=2e-5)


def test_initial_assignments_give_the_history_before_the_start():
    wave = system(initial={"x": "a * cos(time)", "a": "2"}, rates={"x": "-delay(x, pi / 2)"})
    np.testing.assert_allclose(course(wave, TIMES, "x"), 2 * np.cos(TIMES), atol=1e-6)


def test_a_delayed_jump_keeps_its_edges():
    events = [event("time >= 1", {"p": "1000"}), event("time >= 1.001", {"p": "0"})]
    events.append(event("delay(p, 70) > 0", {"seen": "time", "value": "delay(p, 69.9995)"}))
    values = dict.fromkeys(("p", "x", "seen", "value"), 0)
    run = start(system(values, rates={"x": "delay(p, 50)"}, events=events))
    assert run.integrate([100], ["x", "seen", "value"])[0] == pytest.approx([1, 71, 1000])


def test_a_smooth_spike_in_the_past_is_not_passed_over():
    rates = {"a": "-100 * a", "b": "100 * (a - b)", "x": "delay(b, 50)"}
    spiking = system({"a": 0, "b": 0, "x": 0}, rates=rates, events=[event("time > 1", {"a": "1"})])
    assert course(spiking, [100], "x") == pytest.approx(0.01, rel=1e-5)


@pytest.mark.parametrize("lag", ["lag", "lag + sin(time) / 2", "lag / (1 + x^2) + delay(lag, 1)"])
def test_history_is_bounded_where_the_delay_is(lag):
    rates = {"x": f"cos(time) - delay(x, {lag}) / 4"}
    run = start(system({"x": 1, "lag": 1}, rates=rates), rtol=1e-6)
    assert len(run.integrate_steps(100, [])[0]) > 500
    run.integrate([1000], [])
    assert len(run.save().history) < 600


def test_history_is_kept_where_the_delay_grows():
    equations = system({"x": 0}, rates={"x": "cos(time)"}, rules={"y": "delay(x, time - 1)"})
    assert course(equations, [500], "y") == pytest.approx(np.sin(1))


def test_a_negative_delay_is_no_number():
    with pytest.raises(SimulationError, match=r"delay\(x, 1 - time\)"):
        course(system({"x": 1}, rates={"x": "-delay(x, 1 - time)"}), TIMES, "x")


def test_an_output_cannot_read_a_past_that_was_not_kept():
    with pytest.raises(UnsupportedError, match="'x'"):
        start(system({"x": 1}, rates={"x": "-x"})).evaluate([parse_formula("delay(x, 1)")])
