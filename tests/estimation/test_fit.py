import math
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas
import pytest
from pytest import approx
from scipy.optimize import curve_fit

import sbmlforge as sf
from sbmlforge.errors import ArgumentError, SbmlforgeWarning
from sbmlforge.estimation import Adjustable, Experiment, FitError
from tests.estimation.models import TIMES, chain, chain_data, model, response

TRUE = {"k1": 0.8, "k2": 0.25}
BOUNDS = dict.fromkeys(TRUE, (1e-3, 1e2))


@pytest.fixture(scope="module")
def sim():
    return sf.Simulator(chain())


@pytest.mark.parametrize("start", [(1e-3, 1e-3), (10, 1e-3), (2e-3, 20), (15, 30), (100, 0.01)])
def test_a_time_course_from_distant_starts(start):
    fit = sf.fit(chain(*start), chain_data(), ["k1", "k2"])
    assert fit.parameters == approx(TRUE, rel=1e-5)
    assert fit.objective < 1e-10 < 1 < fit.initial_objective
    assert fit.converged and fit.points == 16


@pytest.mark.parametrize("start", [0, 1e-3, 15])
def test_the_linear_scale(sim, start):
    parameters = [Adjustable(id_, 0, 100, start=start, scale="linear") for id_ in TRUE]
    assert sf.fit(sim, chain_data(), parameters).parameters == approx(TRUE, rel=1e-5)


@pytest.mark.parametrize("method", ["nelder-mead", "powell", "truncated-newton", "l-bfgs"])
def test_the_other_local_methods(sim, method):
    fit = sf.fit(sim, chain_data(), BOUNDS, method=method)
    assert fit.parameters == approx(TRUE, rel=1e-3)


def wave():
    """Fitting a frequency has many local minima."""
    times = np.linspace(0, 10, 40)
    document = model([(None, "X", "w * cos(w * time)")], {"X": 0}, w=0.5)
    return sf.Simulator(document), {"time": times, "[X]": np.sin(3.7 * times)}, {"w": (0.3, 8)}


@pytest.mark.parametrize(
    "options",
    [
        {"starts": 20},
        {"method": "differential-evolution", "iterations": 10},
        {"method": "annealing", "iterations": 60},
        {"method": "random-search", "iterations": 80},
    ],
)
def test_global_searches_leave_a_local_minimum(options):
    problem = wave()
    assert sf.fit(*problem).objective > 10
    assert sf.fit(*problem, **options).parameters == approx({"w": 3.7}, rel=1e-5)


def test_starts_depend_on_the_seed_and_not_on_the_workers():
    problem, seen = wave(), []
    serial = sf.fit(*problem, starts=4, seed=5, progress=lambda *state: seen.append(state))
    with ThreadPoolExecutor(2) as pool:
        assert sf.fit(*problem, starts=4, seed=5, executor=pool).starts == serial.starts
    assert sf.fit(*problem, starts=4, seed=6).starts != serial.starts
    assert [s.objective for s in serial.starts] == sorted(s.objective for s in serial.starts)
    assert seen[-1] == (4, 4)


def test_steady_states():
    dose = np.array([0.1, 0.3, 1, 3, 10, 30])
    table = {"dose": dose, "[P]": 5 * dose / (2 + dose)}
    experiment = Experiment(table, steady_state=True, conditions={"dose": "dose"})
    fit = sf.fit(response(v=500, km=0.01), experiment, ["v", "km"])
    assert fit.parameters == approx({"v": 5, "km": 2}, rel=1e-6)


def test_several_experiments_with_parameters_of_their_own():
    experiments = [
        Experiment(chain_data(k2=0.1, a=3), name="low", conditions={"[A]": 3}),
        Experiment(chain_data(k2=2, a=20), name="high"),
    ]
    parameters = [
        "k1",
        Adjustable("k2", experiments=["low"]),
        Adjustable("k2", experiments=["high"]),
        Adjustable("[A]", start=0.5, experiments=["high"]),
    ]
    fit = sf.fit(chain(0.01, 10), experiments, parameters)
    expected = {"k1": 0.8, "k2@low": 0.1, "k2@high": 2, "[A]@high": 20}
    assert fit.parameters == approx(expected, rel=1e-5)
    assert fit.changes == approx({"k1": 0.8}, rel=1e-5)


def test_a_long_table_with_replicates_in_any_order_and_gaps(sim):
    parts = [pandas.DataFrame(chain_data(a=a)).assign(start=a) for a in (2, 2, 9)]
    table = pandas.concat(parts, ignore_index=True).sample(frac=1, random_state=1)
    table.loc[::5, "[B]"] = np.nan
    fit = sf.fit(sim, Experiment(table.set_index("time"), conditions={"[A]": "start"}), TRUE.keys())
    assert fit.parameters == approx(TRUE, rel=1e-5)
    assert fit.points == table[["[A]", "[B]"]].count().sum()


def test_a_file_and_a_formula(tmp_path):
    data = chain_data()
    lines = [f"{t};{3 * b}".replace(".", ",") for t, b in zip(TIMES, data["[B]"], strict=True)]
    path = tmp_path / "signal.csv"
    path.write_text("\n".join(["Run 4", "Time (min);signal", *lines]), encoding="utf-16")
    experiment = Experiment(path, observables={"signal": "gain * B"})
    fit = sf.fit(chain(gain=1, size=2), experiment, ["k2", "gain"], changes={"k1": 0.8})
    assert fit.parameters == approx({"k2": 0.25, "gain": 3}, rel=1e-5)


def test_weights_and_standard_errors_agree_with_curve_fit(sim):
    sigma = np.linspace(0.1, 0.5, len(TIMES))
    noisy = chain_data()["[B]"] + np.random.default_rng(3).normal(0, sigma)
    experiment = Experiment({"time": TIMES, "[B]": noisy}, weights={"[B]": sigma**-2})
    fit = sf.fit(sim, experiment, ["k1", "k2"])

    def exact(t, k1, k2):
        return chain_data(k1, k2, t=t)["[B]"]

    values, covariance = curve_fit(exact, TIMES, noisy, list(TRUE.values()), sigma)
    assert list(fit.parameters.values()) == approx(values, rel=1e-4)
    assert fit.covariance == approx(covariance, rel=1e-3)
    assert fit.objective == approx((((exact(TIMES, *values) - noisy) / sigma) ** 2).sum())


def test_what_the_data_leave_open_has_no_finite_error():
    document = model([("A", None, "p * q * A")], {"A": 4}, p=1, q=1, unused=1)
    table = {"time": TIMES, "[A]": chain_data()["[A]"] + 0.01 * np.cos(9 * TIMES)}
    fit = sf.fit(document, table, ["p", "q", "unused", "[A]"])
    errors = fit.standard_errors
    assert fit.parameters["unused"] == 1
    assert [errors[id_] for id_ in ("p", "q", "unused")] == [math.inf] * 3
    assert 1e-4 < errors["[A]"] < 0.1


def test_bounds_hold_and_are_reported(sim):
    with pytest.warns(SbmlforgeWarning, match="cannot start at 1"):
        fit = sf.fit(sim, chain_data(), {"k1": (0.1, 0.5), "k2": (0.25, 0.25)})
    assert fit.parameters == approx({"k1": 0.5, "k2": 0.25})
    assert fit.at_bounds == ("k1",)
    assert "at a bound" in repr(fit) and "fixed" in repr(fit)


def test_tiny_units_do_not_end_the_search_early():
    table = chain_data(a=1e-9)
    fit = sf.fit(chain(), table, ["k1", "k2"], changes={"[A]": 1e-9}, atol=1e-22)
    assert fit.parameters == approx(TRUE, rel=1e-5)


def explosion(k):
    """X = 1 / (1 - k t), so any k from 1 up blows up before the last point."""
    times = np.linspace(0, 1, 6)
    document = model([(None, "X", "k * X^2")], {"X": 1}, k=k)
    return document, {"time": times, "[X]": 1 / (1 - 0.9 * times)}


def test_a_failed_integration_costs_one_trial_point():
    fit = sf.fit(*explosion(0.4), ["k"])
    assert fit.parameters == approx({"k": 0.9}, rel=1e-5)
    assert fit.starts[0].failures > 0


def test_a_start_that_fails():
    with pytest.warns(SbmlforgeWarning, match="fails at the start values"):
        fit = sf.fit(*explosion(5), {"k": (0.01, 10)})
        assert fit.initial_objective == math.inf
        assert fit.parameters == approx({"k": 0.9}, rel=1e-5)
        with pytest.raises(FitError, match="could not be simulated at any start: experiment '1'"):
            sf.fit(*explosion(5), {"k": (2, 10)})


def test_a_search_that_is_cut_short_says_so(sim):
    with pytest.warns(SbmlforgeWarning, match="did not converge"):
        assert not sf.fit(sim, chain_data(), BOUNDS, iterations=2).converged


def test_an_amount_that_may_be_meant_as_a_concentration():
    with pytest.warns(SbmlforgeWarning, match=r"name it '\[A\]'"):
        sf.fit(chain(size=2), {"time": TIMES, "A": 2 * chain_data()["[A]"]}, "k1")


@pytest.mark.parametrize(
    ("table", "parameters", "cause"),
    [
        (chain_data(), ["k11"], "Did you mean 'k1'"),
        (chain_data(), ["R1"], "R1"),
        (chain_data(), [], "at least one parameter"),
        (chain_data(), ["k1", "k1"], "adjusted twice"),
        (chain_data(), {"k1": (2, 1)}, "which is empty"),
        (chain_data(), {"k1": 2}, r"must be \(lower, upper\)"),
        (chain_data(), [Adjustable("k1", -1, 1, scale="log")], "must not be negative"),
        (chain_data(), [Adjustable("k1", experiments=["x"])], "'x', which does not exist"),
        ({"t": [0], "[A]": [1]}, ["k1"], "no column 'time'"),
        ({"time": [0], "[C]": [1]}, ["k1"], r"column '\[C\]'"),
        ({"time": [0, 1], "[A]": [1]}, ["k1"], "1 values for 2 rows"),
        ({"time": [-1], "[A]": [1]}, ["k1"], "simulations start at 0"),
        ({"time": [1], "[A]": [math.nan]}, ["k1"], "is missing"),
        ({"time": [1], "[A]": ["high"]}, ["k1"], "must hold numbers"),
        (Experiment(chain_data(), weights={"[A]": -1}), ["k1"], "negative or infinite weight"),
        (Experiment(chain_data(), weights={"A": 1}), ["k1"], "not observed"),
        (Experiment(chain_data(), conditions={"k1": 1}), ["k1"], "a condition too"),
        ("absent.csv", ["k1"], "absent.csv"),
    ],
)
def test_mistakes_are_named(sim, table, parameters, cause):
    with pytest.raises(sf.Error, match=cause):
        sf.fit(sim, table, parameters)


def test_an_unknown_method(sim):
    with pytest.raises(ArgumentError, match="Did you mean 'least-squares'"):
        sf.fit(sim, chain_data(), BOUNDS, method="least_squares")


def test_the_result_shows_and_travels(sim, tmp_path):
    fit = sf.fit(sim, sim.simulate(end=5, steps=5, changes=TRUE), BOUNDS, starts=2)
    assert fit.to_pandas().loc["k2", "value"] == approx(0.25, rel=1e-4)
    assert "<td>k1</td>" in fit._repr_html_()
    assert pickle.loads(pickle.dumps(fit)).parameters == fit.parameters
    points = fit.plot(tmp_path / "fit.svg").axes[0].lines[0]
    assert points.get_ydata() == approx(fit.comparisons[0].measured)
    assert (tmp_path / "fit.svg").exists()
    ranked = fit.plot_waterfall().axes[0].lines[0].get_ydata()
    assert list(ranked) == [start.objective for start in fit.starts]


def test_an_amount_and_a_concentration_are_one_value():
    table = chain_data()
    with pytest.raises(sf.Error, match="adjusted twice"):
        sf.fit(chain(), table, ["A", "[A]"])
    with pytest.raises(sf.Error, match="a condition too"):
        sf.fit(chain(), Experiment(table, conditions={"A": 1}), ["[A]"])
    course = Experiment(table, conditions={"[A]": table["[A]"][0]})
    fit = sf.fit(chain(), course, ["k1", "k2"], changes={"[A]": 100, "A": 100})
    assert fit.objective < 1e-10
