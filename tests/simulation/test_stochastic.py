"""Gillespie's method, against distributions that are known in closed form."""

import math
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import sbmlforge as sf
from sbmlforge import sbml
from sbmlforge.errors import SbmlforgeWarning, UnsupportedError
from sbmlforge.simulation.errors import SimulationError

RUNS = 4000


def network(amounts, *reactions, **parts):
    """Reactions are written `A + A -> B : law`, or with `<->`."""

    def side(text):
        return [sbml.SpeciesReference(species=name) for name in text.replace("+", " ").split()]

    def reaction(index, text):
        equation, law = text.split(" : ")
        left, right = equation.replace("<", "").split("->")
        return sbml.Reaction(
            id=f"R{index}",
            reversible="<->" in equation,
            reactants=side(left),
            products=side(right),
            kinetic_law=sbml.KineticLaw(math=law),
        )

    species = [
        sbml.Species(id=name, compartment="c", initial_amount=n, has_only_substance_units=True)
        for name, n in amounts.items()
    ]
    model = sbml.Model(
        compartments=[sbml.Compartment(id="c", size=2)],
        species=species,
        reactions=[reaction(index, text) for index, text in enumerate(reactions)],
        **parts,
    )
    return sbml.Document(model=model)


def variable(name, value):
    return sbml.Parameter(id=name, value=value, constant=False)


def event(trigger, delay=None, **assignments):
    return sbml.Event(
        trigger=sbml.Trigger(math=trigger),
        delay=delay and sbml.Delay(math=delay),
        event_assignments=[
            sbml.EventAssignment(variable=k, math=v) for k, v in assignments.items()
        ],
    )


def sample(document, name, end, runs=RUNS, **options):
    options = {"steps": 1, "seed": 1, "method": "ssa", **options}
    return sf.simulate(document, end=end, select=[name], runs=runs, **options).values[:, -1, 0]


def assert_moments(values, mean, variance):
    """Within four standard errors."""
    assert abs(values.mean() - mean) < 4 * math.sqrt(variance / len(values))
    spread = ((values - mean) ** 2).std() / math.sqrt(len(values))
    assert abs(((values - mean) ** 2).mean() - variance) < 4 * spread


def binomial(n, p):
    return n * p, n * p * (1 - p)


def test_decay_is_binomial():
    assert_moments(sample(network({"X": 50}, "X -> : X"), "X", 1), *binomial(50, math.exp(-1)))


@pytest.mark.parametrize(
    "law", ["3 * A - B", "c * (3 * A - B) / c", "-B + 3 * A", "2 * A - B + A", "3 * (A - B / 3)"]
)
def test_a_reversible_law_is_split(law):
    values = sample(network({"A": 40, "B": 0}, f"A <-> B : {law}"), "B", 5)
    assert_moments(values, *binomial(40, 0.75))


@pytest.mark.parametrize("back", ["", " - 2 * B"])
def test_the_count_of_pairs_is_no_reverse_term(back):
    one = network({"A": 20, "B": 0}, f"A + A <-> B : A * (A - 1) / 20{back}")
    two = network(
        {"A": 20, "B": 0}, "A + A -> B : A * (A - 1) / 20", *["B -> A + A : 2 * B"] * bool(back)
    )
    assert (sample(one, "B", 1, runs=50) == sample(two, "B", 1, runs=50)).all()


@pytest.mark.parametrize(
    "law", ["ln(A / B)", "A * (c * 9 - B)", "(A - B) * (A - 2 * B)", "A - c * A"]
)
def test_a_law_that_cannot_be_split_is_refused(law):
    with pytest.raises(UnsupportedError, match=r"'R0' is reversible.*cannot be split"):
        sample(network({"A": 9, "B": 1}, f"A <-> B : {law}"), "A", 1)


def test_a_backward_term_behind_a_negative_parameter_is_refused():
    law = "A <-> B : 3 * A + k * B"
    document = network({"A": 9, "B": 0}, law, parameters=[variable("k", 1)])
    assert sample(document, "B", 50, runs=1, changes={"k": 0})[0] == 9
    with pytest.raises(UnsupportedError, match="'R0' adds a term with a negative constant"):
        sample(document, "B", 1, changes={"k": -1})


def test_a_negative_propensity_is_an_error():
    with pytest.raises(SimulationError, match=r"propensity of the reaction 'R0' is -0.5") as raised:
        sample(network({"A": 9, "B": 0}, "A -> B : A - B - 3.5"), "A", 100)
    assert raised.value.time > 0


def test_a_chain_long_enough_for_the_dependency_graph():
    steps = [f"S{i} -> S{i + 1} : 2 * S{i}" for i in range(40)]
    document = network({"S0": 30} | {f"S{i + 1}": 0 for i in range(40)}, *steps)
    poisson = math.exp(-10) * 10**10 / math.factorial(10)
    assert_moments(sample(document, "S10", 5, runs=2000), *binomial(30, poisson))


def test_a_rule_passes_on_a_dependency():
    rules = [sbml.AssignmentRule(variable="y", math="X / 2")]
    document = network({"X": 50}, "X -> : 2 * y", rules=rules, parameters=[variable("y", None)])
    assert_moments(2 * sample(document, "y", 1), *binomial(50, math.exp(-1)))


@pytest.mark.parametrize(
    ("law", "integral"),
    [
        ("piecewise(5000, time > 3 && time < 3.001, 0)", 5),
        ("floor(time)", 45),
        ("time / 10", 5),
        ("1 + sin(time)", 11 - math.cos(10)),
    ],
)
def test_a_propensity_may_change_with_time(law, integral):
    values = sample(network({"X": 0}, f"-> X : {law}"), "X", 10, runs=1500)
    assert_moments(values, integral, integral)


def test_a_rate_rule_runs_between_firings():
    document = network(
        {"X": 0},
        "-> X : k",
        rules=[sbml.RateRule(variable="k", math="-k")],
        parameters=[variable("k", 8)],
        events=[event("k < 2", k="0")],
    )
    assert_moments(sample(document, "X", 3, runs=1500), 6, 6)
    early = sf.simulate(document, end=1, steps=4, select=["k"], method="ssa", seed=1)
    assert early["k"] == pytest.approx(8 * np.exp(-early.time), rel=1e-5)


@pytest.mark.parametrize("trigger", ["time >= 1", "time == 1", "time * 49 == 49"])
def test_an_event_in_time_shows_in_its_own_row(trigger):
    document = network({"X": 0}, "-> X : 5", events=[event(trigger, X="100")])
    values = sf.simulate(document, end=2, steps=2, select=["X"], method="ssa", runs=500, seed=1)
    assert (values.values[:, 1, 0] == 100).all()
    assert_moments(values.values[:, 2, 0], 105, 5)


def test_an_event_on_a_count_fires_at_that_reaction():
    document = network(
        {"X": 0},
        "-> X : k",
        parameters=[variable("k", 4), variable("when", 0)],
        events=[event("X >= 10", k="0"), event("X >= 10", delay="1", when="time")],
    )
    assert (sample(document, "X", 50, runs=100) == 10).all()
    assert_moments(sample(document, "when", 50, runs=1000), 10 / 4, 10 / 16)


def test_a_violated_constraint_is_reported():
    document = network({"X": 0}, "-> X : 5", constraints=[sbml.Constraint(math="X < 3")])
    with pytest.warns(SbmlforgeWarning):
        result = sf.simulate(document, end=5, method="ssa", runs=20, seed=1)
    assert 0 < result.violations[0].time < 1


def test_a_seed_gives_one_ensemble_whatever_the_workers():
    document = network({"X": 5}, "-> X : 5", "X -> : X", events=[event("X > 8", X="0")])
    serial = sample(document, "X", 5, runs=101)
    assert (serial == sample(document, "X", 5, runs=101, jobs=2)).all()
    with ThreadPoolExecutor(3) as threads:
        assert (serial == sample(document, "X", 5, runs=101, executor=threads)).all()
    assert (serial[:7] == sample(document, "X", 5, runs=7, steps=10)).all()
    assert (serial != sample(document, "X", 5, runs=101, seed=2)).any()


def test_progress_counts_the_runs():
    seen = []
    sample(network({"X": 5}, "X -> : X"), "X", 1, runs=250, progress=lambda *p: seen.append(p))
    assert len(seen) > 10
    assert seen == sorted(seen)
    assert seen[-1] == (250, 250)


@pytest.mark.parametrize("jobs", [1, 2])
def test_ctrl_c_stops_an_endless_ensemble(jobs):
    simulator = sf.Simulator(network({"X": 5}, "-> X : 1e6", "X -> : X"))
    simulator.simulate(end=1e-6, method="ssa")
    main = threading.main_thread().ident
    threading.Timer(0.3, signal.pthread_kill, (main, signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        simulator.simulate(end=1e9, method="ssa", runs=4, jobs=jobs)


def test_amounts_are_rounded_with_a_warning():
    with pytest.warns(SbmlforgeWarning, match=r"rounds X from 2.6 to 3"):
        assert sample(network({"X": 2.6}, "X -> : 0 * X"), "X", 1, runs=1)[0] == 3


def test_delays_are_refused_by_name():
    with pytest.raises(UnsupportedError, match=r"the delay function"):
        sample(network({"X": 5}, "X -> : delay(X, 1)"), "X", 1)


@pytest.mark.parametrize("reaction", ["X + X -> : X^2", "X + X -> : 5"])
def test_no_amount_turns_negative(reaction):
    with pytest.warns(SbmlforgeWarning, match="'R0' is above zero when too few reactants"):
        assert (sample(network({"X": 5}, reaction), "X", 30, runs=20) == 1).all()


def test_a_number_can_be_the_backward_propensity():
    assert_moments(sample(network({"X": 0}, "X <-> : 2 * (X - 10)"), "X", 8), 10, 10)


def test_each_run_starts_with_an_empty_queue():
    """The last delayed event of one run is still waiting at its end."""
    events = [event("X >= 1", "1", n="n + 1"), event("X >= 1", X="0")]
    document = network({"X": 0}, "-> X : 3", parameters=[variable("n", 0)], events=events)
    document.model.events[0].use_values_from_trigger_time = False
    assert_moments(sample(document, "n", 3), 6, 6)


def test_a_propensity_of_minus_zero_never_fires():
    assert (sample(network({"X": 4}, "X + X -> : X * (X - 1)"), "X", 30, runs=5) == 0).all()


def test_both_flanks_of_a_narrow_peak_count():
    document = network({"X": 0}, "-> X : 1000 * exp(-((time - 37.3) / 0.01)^2)")
    mean = 10 * math.sqrt(math.pi)
    assert_moments(sample(document, "X", 100, runs=300), mean, mean)


def test_an_event_that_holds_up_the_time_is_an_error():
    events = [event("time > last", last="time")]
    document = network({"X": 0}, "-> X : 1", parameters=[variable("last", 0)], events=events)
    with pytest.raises(SimulationError, match="1,000 events or switches"):
        sample(document, "X", 1, runs=1, max_steps=1000)


def test_a_population_near_extinction_has_the_right_heavy_tail():
    document = network({"X": 100}, "X -> X + X : X", "X -> : 1.1 * X")
    left = math.exp(-0.1 * 40)
    assert_moments(sample(document, "X", 40), 100 * left, 100 * 21 * left * (1 - left))
