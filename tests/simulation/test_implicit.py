"""Algebraic equations and fast reactions."""

import numpy as np
import pytest

from sbmlforge.errors import ModelError
from sbmlforge.simulation.errors import SimulationError
from tests.simulation.equations import course, event, reaction, start, system

TIMES = np.linspace(0, 4, 9)


def test_matching_moves_an_earlier_choice_aside():
    coupled = system({"x": 0, "y": 0}, zero=["x + y - time", "x - 3"], unknown=["x", "y"])
    assert start(coupled).compiled.unknowns == ("y", "x")
    np.testing.assert_allclose(course(coupled, TIMES, "y"), TIMES - 3, atol=1e-9)


def test_an_overdetermined_system_names_its_variables():
    with pytest.raises(ModelError, match=r"overdetermined.*'x', 'k'"):
        start(system({"k": 1}, zero=["x - 1", "x - k"], unknown=["x"]))


def test_an_underdetermined_system_names_its_variables():
    with pytest.raises(ModelError, match=r"underdetermined.*'x', 'y'"):
        start(system(zero=["x + y - 1"], unknown=["x", "y"]))


@pytest.mark.parametrize(("guess", "root"), [(-5, -2), (1e-3, 2), (0, 2), (np.nan, 2)])
def test_the_initial_value_chooses_among_roots(guess, root):
    assert start(system({"x": guess}, zero=["x^2 - 4"], unknown=["x"]))["x"] == pytest.approx(root)


def test_initial_assignments_and_equations_are_solved_together():
    loop = system(rates={"s": "0"}, initial={"s": "3 * x"}, zero=["x + s - 8"], unknown=["x"])
    assert start(loop).evaluate(["x", "s"]) == pytest.approx([2, 6])


def test_an_equation_that_loses_its_solution_fails_at_that_time():
    with pytest.raises(SimulationError) as caught:
        course(system({"x": 1}, zero=["x^2 + time - 1"], unknown=["x"]), TIMES, "x")
    assert caught.value.time == pytest.approx(1)


def test_an_event_on_an_unknown_fires_once_for_each_crossing():
    refill = event("y < 0.5", {"n": "n + 1"})
    events = [refill, event("time > 2", {"x": "1"})]
    equations = system(
        {"x": 1, "n": 0}, rates={"x": "-x"}, zero=["y^3 - x^3"], unknown=["y"], events=events
    )
    for rtol in (1e-3, 1e-6, 1e-9):
        assert course(equations, [1, 4], "n", rtol=rtol).tolist() == [1, 2]
    assert course(equations, [3], "y") == pytest.approx(np.exp(-1))


@pytest.mark.parametrize("condition", ["time < 0.6931471805599453", "x > 0.5"])
def test_an_unknown_may_jump(condition):
    rates = {"x": "-x", "area": "y"}
    residual = f"y - piecewise(1, {condition}, 5)"
    jumping = system({"x": 1, "area": 0}, rates=rates, zero=[residual], unknown=["y"])
    assert course(jumping, [2], "area") == pytest.approx(10 - 4 * np.log(2))


def test_the_rate_of_an_unknown_can_be_read():
    equations = system({"x": 1}, rates={"x": "-x"}, zero=["y - x^2"], unknown=["y"])
    np.testing.assert_allclose(course(equations, TIMES, "rateOf(y)"), -2 * np.exp(-2 * TIMES), 1e-4)


@pytest.mark.parametrize("weight", [1, 0])
def test_a_large_system_is_solved_whether_or_not_its_pivots_are_on_the_diagonal(weight):
    rates = {f"x{i}": f"y - {i + 1} * x{i}" for i in range(100)}
    zero = ["w * y + z - 1 - 2 * w", "y + 2 * w * z - 2 - 2 * w"]
    values = {"w": weight, **dict.fromkeys(rates, 0)}
    for order in (zero, zero[::-1]):
        large = system(values, rates=rates, zero=order, unknown=["y", "z"])
        np.testing.assert_allclose(course(large, TIMES, "x1"), 1 - np.exp(-2 * TIMES), atol=1e-7)


@pytest.mark.parametrize("k", [1e-14, 1, 1e9])
def test_a_fast_equilibrium_is_kept_while_a_slow_reaction_drains_it(k):
    reactions = [reaction("f", f"{k} * (a - 3 * b)", True, a=-1, b=1), reaction("s", "b", b=-1)]
    drained = system({"a": 4, "b": 0}, reactions=reactions)
    np.testing.assert_allclose(course(drained, TIMES, "b"), np.exp(-TIMES / 4), 1e-7)


@pytest.mark.parametrize(("k", "expected"), [(1, 3), (-1, 0), (0, 0.1)])
def test_fast_reactions_run_to_the_root_that_attracts_them(k, expected):
    growth = reaction("f", "k * a * b", True, a=-1, b=1)
    equations = system({"a": 2.9, "b": 0.1, "k": k}, reactions=[growth])
    assert course(equations, [0, 1], "b") == pytest.approx([expected] * 2, abs=1e-9)


def test_competing_fast_reactions_share_a_flux_by_their_rates():
    reactions = [
        reaction("inflow", "1", a=1),
        reaction("f", "a", True, a=-1, b=1),
        reaction("g", "3 * a", True, a=-1, c=1),
    ]
    shared = system({"a": 4, "b": 0, "c": 0}, reactions=reactions)
    np.testing.assert_allclose(course(shared, TIMES, "b"), 1 + TIMES / 4, 1e-6)


def test_a_fast_cycle_carries_its_flux_without_error():
    reactions = [
        reaction(f"f{x}", f"{k} * {x}", True, **{x: -1, y: 1}) for x, y, k in ("ab1", "bc2", "ca2")
    ]
    cycle = system({"a": 4, "b": 0, "c": 0}, reactions=[*reactions, reaction("s", "a", a=-1)])
    np.testing.assert_allclose(course(cycle, TIMES, "a"), 2 * np.exp(-TIMES / 2), 1e-7)


def test_a_fast_reaction_that_never_ends_is_an_error():
    with pytest.raises(SimulationError, match="'f' do not come to an equilibrium"):
        course(system({"a": 0}, reactions=[reaction("f", "1", True, a=1)]), TIMES, "a")
