"""A run's state: changing, saving and continuing it, and the faults of a system."""

import dataclasses
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from sbmlforge.errors import ArgumentError, ModelError, UnknownIdError, UnsupportedError
from sbmlforge.math import Apply, Lambda, Name, parse_formula
from sbmlforge.simulation.options import Options
from sbmlforge.simulation.run import Run
from sbmlforge.simulation.system import Variable
from tests.simulation.equations import event, reaction, start, system

TIMES = np.linspace(0, 8, 17)
BUSY = system(
    {"x": 1, "k": 1},
    rates={"x": "-k * delay(x, 0.3)"},
    events=[event("x < 0.4", {"x": "x + 1"}, delay="0.7")],
)


def cell():
    equations = system({"r": 1}, initial={"size": "2 * r", "amount": "3 * size", "twice": "2 * c"})
    assignment = parse_formula("amount / size")
    equations.variables.append(Variable("c", assignment=assignment, sets=("amount", Name("size"))))
    return start(equations)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, [2, 6, 6]),
        ({"r": 2}, [4, 12, 6]),
        ({"size": 5, "r": 2}, [5, 15, 6]),
        ({"amount": 1}, [2, 1, 1]),
        ({"c": 4, "r": 3}, [6, 24, 8]),
    ],
)
def test_changes_come_before_initial_assignments(changes, expected):
    run = cell()
    run.reset({"amount": 99, "r": 99})
    run.reset(changes)
    assert run.evaluate(["size", "amount", "twice"]).tolist() == expected


def test_set_comes_after_initial_assignments():
    run = cell()
    run.set({"c": 4, "size": 3, "r": 7})
    assert run.evaluate(["size", "amount", "twice"]).tolist() == [3, 12, 6]


def test_only_stored_variables_can_be_set():
    run = start(system({"speed": 1}, rules={"y": "speed"}))
    with pytest.raises(ArgumentError, match="'y' cannot be set"):
        run.set({"y": 1})
    with pytest.raises(UnknownIdError, match="Did you mean 'speed'"):
        run.reset({"sped": 1})


def test_a_run_in_pieces_equals_a_run_in_one():
    whole, run = start(BUSY).integrate(TIMES, ["x"]), start(BUSY)
    pieces = [run.integrate([time], ["x"])[0] for time in TIMES]
    np.testing.assert_allclose(pieces, whole, atol=1e-6)


def test_a_snapshot_carries_events_and_history_to_another_run_and_clock():
    run = start(BUSY)
    run.integrate([1], [])
    saved = pickle.loads(pickle.dumps(run.save()))
    expected = run.integrate(1 + TIMES, ["x"])
    other = Run(pickle.loads(pickle.dumps(run.compiled)), run.options)
    other.restore(saved)
    other.restart_clock(-20)
    np.testing.assert_allclose(other.integrate(TIMES - 20, ["x"]), expected, atol=1e-6)


def test_results_are_the_same_before_and_after_optimisation():
    run = start(system({"x": 2, "v": 0}, rates={"x": "v", "v": "5 * (1 - x^2) * v - sin(x)^3 - x"}))
    first = run.integrate(TIMES, ["x"])
    taped = run.compiled.rates.code.entry
    for _ in range(10_000):
        run.reset()
        np.testing.assert_array_equal(run.integrate(TIMES, ["x"]), first)
        if run.compiled.rates.code.entry != taped:
            break
    else:
        pytest.fail("the rates never got machine code")
    run.reset()
    np.testing.assert_array_equal(run.integrate(TIMES, ["x"]), first)


def test_new_outputs_and_options_apply_in_mid_run():
    run = start(system({"x": 1}, rates={"x": "-x"}))
    run.integrate([1], ["x"])
    run.options = dataclasses.replace(run.options, method="adams", max_order=3)
    actual = run.integrate([2], [parse_formula("rateOf(x^2 + time)")])
    assert actual[0, 0] == pytest.approx(1 - 2 * np.exp(-4))


def test_rates_jacobian_and_stoichiometry():
    run = start(system({"a": 2, "b": 3}, reactions=[reaction("r", "a^2 * b", a=-2, b=1)]))
    assert run.stoichiometry().tolist() == [[-2], [1]]
    assert run.rates(np.array([1.0, 1.0])).tolist() == [-2, 1]
    assert (
        run.jacobian().tolist() == run.sparse_jacobian().toarray().tolist() == [[-24, -8], [12, 4]]
    )
    assert run.state.tolist() == [2, 3]


def test_threads_share_a_system_and_keep_their_runs_apart():
    def simulate(compiled, k):
        run = Run(compiled)
        run.reset({"k": k})
        return run.integrate(TIMES, [parse_formula(f"x * {k}")])

    rates = np.linspace(0.5, 1.5, 24).tolist()
    expected = [simulate(start(BUSY).compiled, k) for k in rates]
    shared = start(BUSY).compiled
    with ThreadPoolExecutor(4) as pool:
        np.testing.assert_array_equal(list(pool.map(simulate, [shared] * 24, rates)), expected)


@pytest.mark.parametrize("times", [[2, 1], [-1], [np.nan], [0, np.inf]])
def test_output_times_must_make_sense(times):
    with pytest.raises(ArgumentError, match="Output times"):
        start(BUSY).integrate(times, ["x"])


@pytest.mark.parametrize(
    "settings",
    [{"rtol": -1}, {"atol": np.nan}, {"rtol": 0, "atol": 0}, {"max_steps": 0}, {"method": "rk"}],
)
def test_options_must_make_sense(settings):
    with pytest.raises(ArgumentError, match=next(iter(settings))):
        Options(**settings)


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"rules": {"a": "b", "b": "2 * a"}}, "depends on itself: a -> b -> a"),
        ({"initial": {"a": "b"}, "rules": {"b": "a"}}, "initial value of 'a' depends on itself"),
        ({"rates": {"a": "rateOf(a)"}}, "rate of 'a' depends on itself"),
        ({"rates": {"alpha": "alpah"}}, "rate of 'alpha'.*Did you mean 'alpha'"),
        ({"rules": {"a": "f(1)"}}, "No function 'f'"),
        (
            {"rules": {"a": "f()"}, "functions": {"f": Lambda([], parse_formula("f()"))}},
            "recursive",
        ),
        ({"rules": {"a": "1"}, "rates": {"a": "1"}}, "'a' has an assignment"),
        ({"rules": {"a": "1"}, "events": [event("true", {"a": "2"})]}, "event 'e'.*'a'"),
    ],
)
def test_the_faults_of_a_system_are_named(parts, message):
    with pytest.raises(ModelError, match=message):
        start(system(**parts))


def test_an_unknown_operator_or_a_wrong_count_is_refused():
    run = start(BUSY)
    with pytest.raises(UnsupportedError, match="'normal'"):
        run.evaluate([Apply("normal", [Name("x")])])
    with pytest.raises(ModelError, match="'divide' cannot take 1"):
        run.evaluate([Apply("divide", [Name("x")])])
