"""The arguments of a simulation, and the simulator's reuse."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import sbmlforge as sf
from sbmlforge.errors import ArgumentError, LimitError, SbmlforgeWarning, UnknownIdError
from sbmlforge_bindings import sbml
from tests.sbml.models import decay, document, event


@pytest.fixture(scope="module")
def simulator():
    return sf.Simulator(decay(), rtol=1e-9)


def close(actual, expected):
    np.testing.assert_allclose(actual, expected, rtol=1e-6)


def test_every_kind_of_selection(simulator):
    names = ["A", "[A]", "k", "cell", "R1", "A'", "[A]'", "time"]
    result = simulator.simulate(end=4, steps=8, select=names)
    assert (result.columns, result.values.shape) == (names, (9, 8))
    a = 10 * np.exp(-0.5 * result.time)
    for name, expected in zip(names, [2 * a, a, 0.5, 2, a, -a, -a / 2, result.time], strict=True):
        close(result[name], expected)


def test_the_default_selection(simulator):
    assert simulator.simulate(end=1).columns == ["[A]", "[B]"]
    only_rules = document(parameters={"k": 1, "x": 0}, rules=["x = k * time"])
    assert sf.simulate(only_rules, end=1).columns == ["x"]


def test_changes_last_for_one_call(simulator):
    close(simulator.simulate(end=1, changes={"k": 2, "A": 6})["[A]"][-1], 3 * np.exp(-2))
    close(simulator.simulate(end=1, changes={"[A]": 6, "cell": 5}, select="A")["A"][0], 30)
    close(simulator.simulate(end=1)["[A]"][-1], 10 * np.exp(-0.5))


def test_initial_assignments_follow_changes_and_yield_to_them():
    simulator = sf.Simulator(decay(initial={"A": "4 * k"}))
    assert simulator.simulate(times=[0], changes={"k": 3})["[A]"][0] == 12
    assert simulator.simulate(times=[0], changes={"[A]": 1})["[A]"][0] == 1


def test_a_later_start_only_shortens_the_output(simulator):
    result = simulator.simulate(start=2, end=4, steps=2)
    assert result.time.tolist() == [2, 3, 4]
    close(result["[A]"], 10 * np.exp(-0.5 * result.time))
    close(simulator.simulate(times=[2, 2, 4])["[A]"], result["[A]"][[0, 0, 2]])


def test_output_times_are_the_numbers_one_would_write():
    doc = decay(events=[event("time > 0.3", k="0")])
    result = sf.simulate(doc, end=1, steps=10, select="k")
    assert result.time[3] == 0.3


@pytest.mark.parametrize(
    "arguments",
    [
        {},
        {"end": 0},
        {"end": float("nan")},
        {"end": "1"},
        {"start": -1, "end": 1},
        {"end": 1, "steps": 0},
        {"end": 1, "steps": 2.5},
        {"end": 1, "times": [0, 1]},
        {"times": [1, 0]},
        {"times": []},
        {"end": 1, "method": "euler"},
        {"end": 1, "runs": 3},
        {"end": 1, "method": "ssa", "runs": 0},
        {"end": 1, "seed": -1},
        {"end": 1, "changes": {"k": "2"}},
        {"end": 1, "changes": {"R1": 2}},
        {"end": 1, "changes": {"A": 1, "[A]": 1}},
    ],
)
def test_senseless_arguments(simulator, arguments):
    with pytest.raises(ArgumentError):
        simulator.simulate(**arguments)


def test_unknown_names_get_a_suggestion(simulator):
    with pytest.raises(UnknownIdError, match="Did you mean 'cell'"):
        simulator.simulate(end=1, select=["cel"])
    with pytest.raises(UnknownIdError, match="Did you mean 'k'"):
        simulator.simulate(end=1, changes={"K": 1})
    with pytest.raises(UnknownIdError, match="not a species"):
        simulator.simulate(end=1, select=["[k]"])
    with pytest.raises(ArgumentError, match="Did you mean 'rtol'"):
        sf.Simulator(decay(), rtoll=1e-3)


def test_an_oversized_result_is_refused(simulator):
    with pytest.raises(LimitError, match="fewer times"):
        simulator.simulate(end=1, steps=10**12)
    with pytest.raises(LimitError):
        simulator.simulate(end=1, method="ssa", runs=10**9)


def test_a_violated_constraint_gives_its_time_and_message():
    message = sbml.Xml(
        '<message><p xmlns="http://www.w3.org/1999/xhtml">A has\n run low.</p></message>'
    )
    doc = decay(constraints=[sbml.Constraint(math="A > 5", message=message)])
    with pytest.warns(SbmlforgeWarning, match="from time 1.386.*A has run low"):
        result = sf.simulate(doc, end=4, steps=2)
    assert result.violations[0].time == pytest.approx(2 * np.log(2), rel=1e-4)


def test_threads_share_a_simulator_and_it_pickles(simulator):
    def final(k):
        return simulator.simulate(end=1, changes={"k": k})["[A]"][-1]

    rates = np.linspace(0.1, 3, 60)
    with ThreadPoolExecutor(4) as pool:
        close(list(pool.map(final, rates)), 10 * np.exp(-rates))
    assert pickle.loads(pickle.dumps(simulator)).simulate(end=1)["[A]"][-1] == final(0.5)


def test_a_stochastic_ensemble(simulator):
    def ensemble(seed):
        return simulator.simulate(end=2, steps=2, method="ssa", runs=2000, seed=seed)

    result = ensemble(1)
    assert (result.columns, result.values.shape) == (["A", "B"], (2000, 3, 2))
    assert (result["A"] + result["B"] == 20).all()
    p = np.exp(-1)
    assert result.mean()["A"][-1] == pytest.approx(20 * p, abs=0.2)
    assert result.std()["A"][-1] == pytest.approx(np.sqrt(20 * p * (1 - p)), abs=0.15)
    assert (ensemble(1).values == result.values).all()
    assert (ensemble(2).values != result.values).any()
    assert simulator.simulate(end=2, steps=2, method="ssa").values.shape == (3, 2)


@pytest.mark.parametrize("arguments", [{"changes": [("k", 1)]}, {"select": 3}])
def test_arguments_of_the_wrong_kind(simulator, arguments):
    with pytest.raises(ArgumentError, match="such as"):
        simulator.simulate(end=1, **arguments)
