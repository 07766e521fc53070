import numpy as np
import pytest

import sbmlforge as sf
from sbmlforge import fbc, sbml, sedml
from sbmlforge.errors import UnsupportedError
from tests.sedml.studies import (
    CVODE,
    GILLESPIE,
    A,
    Study,
    chain,
    close,
    course,
    decay,
    decayed,
    kisao,
    path,
    reaction,
    says,
    set_value,
    species,
    steady,
    vector,
)


def error_of(folder, settings, shared=None):
    study = Study(folder, None, course(settings=settings))
    for number, value in (shared or {}).items():
        parameter = sedml.AlgorithmParameter(kisao_id=kisao(number), value=value)
        study.document.algorithm_parameters.append(parameter)
    study.show("a", A)
    return abs(study.data()["a"] / decayed() - 1).max()


def test_tolerances_are_honoured_and_a_simulation_overrules_the_document(tmp_path):
    assert error_of(tmp_path, {209: 1e-2}) > 1e-4
    assert error_of(tmp_path, {}, {209: "1e-2"}) > 1e-4
    assert error_of(tmp_path, {209: 1e-12, 211: 1e-14}, {209: "1e-2"}) < 1e-9
    assert error_of(tmp_path, {209: 1e-2, 467: 1e-3}) < 1e-4


def test_the_limit_on_steps_is_honoured(tmp_path):
    with pytest.raises(sf.Error, match="steps"):
        error_of(tmp_path, {415: 2})


@pytest.mark.parametrize(
    ("term", "settings", "warning"),
    [
        (kisao(88), {}, "CVODE (KISAO:0000019) stands in for KISAO:0000088"),
        (CVODE, {228: 0.1}, "KISAO:0000228 = 0.1 of KISAO:0000019 has no effect"),
    ],
)
def test_substitutions_are_reported(tmp_path, term, settings, warning):
    study = Study(tmp_path, None, course(term=term, settings=settings))
    study.show("a", A)
    result = study.run()
    close(result.data["a"], decayed())
    says(result.warnings, warning)


@pytest.mark.parametrize(
    "simulation",
    [
        course(term=kisao(57)),
        course(term=kisao(286)),
        course(term=kisao(9999)),
        course(term=kisao(437)),
        steady(GILLESPIE),
    ],
)
def test_a_method_without_an_equivalent_is_refused(tmp_path, simulation):
    study = Study(tmp_path, chain(), simulation)
    study.show("a", A)
    with pytest.raises(UnsupportedError, match=simulation.algorithm.kisao_id):
        study.run()


@pytest.mark.parametrize("term", [GILLESPIE, kisao(27), kisao(39)])
def test_stochastic_repeats_differ_and_a_seed_repeats_them_all(tmp_path, term):
    study = Study(tmp_path, None, course(term=term, settings={488: 1}))
    study.repeat("runs", [vector("r", *range(300))])
    study.show("a", A, "runs", symbol=kisao(836))
    result = study.run()
    amounts = result.data["a"][:, 0]
    survival = decayed(start=1)
    assert np.array_equal(amounts, amounts.round())
    assert amounts.mean(axis=0) == pytest.approx(20 * survival, abs=0.5)
    assert amounts.var(axis=0) == pytest.approx(20 * survival * (1 - survival), rel=0.3)
    assert np.array_equal(study.run().data["a"], result.data["a"])
    assert not np.array_equal(study.run(seed=2).data["a"], result.data["a"])
    assert len(result.warnings) == (term != GILLESPIE)


def network():
    """Two parallel routes from an uptake of at most 10 to growth."""
    routes = [
        ("uptake", None, "A"),
        ("direct", "A", "B"),
        ("out", "A", "C"),
        ("back", "C", "B"),
        ("growth", "B", None),
    ]
    model = sbml.Model(
        compartments=[sbml.Compartment(id="cell", size=1)],
        species=[species(id_, 0) for id_ in "ABC"],
        parameters=[
            sbml.Parameter(id=k, value=v) for k, v in {"zero": 0, "limit": 10, "free": 1000}.items()
        ],
        reactions=[reaction(*route, "0") for route in routes],
    )
    for step in model.reactions:
        step.kinetic_law = None
        step.fbc.lower_flux_bound = "zero"
        step.fbc.upper_flux_bound = "limit" if step.id == "uptake" else "free"
    goal = [fbc.FluxObjective(reaction="growth", coefficient=2)]
    model.fbc.strict = True
    model.fbc.objectives.append(fbc.Objective(id="goal", type="maximize", flux_objectives=goal))
    model.fbc.objectives.active_objective = "goal"
    return model


def test_flux_balance_in_a_scan(tmp_path):
    study = Study(tmp_path, network(), steady(kisao(528)))
    limit = path("parameter", "limit")
    now = sedml.Variable(id="now", target=limit, model_reference="m")
    study.repeat("scan", [vector("r", 0.1, 0.4)], [set_value(limit, "r * now", variables=[now])])
    study.show("limit", limit, "scan")
    study.show("goal", "//*[@*[local-name()='id']='goal']", "scan")
    study.show("direct", path("reaction", "direct", "flux"), "scan")
    study.show("detour", path("reaction", "out"))
    study.show("most", path("reaction", "out", "maxFlux"))
    data = study.data()
    close([data[id_].ravel() for id_ in ("limit", "goal", "direct")], [[1, 4], [2, 8], [1, 4]])
    close([data["detour"], data["most"]], [[0], [10]])


def test_a_net_rate_that_is_marked_irreversible_runs_both_ways(tmp_path):
    model = decay()
    model.reactions["R"].kinetic_law.math = "cell * (k * A - k * B)"
    study = Study(tmp_path, model, course(term=GILLESPIE, end=500, steps=500))
    study.show("a", A, symbol=kisao(836))
    result = study.run(seed=1)
    assert (result.data["a"].mean(), result.data["a"].var()) == pytest.approx((10, 5), rel=0.2)
    says(result.warnings, "run both ways")
