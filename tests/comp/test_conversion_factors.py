"""Conversion factors change the units of a submodel, never what it does."""

import random

import numpy as np
import pytest

import sbmlforge as sf
from sbmlforge import comp, fbc, sbml
from sbmlforge.errors import UnsupportedError
from sbmlforge.math import evaluate, parse_formula
from tests.comp import builders as b

VALUES = {"y": 3.0, "c": 5.0, "d": 7.0, "T": 11.0, "E": 13.0, "A__J": 17.0, "R": 19.0}


def value(math):
    operators = {"rateOf": lambda x: x * x, "delay": lambda x, lag: x + 100 * lag}
    return evaluate(math, VALUES, time=2.0, operators=operators)


def converted(*rules, events=(), constant=True):
    """Flatten a model in which y is c times x, and a time unit is T and an extent unit E."""
    inner = b.definition(
        "m",
        parameters=[b.variable("x"), b.variable("z")],
        rules=list(rules),
        reactions=[b.reaction("J", "", "", "x")],
        events=list(events),
    )
    top = b.main(
        b.submodel("A", "m", time_conversion_factor="T", extent_conversion_factor="E"),
        parameters=[
            b.replacing(b.variable("y"), "A/x", factor="c"),
            b.parameter("c", constant=constant),
            *map(b.parameter, "TE"),
        ],
    )
    return sf.flatten(b.document(top, inner)).model


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        (b.assignment("z", "4 * x + 3"), "4 * y / c + 3"),
        (b.assignment("x", "time"), "c * time / T"),
        (sbml.RateRule(variable="x", math="4 * x + 3"), "(4 * y + 3 * c) / T"),
        (sbml.AlgebraicRule(math="x - 1"), "y / c - 1"),
        (b.assignment("z", "J"), "A__J * T / E"),
        (b.assignment("z", "delay(x, 2)"), "delay(y / c, 2 * T)"),
        (b.assignment("z", "rateOf(x)"), "rateOf(y) * T / c"),
    ],
)
def test_rules(rule, expected):
    assert value(converted(rule).rules[0].math) == pytest.approx(value(parse_formula(expected)))


def test_the_rate_of_a_quantity_with_a_changing_factor():
    math = converted(b.assignment("z", "rateOf(x)"), constant=False).rules[0].math
    quotient_rule = parse_formula("T * (rateOf(y) * c - y * rateOf(c)) / c^2")
    assert value(math) == pytest.approx(value(quotient_rule))


def test_kinetic_laws_and_events():
    event = sbml.Event(
        trigger=sbml.Trigger(math="time > 1"),
        delay=sbml.Delay(math="2"),
        priority=sbml.Priority(math="3"),
        event_assignments=[sbml.EventAssignment(variable="x", math="4")],
    )
    model = converted(events=[event])
    flat = model.events[0]
    assert value(model.reactions[0].kinetic_law.math) == pytest.approx(3 / 5 * 13 / 11)
    parts = (flat.trigger, flat.delay, flat.priority, flat.event_assignments[0])
    assert [value(part.math) for part in parts] == [0, 22, 3, 20]


def test_nested_factors_multiply():
    leaf = b.definition(
        "leaf", parameters=[b.variable("x"), b.variable("z")], rules=[b.assignment("z", "x")]
    )
    middle = b.definition(
        "middle",
        b.submodel("B", "leaf"),
        parameters=[b.replacing(b.variable("m"), "B/x", factor="f"), b.parameter("f")],
    )
    top = b.main(
        b.submodel("A", "middle"),
        parameters=[
            b.replacing(b.variable("y"), "A/m", factor="c"),
            b.replacing(b.parameter("d"), "A/f", factor="T"),
            *map(b.parameter, "cT"),
        ],
    )
    math = sf.flatten(b.document(top, middle, leaf)).model.rules[0].math
    assert value(math) == pytest.approx(3 / 5 / (7 / 11))


def test_a_function_of_time_is_refused_under_a_time_conversion():
    clock = sbml.FunctionDefinition(id="f", math="lambda(x, x * time)")
    top = b.main(b.submodel("A", "m", time_conversion_factor="T"), parameters=[b.parameter("T")])
    with pytest.raises(comp.CompositionError, match="cannot take a time conversion"):
        sf.flatten(b.document(top, b.definition("m", function_definitions=[clock])))


def test_a_submodel_keeps_its_own_defaults():
    inner = b.decay(conversion_factor="k", substance_units="item", volume_units="litre")
    top = b.main(b.submodel("A", "decay"), substance_units="mole", volume_units="litre")
    model = sf.flatten(b.document(top, inner)).model
    assert model.conversion_factor is None
    assert (model.species[0].conversion_factor, model.species[0].substance_units) == (
        "A__k",
        "item",
    )
    assert model.compartments[0].units is None


def test_a_nested_submodel_runs_on_its_own_clock():
    def slowed(id, model, factor):
        inner = b.submodel("s", model, time_conversion_factor="T")
        return b.definition(id, inner, parameters=[b.parameter("T", factor)])

    top = b.main(b.submodel("s", "slower"))
    doc = b.document(top, slowed("slower", "slow", 2), slowed("slow", "decay", 3), b.decay())
    result = sf.simulate(doc, end=12, steps=4, select=["s__s__s__S"], rtol=1e-9)
    np.testing.assert_allclose(result.values[:, 0], 5 * np.exp(-0.5 * result.time / 6), rtol=1e-6)


def random_model(name, inner, rng):
    """Three variables and a reaction, joined at random to those of two submodels."""
    shared = [b.variable(f"x{i}", rng.random()) for i in range(3)]
    shared.append(b.reaction("J", "", "", f"x{rng.randrange(3)} * time"))
    factors = [b.parameter(f"c{i}", 1 + rng.random()) for i in range(3)]

    def factor():
        return rng.choice([None, "c0", "c1", "c2"])

    submodels = []
    for id in "AB" if inner else "":
        scales = {"time_conversion_factor": factor(), "extent_conversion_factor": factor()}
        submodels.append(b.submodel(id, inner, **scales))
        for obj, other in zip(shared, [*rng.sample(["x0", "x1", "x2"], 3), "J"], strict=True):
            if rng.random() < 0.4:
                b.replacing(obj, f"{id}/{other}", factor=factor())
            elif rng.random() < 0.4 and obj.comp.replaced_by is None:
                b.replaced_by(obj, f"{id}/{other}")
    fields = {
        "parameters": [*shared[:3], *factors, b.variable("out")],
        "rules": [b.assignment("out", "x0 + 2 * x1 + 3 * x2 + 5 * J + time")],
        "reactions": shared[3:],
    }
    return (
        b.main(*submodels, **fields) if name == "main" else b.definition(name, *submodels, **fields)
    )


def all_values(model):
    math = {a.symbol: a.math for a in model.initial_assignments}
    math |= {name: parse_formula(text) for name, text in b.formulas(model).items()}

    def of(name):
        if name not in math:
            return model.parameters[name].value
        return evaluate(math[name], {other: of(other) for other in math[name].names()}, time=1.7)

    return {name: of(name) for name in b.formulas(model)}


@pytest.mark.parametrize("seed", range(25))
def test_flattening_at_once_equals_flattening_from_the_inside_out(seed):
    rng = random.Random(seed)
    top, leaf = random_model("main", "middle", rng), random_model("leaf", None, rng)
    middle = random_model("middle", "leaf", random.Random(seed + 100))
    at_once = sf.flatten(b.document(top, middle, leaf)).model

    alone = random_model("main", "leaf", random.Random(seed + 100))
    inner = sf.to_xml(sf.flatten(b.document(alone, leaf))).encode()
    link = comp.ExternalModelDefinition(id="middle", source="inner")
    in_steps = sf.flatten(
        b.document(top, external=[link]), resolver=lambda source, _: comp.Resolved(source, inner)
    )
    assert all_values(at_once) == pytest.approx(all_values(in_steps.model))


def test_a_misspelt_factor_is_not_passed_over():
    top = b.main(
        b.submodel("A", "decay", time_conversion_factor="T"), parameters=[b.parameter("T")]
    )
    text = sf.to_xml(b.document(top, b.decay())).replace("timeConversionFactor", "timeFactor")
    with pytest.raises(comp.CompositionError, match="an attribute timeFactor"):
        sf.flatten(sf.parse(text))
    assert [found.rule for found in sf.validate(sf.parse(text)).errors] == ["comp-20607"]


def bounded(extent=None, factor=None):
    """A submodel with a flux bound, which the outer model replaces."""
    inner = b.decay()
    inner.parameters.append(b.parameter("top"))
    inner.reactions["J"].fbc.upper_flux_bound = "top"
    outer = b.main(
        b.submodel("A", "decay", extent_conversion_factor=extent),
        parameters=[b.replacing(b.parameter("limit"), "A/top", factor=factor), b.parameter("E")],
    )
    return b.document(outer, inner)


@pytest.mark.parametrize("factors", [{"extent": "E"}, {"factor": "E"}])
def test_a_flux_bound_in_the_wrong_scale_is_refused(factors):
    with pytest.raises(UnsupportedError, match="submodel A: The reaction 'J' uses 'top'"):
        sf.flatten(bounded(**factors))


@pytest.mark.parametrize("factors", [{}, {"extent": "E", "factor": "E"}])
def test_a_flux_bound_may_be_converted_like_its_flux(factors):
    assert sf.flatten(bounded(**factors)).model.reactions[0].fbc.upper_flux_bound == "limit"


def test_an_objective_in_the_wrong_scale_is_refused():
    document = bounded("E", "E")
    flux = fbc.FluxObjective(reaction="J", coefficient=1)
    objective = fbc.Objective(id="most", type="maximize", flux_objectives=[flux])
    document.comp.model_definitions[0].fbc.objectives.append(objective)
    with pytest.raises(UnsupportedError, match="objective 'most' uses 'J'"):
        sf.flatten(document)
