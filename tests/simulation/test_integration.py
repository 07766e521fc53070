"""Ordinary differential equations, with each solver."""

import numpy as np
import pytest
from scipy.linalg import expm

from sbmlforge.errors import SbmlforgeWarning, UnsupportedError
from sbmlforge.simulation.errors import SimulationError
from sbmlforge.simulation.solvers import ordering, sundials
from tests.simulation.equations import course, event, reaction, start, system

TIMES = np.linspace(0, 10, 21)
ROBERTSON = system(
    {"a": 1, "b": 0, "c": 0},
    reactions=[
        reaction("r1", "0.04 * a", a=-1, b=1),
        reaction("r2", "3e7 * b^2", b=-1, c=1),
        reaction("r3", "1e4 * b * c", b=-1, a=1),
    ],
)
SYSTEMS = {
    "stiff": ROBERTSON,
    "events": system(
        {"a": 1}, rates={"a": "-a"}, events=[event("a < 0.3", {"a": "a + 1"}, delay="0.2")]
    ),
    "pulse": system({"a": 0}, rates={"a": "piecewise(100, time > 3 && time < 3.01, 0) - a"}),
    "delay": system({"a": 0.5}, rates={"a": "a * (1 - delay(a, 1.5))"}),
    "algebraic": system({"b": 2}, rates={"b": "-a"}, zero=["a^3 + a - b"], unknown=["a"]),
    "fast": system(
        {"a": 2, "b": 0},
        reactions=[reaction("f", "a - 2 * b", True, a=-1, b=1), reaction("s", "b", b=-1)],
    ),
}


@pytest.mark.parametrize("name", SYSTEMS)
def test_scipy_agrees_with_sundials(name):
    ours, theirs = (
        course(SYSTEMS[name], TIMES, "a", rtol=1e-7, backend=backend)
        for backend in ("sundials", "scipy")
    )
    assert np.ptp(ours) > 0.1
    np.testing.assert_allclose(ours, theirs, rtol=1e-4, atol=1e-8)


def test_scipy_takes_over_with_a_warning(monkeypatch):
    def missing():
        raise OSError("no such library")

    monkeypatch.setattr(sundials, "library", missing)
    decay = system({"x": 1}, rates={"x": "-x"})
    with pytest.warns(SbmlforgeWarning, match="SciPy.*no such library"):
        assert course(decay, [1], "x") == pytest.approx(np.exp(-1))
    with pytest.raises(UnsupportedError, match="no such library"):
        course(decay, [1], "x", backend="sundials")


def test_a_wheel_built_with_other_types_is_not_used(monkeypatch):
    monkeypatch.setattr(sundials, "_EXPECTED", ['SUNDIALS_INT_TYPE = "short"'])
    with pytest.raises(OSError, match="short"):
        sundials.Sundials()


@pytest.mark.parametrize("method", ["bdf", "adams"])
def test_an_oscillator_follows_its_cosine(method):
    swing = system({"x": 1, "v": 0}, rates={"x": "v", "v": "-x"})
    np.testing.assert_allclose(course(swing, TIMES, "x", method=method), np.cos(TIMES), atol=1e-6)


def test_a_stiff_system_takes_few_steps():
    times, table = start(ROBERTSON, rtol=1e-6).integrate_steps(4e5, ["a", "b", "c"])
    assert len(times) < 1000
    assert table[-1, 0] == pytest.approx(4.938e-3, rel=1e-3)
    np.testing.assert_allclose(table.sum(axis=1), 1, rtol=1e-10)


@pytest.mark.parametrize("complete", [True, False])
def test_a_random_linear_network_matches_its_exponential(complete, monkeypatch):
    if not complete:
        monkeypatch.setattr(ordering, "_WORK", 0)
        monkeypatch.setattr(ordering, "_WORK_PER_ENTRY", 0)
    generator, size = np.random.default_rng(0), 40
    matrix, reactions = np.zeros((size, size)), []
    for index in range(3 * size):
        (i, j), k = generator.choice(size, 2, replace=False), 10 ** generator.uniform(-2, 4)
        matrix[[i, j], i] += -k, k
        reactions.append(reaction(f"r{index}", f"{k} * x{i}", **{f"x{i}": -1, f"x{j}": 1}))
    names = [f"x{i}" for i in range(size)]
    run = start(system(dict.fromkeys(names, 1), reactions=reactions))
    assert run.compiled.elimination.complete == complete
    np.testing.assert_allclose(run.jacobian(), matrix)
    times, table = run.integrate_steps(5, names)
    assert len(times) < 2000  # as it would not be with a wrong LU
    np.testing.assert_allclose(table[-1], expm(5 * matrix).sum(axis=1), rtol=1e-5, atol=1e-10)


def test_a_vanishing_pivot_only_shortens_the_step():
    growth = system({"x": 1}, rates={"x": "x"})  # 1 - h J is zero in a first step of 1
    assert course(growth, [5], "x", initial_step=1) == pytest.approx(np.exp(5), rel=1e-6)


def test_tiny_values_are_followed_though_they_are_below_atol():
    decay = system({"x": 1e-15, "y": 0}, rates={"x": "-x", "y": "x - y"})
    np.testing.assert_allclose(course(decay, TIMES, "y"), 1e-15 * TIMES * np.exp(-TIMES), 1e-5)


def test_a_tiny_seed_grows_beside_ordinary_values():
    seeded = system({"x": 1e-20, "y": 1}, rates={"x": "x * (1 - x)", "y": "-y / 100"})
    assert course(seeded, [50], "x") == pytest.approx(1 / (1 + 1e20 * np.exp(-50)), rel=1e-5)


def test_a_root_of_a_value_that_reaches_zero_does_not_fail():
    drain = system({"x": 1}, rates={"x": "-sqrt(x)"})
    expected = np.maximum(1 - TIMES / 2, 0) ** 2
    np.testing.assert_allclose(course(drain, TIMES, "x"), expected, atol=1e-7)


def test_max_step_is_kept():
    times, _ = start(ROBERTSON, max_step=0.25).integrate_steps(100, [])
    assert np.diff(times).max() == pytest.approx(0.25)


@pytest.mark.parametrize("backend", ["sundials", "scipy"])
def test_a_failure_gives_its_time_and_the_formula_at_fault(backend):
    broken = system({"x": 2}, rates={"x": "-1 + 0 * y"}, rules={"y": "2 * z", "z": "ln(x - 1)"})
    with pytest.raises(SimulationError, match=r"'x'.*because 'z' is.*ln\(x - 1\)") as caught:
        course(broken, TIMES, "x", backend=backend)
    assert caught.value.time == pytest.approx(1)


def test_growth_without_bound_is_named():
    with pytest.raises(SimulationError, match=r"time (1|0\.9999).*'x' has grown"):
        course(system({"x": 1}, rates={"x": "x^2"}), TIMES, "x")


def test_the_rows_of_a_long_table_survive_the_pauses():
    times = np.linspace(0, 1, 50_001)
    decay = system({"x": 1}, rates={"x": "-x"})
    np.testing.assert_allclose(course(decay, times, "x + time"), np.exp(-times) + times, 1e-7)


def test_a_rate_that_switches_without_end_is_named():
    sliding = system({"x": 1}, rates={"x": "piecewise(-1, x > 0, 1)"})
    with pytest.raises(SimulationError, match="rate of 'x' if it switches back and forth"):
        course(sliding, TIMES, "x", max_steps=5000)


def test_a_state_without_a_value_is_named():
    with pytest.raises(SimulationError, match="time 0: 'x' is NaN"):
        course(system(rates={"x": "1"}), TIMES, "x")
