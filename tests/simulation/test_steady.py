"""Steady states with known answers, models that have none, and the labelled matrices."""

import pickle

import numpy as np
import pytest
from pytest import approx

import sbmlforge as sf
from sbmlforge.errors import SbmlforgeWarning, UnsupportedError
from sbmlforge.simulation.steady import SteadyStateError, find_steady_state, link_matrix
from tests.sbml.models import decay, document, event


def binding(size=1.0):
    return document(
        "bind: A + B -> C; cell * (2 * A * B - C)", species={"A": 2, "B": 3, "C": 0}, size=size
    )


def odes(*rules, events=(), **values):
    return document(parameters=values, rules=rules, events=list(events))


@pytest.mark.parametrize("size", [1, 1e-18])
def test_conserved_totals_are_kept(size):
    state = sf.steady_state(binding(size))
    c = (11 - np.sqrt(25)) / 4
    assert state.to_dict() == approx({"[A]": 2 - c, "[B]": 3 - c, "[C]": c}, rel=1e-10)
    assert state["C"] / size == approx(c)
    assert state.eigenvalues == approx([-5])
    assert state.stable


def test_fluxes_changes_and_assignment_rules():
    doc = document(
        "supply: -> S; v",
        "use: S -> ; 4 * S / (1 + S)",
        species={"S": 100},
        parameters={"v": 1, "twice": 0},
        rules=["twice = 2 * S"],
    )
    state = sf.steady_state(doc, changes={"v": 3}, select=["use", "S'"])
    assert (state["[S]"], state["twice"], *state.values) == approx((3, 6, 3, 0))
    assert pickle.loads(pickle.dumps(state)).jacobian["S", "S"] == approx(-0.25)


@pytest.mark.parametrize(
    ("doc", "name", "expected"),
    [
        pytest.param(odes("x' = x * (1 - x)", x=0.1), "x", 1, id="Newton finds the unstable root"),
        pytest.param(odes("x' = x - x^3", x=0.5), "x", 1, id="Newton finds the other basin"),
        pytest.param(odes("x' = 1 - x^2", x=0), "x", 1, id="singular at the start"),
        pytest.param(odes("x' = 2 - sqrt(x)", x=0), "x", 4, id="infinite slope at the start"),
        pytest.param(odes("x' = -x^2", x=1), "x", 0, id="double root"),
        pytest.param(odes("x' = 1e-13 * (2 - x)", x=1), "x", 2, id="very slow"),
        pytest.param(odes("x' = y - x", "y' = x - y", x=1, y=3), "x", 2, id="law in rate rules"),
        pytest.param(odes("x' = 1 - y", "0 = y - x^3", x=2, y=None), "x", 1, id="algebraic"),
        pytest.param(
            odes("x' = 1e3 * (1 - x) + 500 * delay(x, 100)", x=0), "x", 2, id="plateau in a delay"
        ),
        pytest.param(odes("x' = 2 - delay(x, 0.2)", x=0), "x", 2, id="delay"),
        pytest.param(odes("x' = 3 * (1 - exp(-time)) - x", x=0), "x", 3, id="input that settles"),
        pytest.param(
            odes("x' = k - x", events=[event("time > 1e6", k="5")], x=1, k=1),
            "x",
            5,
            id="late event",
        ),
        pytest.param(
            document("b: A -> B; A", "c: A -> C; 3 * A", species={"A": 4, "B": 0, "C": 0}),
            "C",
            3,
            id="depends on the path",
        ),
        pytest.param(
            document(
                "f: A -> B; 1e4 * (A - B)", "s: B -> C; 1e-5 * B", species={"A": 1, "B": 0, "C": 0}
            ),
            "C",
            1,
            id="long plateau",
        ),
        pytest.param(odes("x = 2 - exp(-time)", x=0), "x", 2, id="closed form"),
        pytest.param(odes("x = 2 * k", x=0, k=2), "x", 4, id="no states"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_the_state_is_the_one_that_the_model_reaches(doc, name, expected):
    assert sf.steady_state(doc)[name] == approx(expected, rel=1e-6, abs=1e-9)


def test_the_final_size_of_an_epidemic():
    doc = document(
        "infect: S + I -> 2 I; 2 * S * I",
        "recover: I -> R; I",
        species={"S": 0.99, "I": 0.01, "R": 0},
    )
    state = sf.steady_state(doc)
    assert state["S"] == approx(0.99 * np.exp(-2 * (1 - state["S"])), rel=1e-6)
    assert not state.stable


def test_a_fast_reaction_stays_at_equilibrium():
    reactions = ("s: -> A; 1", "f: A -> B; A - B", "d: B -> ; B")
    doc = document(*reactions, species={"A": 0, "B": 0}, version=(3, 1))
    doc.model.reactions["f"].fast = True
    state = sf.steady_state(doc)
    assert (state["A"], state["B"]) == approx((1, 1))
    with pytest.raises(UnsupportedError, match="fast reactions"):
        _ = state.jacobian


def test_newton_finds_what_integration_would_take_too_long_to_reach():
    with pytest.warns(SbmlforgeWarning, match="not seen to settle"):
        state = sf.steady_state(odes("x' = y", "y' = 1 - x - y / 1e4", x=0, y=0))
    assert state["x"] == approx(1)
    assert state.stable


def test_an_oscillator_gives_its_unstable_state_with_a_warning():
    doc = odes("x' = 1 - 4 * x + x^2 * y", "y' = 3 * x - x^2 * y", x=2, y=2)
    with pytest.warns(SbmlforgeWarning, match="unstable"):
        state = sf.steady_state(doc)
    assert (state["x"], state["y"]) == approx((1, 3))
    assert state.eigenvalues == approx([0.5 + 0.75**0.5 * 1j, 0.5 - 0.75**0.5 * 1j])
    assert not state.stable


@pytest.mark.parametrize(
    "doc",
    [
        pytest.param(odes("x' = 1", x=0), id="growth"),
        pytest.param(odes("x' = 1e-30", x=1), id="imperceptible growth"),
        pytest.param(odes("x' = exp(-x)", x=0), id="a rate that tends to zero"),
        pytest.param(odes("x' = 1 + x^2", x=0), id="blow-up"),
        pytest.param(odes("x' = sin(time) - x", x=0), id="forced"),
        pytest.param(odes("x' = 2 - x", events=[event("x > 1", x="0")], x=0), id="sawtooth"),
        pytest.param(document("r: -> S; 1 + S", species={"S": 1}), id="only a negative root"),
        pytest.param(
            document("r: -> S; 2", "u: S -> ; S / (1 + S)", species={"S": 1}), id="saturated"
        ),
    ],
)
def test_no_steady_state_is_an_error(doc):
    with pytest.raises(SteadyStateError, match="no steady state found"):
        sf.steady_state(doc)


def test_a_failed_search_leaves_the_run_as_it_was():
    run = sf.Simulator(odes("x' = 1", x=5)).new_run()
    options = run.options
    with pytest.raises(SteadyStateError):
        find_steady_state(run)
    assert (run.time, run["x"], run.options) == (0, 5, options)


def test_an_output_of_the_time_has_no_steady_value():
    state = sf.steady_state(odes("x' = 1 - x", "hours = time / 3600", x=0, hours=0))
    assert state["x"] == approx(1)
    assert np.isnan(state["hours"])


def test_a_long_chain_takes_the_sparse_route():
    n = 500
    reactions = [f"r{i}: S{i} -> S{(i + 1) % n}; {1 + i % 2} * S{i}" for i in range(n)]
    run = sf.Simulator(document(*reactions, species={f"S{i}": 3 for i in range(n)})).new_run()
    assert not find_steady_state(run, confirm=False)
    assert (run["S0"], run["S499"]) == approx((4, 2))


def test_labelled_matrices():
    simulator = sf.Simulator(binding())
    stoichiometry, jacobian = simulator.stoichiometry(), simulator.jacobian()
    assert (stoichiometry.rows, stoichiometry.columns) == (["A", "B", "C"], ["bind"])
    assert stoichiometry.values.tolist() == [[-1], [-1], [1]]
    assert jacobian["C", "A"] == 6
    assert simulator.jacobian({"B": 1})["C", "A"] == 2
    assert simulator.eigenvalues() == approx([0, 0, -11], abs=1e-12)
    assert simulator.jacobian(reduced=True).values.tolist() == [[-11]]
    laws = simulator.conservation_laws()
    assert np.linalg.matrix_rank(laws) == 2
    assert not (laws.values @ stoichiometry.values).any()
    link = link_matrix(simulator.new_run()).values
    assert (link @ simulator.stoichiometry(reduced=True).values == stoichiometry.values).all()


def test_conservation_laws_span_the_left_null_space():
    random = np.random.default_rng(0)
    for _ in range(20):
        sides = random.integers(12, size=(random.integers(4, 14), 4))
        reactions = [
            f"r{i}: S{a} + 0.1 S{b} -> S{c} + 3 S{d}" for i, (a, b, c, d) in enumerate(sides)
        ]
        simulator = sf.Simulator(document(*reactions, species={f"S{i}": 1 for i in range(12)}))
        matrix, laws = simulator.stoichiometry().values, simulator.conservation_laws().values
        assert len(laws) == len(matrix) - np.linalg.matrix_rank(matrix)
        assert laws @ matrix == approx(0, abs=1e-9)


def test_a_species_with_a_varying_stoichiometry_is_in_no_law():
    doc = decay(rules=["n = 1 + time"])
    product = doc.model.reactions["R1"].products[0]
    product.id, product.constant = "n", False
    assert sf.Simulator(doc).conservation_laws().rows == []


def test_a_rate_that_fades_with_time_settles():
    state = sf.steady_state(odes("x' = 1 / (1 + time)^2", x=0))
    assert state["x"] == approx(1, rel=1e-6)


def test_first_order_steps_need_no_integration():
    """A pulse goes round this ring for longer than the solver would follow it."""
    n = 500
    reactions = [f"R{i}: S{i} -> S{(i + 1) % n}; S{i}" for i in range(n)]
    ring = document(*reactions, species={f"S{i}": float(i == 0) for i in range(n)})
    run = sf.Simulator(ring).new_run()
    assert find_steady_state(run)
    assert run.state == approx(np.full(n, 1 / n))


def test_a_linear_model_that_grows_is_not_taken_to_settle():
    with pytest.warns(SbmlforgeWarning, match="not seen to settle"):
        assert not sf.steady_state(odes("x' = 2 * y - x", "y' = x - y", x=1, y=1)).stable
