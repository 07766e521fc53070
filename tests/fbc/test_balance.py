"""Flux balance and flux variability."""

import copy
import math

import pytest

import sbmlforge as sf
from sbmlforge import fbc
from sbmlforge.errors import (
    ArgumentError,
    ModelError,
    SbmlforgeWarning,
    UnknownIdError,
    UnsupportedError,
)
from sbmlforge.fbc import highs
from sbmlforge.sbml import AssignmentRule, InitialAssignment, Parameter
from tests.fbc.models import objective, pathway


@pytest.fixture(params=["binding", "linprog"])
def either_solver(request, monkeypatch):
    if request.param == "linprog":
        monkeypatch.setattr(highs, "_binding", lambda: None)


@pytest.mark.parametrize("version", [1, 2, 3])
def test_the_optimum_and_its_prices(version, either_solver):
    document = sf.parse(sf.to_xml(pathway(version)))
    before = copy.deepcopy(document)
    result = sf.fba(document)
    assert document == before
    assert (result.status, result.objective, result["biomass"]) == ("optimal", "biomass", 14)
    assert result.fluxes == {"uptake": 10, "direct": 6, "first": 4, "second": 4, "growth": 14}
    assert result.reduced_costs == {"uptake": 1, "direct": 0, "first": 1, "second": 0, "growth": 0}
    assert result.shadow_prices == {"A": -1, "B": -1, "C": -2}
    assert result.to_pandas().loc["first"].tolist() == [4, 1]


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"growth": 15}, "infeasible"),
        ({"zero": 5}, "infeasible"),
        ({"zero": math.inf}, "infeasible"),
        ({"supply": math.inf}, "unbounded"),
    ],
)
def test_without_an_optimum_all_is_nan(changes, status, either_solver):
    result = sf.fba(pathway(), changes=changes)
    assert result.status == status
    values = [result.objective_value, *result.fluxes.values(), *result.shadow_prices.values()]
    assert all(map(math.isnan, values))
    assert all(map(math.isnan, fbc.flux_variability(pathway(), changes=changes)["direct"]))


def test_changes_last_for_one_solution():
    problem = fbc.FluxProblem(pathway())
    assert problem.solve({"capacity": 10})["growth"] == 20
    assert problem.solve({"first": 1})["growth"] == 11
    assert problem.solve()["growth"] == 14
    assert sf.fba(pathway(1), changes={"uptake_max": 5})["growth"] == 9
    with pytest.raises(UnknownIdError, match="Did you mean 'supply'"):
        problem.solve({"suply": 1})
    with pytest.raises(ArgumentError, match="must be a number"):
        problem.solve({"supply": math.nan})


def test_another_objective():
    document = pathway()
    document.model.fbc.objectives.append(objective("thrift", "minimize", uptake=2))
    result = sf.fba(document, objective="thrift", changes={"growth": 10})
    assert (result["thrift"], result["biomass"]) == (12, 10)


def test_a_missing_bound_follows_reversibility():
    document = pathway()
    direct = document.model.reactions["direct"]
    direct.fbc.lower_flux_bound = None
    assert sf.fba(document, changes={"supply": 1})["growth"] == 2
    direct.reversible = True
    assert sf.fba(document, changes={"supply": 1})["growth"] == 5


def test_a_boundary_species_need_not_balance():
    document = pathway()
    document.model.species["C"].boundary_condition = True
    assert sf.fba(document, changes={"second": 1})["growth"] == 12


def test_computed_bounds_and_stoichiometries():
    document = pathway()
    model = document.model
    model.parameters.append(Parameter(id="scale", value=2, constant=True))
    model.parameters["capacity"].constant = False
    model.reactions["second"].products[0].id = "gain"
    model.initial_assignments.append(InitialAssignment(symbol="supply", math="10 * scale"))
    model.initial_assignments.append(InitialAssignment(symbol="gain", math="scale + 1"))
    model.rules.append(AssignmentRule(variable="capacity", math="supply / 4"))
    problem = fbc.FluxProblem(document)
    assert problem.solve()["growth"] == 15 + 5 * 3
    assert problem.solve({"scale": 4})["growth"] == 30 + 10 * 5
    assert problem.solve({"supply": 4})["growth"] == 3 + 1 * 3
    assert problem.value("capacity") == 5


def test_knocking_out_genes():
    document = pathway()
    document.model.fbc.gene_products[:] = [fbc.GeneProduct(id=id, label=id) for id in "abc"]
    association = fbc.parse_association("a and (b or c)")
    document.model.reactions["first"].fbc.gene_product_association = association
    problem = fbc.FluxProblem(document)
    found = [problem.solve(dict.fromkeys(genes, 0))["growth"] for genes in ("a", "b", "bc")]
    assert found == [10, 14, 10]


def test_variability(either_solver):
    assert fbc.flux_variability(pathway())["direct"] == pytest.approx((6, 6))
    ranges = fbc.flux_variability(pathway(), ["uptake", "first"], fraction=0.5)
    assert ranges == {"uptake": pytest.approx((3.5, 10)), "first": pytest.approx((0, 4))}
    with pytest.raises(ArgumentError, match="from 0 to 1"):
        fbc.flux_variability(pathway(), fraction=90)


def test_a_flux_that_nothing_limits_has_an_infinite_range(either_solver):
    document = pathway()
    document.model.fbc.objectives[0] = objective("biomass", "maximize", first=1)
    ranges = fbc.flux_variability(document, changes={"supply": math.inf})
    assert ranges["direct"] == (0, math.inf)


def test_parsimonious_fluxes():
    result = sf.fba(pathway(), changes={"growth": 6}, parsimonious=True)
    # Three of each of uptake, first and second make 9; six of uptake and direct would make 12.
    assert list(result.fluxes.values()) == pytest.approx([3, 0, 3, 3, 6])


def constrain(document, lower, upper, **weights):
    values = {"low": lower, "high": upper} | {f"w_{id}": w for id, w in weights.items()}
    document.model.parameters += [
        Parameter(id=k, value=v, constant=True) for k, v in values.items()
    ]
    terms = [fbc.UserDefinedConstraintComponent(coefficient=f"w_{v}", variable=v) for v in weights]
    constraint = fbc.UserDefinedConstraint(
        id="budget", lower_bound="low", upper_bound="high", user_defined_constraint_components=terms
    )
    document.model.fbc.user_defined_constraints.append(constraint)
    return constraint


def test_a_user_defined_constraint():
    document = pathway(3)
    constraint = constrain(document, 0, 10, direct=2, first=1)
    assert sf.fba(sf.parse(sf.to_xml(document)))["growth"] == 11
    constraint.user_defined_constraint_components[0].variable_type = fbc.FbcVariableType.QUADRATIC
    with pytest.raises(UnsupportedError, match="'budget' is quadratic"):
        sf.fba(document)


def test_a_parameter_that_is_not_constant_is_an_unknown():
    document = pathway(3)
    document.model.parameters.append(Parameter(id="slack", constant=False))
    constrain(document, 20, 20, growth=1, slack=2, capacity=1)
    assert sf.fba(document)["slack"] == 1


def quadratic(*terms, direction="minimize"):
    document = pathway(3)
    document.model.fbc.objectives[0] = goal = objective("biomass", direction)
    for coefficient, first, second in terms:
        term = fbc.FluxObjective(reaction=first, reaction2=second, coefficient=coefficient)
        term.variable_type = fbc.FbcVariableType.QUADRATIC
        goal.flux_objectives.append(term)
    return document


@pytest.mark.parametrize(("sign", "direction"), [(1, "minimize"), (-1, "maximize")])
def test_a_quadratic_objective(sign, direction):
    terms = (sign, "direct", None), (2 * sign, "first", None), (sign, "direct", "first")
    result = sf.fba(quadratic(*terms, direction=direction), changes={"uptake": 8})
    # With direct = 8 - f, the objective is 2 f^2 - 8 f + 64.
    assert (result["first"], result["biomass"]) == pytest.approx((2, sign * 56))


def test_quadratic_objectives_that_are_refused():
    with pytest.raises(UnsupportedError, match="'biomass' is not convex"):
        sf.fba(quadratic((1, "direct", "first")))
    with pytest.raises(UnsupportedError, match="need a linear one"):
        fbc.flux_variability(quadratic((1, "direct", None)))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('upperFluxBound="supply"', 'upperFluxBound="suply"', "Did you mean 'supply'"),
        (
            'id="supply" value="10"',
            'id="supply"',
            "'supply' is a flux bound of 'uptake', but has no",
        ),
        ('stoichiometry="2"', 'stoichiometry="two"', "stoichiometry='two', which is not valid"),
        ("fbc/version2", "fbc/version1", "lowerFluxBound='zero', which is not valid"),
        ('reaction="growth"', 'reaction="grow"', "names no reaction: 'grow'"),
        ('type="maximize"', 'type="max"', "neither maximised nor minimised"),
        ('activeObjective="biomass"', 'activeObjective="x"', "active objective 'x'"),
    ],
)
def test_faults_that_leave_the_problem_open(old, new, message):
    text = sf.to_xml(pathway())
    assert old in text
    with pytest.raises(ModelError, match=message):
        sf.fba(sf.parse(text.replace(old, new)))


def test_the_command(cli, tmp_path):
    path = tmp_path / "pathway.xml"
    sf.write(pathway(), path)
    assert cli("fba", path).out.splitlines()[:3] == ["id,value", "biomass,14.0", "uptake,10.0"]
    ranges = cli("fba", path, "--select", "biomass,first", "--variability", "--fraction", 0.5)
    assert ranges.out.splitlines()[1:] == ["biomass,14.0,,", "first,4.0,0.0,4.0"]
    failed = cli("fba", path, "--set", "growth=99")
    assert (failed.status, failed.out.splitlines()[1].lower()) == (1, "biomass,nan")
    assert "infeasible" in failed.err
    assert cli("fba", path, "--fraction", 0.5).status == 2


@pytest.mark.parametrize(("flux", "worth"), [(1e-10, 1), (1, 1e-9), (1e-15, 1e-15), (1, 1e12)])
def test_the_optimum_does_not_depend_on_the_units(flux, worth):
    document = pathway()
    document.model.fbc.objectives[0].flux_objectives[0].coefficient = worth
    problem = fbc.FluxProblem(document)
    changes = {"supply": 10 * flux, "capacity": 4 * flux}
    result = problem.solve(changes)
    assert result.objective_value / (flux * worth) == pytest.approx(14)
    assert result.reduced_costs["first"] / worth == pytest.approx(1)
    ends = problem.variability(["growth"], 0.5, changes)["growth"]
    assert [end / flux for end in ends] == pytest.approx([7, 14])
    assert problem.solve(changes | {"growth": 15 * flux}).status == "infeasible"


def test_a_coefficient_that_the_solver_drops_is_reported():
    document = pathway()
    document.model.reactions["growth"].reactants[0].stoichiometry = 1e-13
    with pytest.warns(SbmlforgeWarning, match="first of 'growth', are taken as 0"):
        sf.fba(document)
