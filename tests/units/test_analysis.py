import pytest

import sbmlforge as sf
from sbmlforge.sbml import (
    AssignmentRule,
    Compartment,
    Document,
    FunctionDefinition,
    KineticLaw,
    LocalParameter,
    Model,
    Parameter,
    Reaction,
    Species,
    SpeciesReference,
    Unit,
    UnitDefinition,
)
from sbmlforge.units import ModelUnits


def document(level=3, version=2, rule=None):
    model = Model(
        function_definitions=[FunctionDefinition(id="add", math="lambda(a, b, a + b)")],
        unit_definitions=[UnitDefinition(id="ms", units=[Unit(kind="second", scale=-3)])],
        compartments=[Compartment(id="cell", size=1)],
        species=[Species(id="S", compartment="cell", initial_amount=1)],
        parameters=[
            Parameter(id="m", value=1, units="metre"),
            Parameter(id="t", value=1, units="ms"),
            Parameter(id="n", value=2, units="dimensionless"),
            Parameter(id="u", value=1),
            Parameter(id="x", value=1, units="second", constant=False),
        ],
        rules=[AssignmentRule(variable="x", math=rule)] if rule else [],
    )
    if level == 3:
        model.substance_units = model.extent_units = "mole"
        model.time_units, model.volume_units = "second", "litre"
    return Document(level=level, version=version, model=model)


@pytest.mark.parametrize(
    ("formula", "units"),
    [
        ("S", "mole / litre"),
        ("S * cell / time", "mole / second"),
        ("rateOf(cell)", "litre / second"),
        ("m^-n", "1 / metre^2"),
        ("m^(n + 1)", "metre^3"),
        ("m^x", "None"),
        ("sqrt(m * m)", "metre"),
        ("2 * m", "None"),
        ("2 mole * m", "mole metre"),
        ("u + 2 + m", "metre"),
        ("add(m, 1)", "metre"),
        ("piecewise(0, m > 1, t)", "0.001 second"),
        ("exp(n)", "dimensionless"),
        ("missing(m) * nothing", "None"),
    ],
)
def test_units_of_formulas(formula, units):
    assert str(ModelUnits(document()).of(formula)) == units


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("u * (m + t)", "'m' is in metre, but 't' is in 0.001 second"),
        ("add(t, x)", "'t' is in 0.001 second, but 'x' is in second"),
        ("m < t", "operands of lt"),
        ("ln(m)", "operand of ln should be dimensionless"),
        ("n^m", "exponent should be dimensionless"),
        ("m^(1/2)", "fractional"),
        ("delay(m, t)", "time is in second"),
    ],
)
def test_conflicts(formula, words):
    (conflict,) = ModelUnits(document()).analyse(formula).conflicts
    assert words in conflict.message


def test_level_2_has_defaults_and_level_3_has_none():
    old, new = document(2, 4), document(2, 4)
    new.level, new.version = 3, 1
    assert str(ModelUnits(old).of("S / time")) == "mole / litre / second"
    assert ModelUnits(new).of("S") is None


def test_local_parameters_shadow_global_ones():
    law = KineticLaw(local_parameters=[LocalParameter(id="m", units="mole")])
    assert str(ModelUnits(document()).of("m", law)) == "mole"


def unit_findings(doc):
    return [(d.rule, d.severity, d.message) for d in sf.validate(doc) if d.rule.startswith("105")]


@pytest.mark.parametrize(("version", "severity"), [((2, 3), "error"), ((3, 2), "warning")])
def test_a_mismatch_shows_both_sides(version, severity):
    message = "The math is in metre, but the parameter 'x' is in second."
    assert unit_findings(document(*version, rule="m")) == [("10513", severity, message)]


def test_a_difference_of_scale_gives_the_factor():
    message = (
        "The math is in 0.001 second, but the parameter 'x' is in second. "
        "A factor of 0.001 converts it."
    )
    assert unit_findings(document(2, 3, rule="t")) == [("10513", "warning", message)]


def test_an_assumption_makes_no_model_invalid():
    assert unit_findings(document(2, 3, rule="m * (1 + n)"))[0][:2] == ("10513", "warning")


def test_units_in_a_function_only_warn():
    assert unit_findings(document(2, 3, rule="x * exp(time)"))[0][:2] == ("10501", "warning")
    assert unit_findings(document(2, 3, rule="x + m"))[0][:2] == ("10501", "error")


def test_one_conflict_is_one_finding():
    assert [found[0] for found in unit_findings(document(rule="m + t"))] == ["10501"]


def test_the_odd_kinetic_law_is_the_one_reported():
    doc = document()
    for name, math in {"odd": "m", "a": "S * cell / x", "b": "S * cell / time"}.items():
        reactants = [SpeciesReference(species="S")]
        law = KineticLaw(math=math)
        doc.model.reactions.append(Reaction(id=name, reactants=reactants, kinetic_law=law))
    found = [d for d in sf.validate(doc) if d.rule.startswith("105")]
    assert sorted(d.rule for d in found) == ["10503", "10541"]
    assert all("'odd'" in d.element for d in found)


def test_deep_and_extreme_formulas():
    units = ModelUnits(document())
    assert str(units.of("(m + " * 10_000 + "m" + ")" * 10_000)) == "metre"
    assert len(units.analyse("ln(m * " * 3000 + "n" + ")" * 3000).conflicts) == 3000
    for formula in ("(t^1e300)^1e300 + m", "root(1e-320, m) + t", "root(NaN, m)", "t^1e9 + m"):
        assert "inf" not in str(units.analyse(formula).units)
