"""What SBML's constructs mean, and which faults stop a simulation."""

import copy

import numpy as np
import pytest

import sbmlforge as sf
from sbmlforge.errors import ModelError, SbmlforgeWarning, UnsupportedError
from sbmlforge_bindings import comp, sbml
from tests.sbml.models import decay, document, event

TIMES = np.linspace(0, 4, 9)


def course(doc, *select, **options):
    result = sf.simulate(doc, times=TIMES, select=select, rtol=1e-9, **options)
    return result.values.T if len(select) > 1 else result.values[:, 0]


def close(actual, expected):
    np.testing.assert_allclose(actual, expected, rtol=1e-6, atol=1e-8)


def edited(old, new, doc=None):
    text = sf.to_xml(doc or decay())
    assert old in text
    return sf.parse(text.replace(old, new, 1))


def test_an_id_with_only_substance_units_is_an_amount():
    doc = decay()
    doc.model.species["A"].has_only_substance_units = True
    close(course(doc, "A"), 20 * np.exp(-TIMES))


def test_a_local_parameter_hides_a_global_one_and_can_be_changed():
    doc = decay()
    doc.model.reactions["R1"].kinetic_law.local_parameters = [sbml.LocalParameter(id="k", value=2)]
    close(course(doc, "[A]"), 10 * np.exp(-2 * TIMES))
    close(course(doc, "[A]", changes={"R1.k": 1, "k": 7}), 10 * np.exp(-TIMES))


def test_conversion_factors_of_a_species_come_before_the_models():
    doc = decay(parameters={"k": 0.5, "one": 1, "three": 3})
    doc.model.conversion_factor = "three"
    doc.model.species["A"].conversion_factor = "one"
    close(course(doc, "[B]"), 30 * (1 - np.exp(-0.5 * TIMES)))


def test_a_growing_compartment_dilutes_even_a_boundary_species():
    doc = document(species={"$A": 6}, rules=["cell' = 1"])
    amount, concentration, rate = course(doc, "A", "[A]", "[A]'")
    close(amount, 6)
    close(concentration, 6 / (1 + TIMES))
    close(rate, -6 / (1 + TIMES) ** 2)


def test_a_rate_rule_drives_the_concentration_and_an_event_keeps_the_amount():
    doc = document(
        species={"A": 1},
        parameters={"v": 1},
        rules=["A' = 1", "cell = v"],
        events=[event("time > 1.75", v="2")],
    )
    close(course(doc, "[A]"), np.where(TIMES < 1.75, 1 + TIMES, 2.75 / 2 + TIMES - 1.75))


def test_stoichiometry_math_and_a_rule_for_a_species_reference_agree():
    old, new = decay(version=(2, 4)), decay(rules=["n = 1 + time"])
    old.model.reactions["R1"].products[0].stoichiometry_math = sbml.StoichiometryMath(
        math="1 + time"
    )
    new.model.reactions["R1"].products = [
        sbml.SpeciesReference(id="n", species="B", constant=False)
    ]
    expected = 30 - (30 + 10 * TIMES) * np.exp(-0.5 * TIMES)
    close(course(old, "[B]"), expected)
    close(course(new, "[B]"), expected)


def test_an_algebraic_rule_does_not_determine_what_an_event_sets():
    doc = document(
        parameters={"total": 3, "x": None},
        rules=["0 = 2 * x - total"],
        events=[event("time > 1.75", total="8")],
    )
    close(course(doc, "x"), np.where(TIMES < 1.75, 1.5, 4))


def test_a_fast_reaction_is_at_equilibrium_from_the_start():
    doc = document("F: A -> B; 3 * A - B", "S: B -> ; B", species={"A": 4, "B": 0}, version=(3, 1))
    doc.model.reactions["F"].fast = True
    close(course(doc, "B"), 3 * np.exp(-0.75 * TIMES))


def test_a_delay_reads_the_initial_value_before_time_zero():
    doc = document(parameters={"x": 1, "y": 0}, rules=["x' = 1", "y = delay(x, 1)"])
    close(course(doc, "y"), np.maximum(1, TIMES))


def test_level_3_version_2_may_leave_math_out():
    doc = decay(events=[sbml.Event(), sbml.Event(trigger=sbml.Trigger())])
    doc.model.rules = [sbml.RateRule(variable="k"), sbml.AlgebraicRule()]
    doc.model.initial_assignments = [sbml.InitialAssignment(symbol="A")]
    close(course(doc, "[A]"), 10 * np.exp(-0.5 * TIMES))


def test_a_sum_nested_ten_thousand_deep():
    doc = document(parameters={"x": 0, "k": 0.5}, rules=["x = k"])
    total = sf.math.Name("k")
    for _ in range(9999):
        total = sf.math.Apply("plus", [total, sf.math.Name("k")])
    doc.model.rules[0].math = total
    close(course(doc, "x"), 5000)


def test_a_composed_model_is_flattened_though_it_declares_no_package():
    doc = document()
    inner = decay().model
    lists = ("compartments", "species", "parameters", "reactions")
    doc.comp.model_definitions = [
        comp.ModelDefinition(id="part", **{name: getattr(inner, name) for name in lists})
    ]
    doc.model.comp.submodels = [comp.Submodel(id="sub", model_ref="part")]
    close(course(doc, "[sub__A]"), 10 * np.exp(-0.5 * TIMES))


def test_the_document_is_left_unchanged():
    doc = decay(events=[event("time > 1", A="3")])
    before = copy.deepcopy(doc)
    course(doc, "A", changes={"k": 3})
    assert doc == before


def function(id_, math):
    return sbml.FunctionDefinition(id=id_, math=math)


def test_a_function_annotated_as_a_derivative_is_rate_of():
    derivative = sbml.FunctionDefinition(
        id="slope",
        math="lambda(a, NaN)",
        annotation='<annotation><symbols xmlns="http://sbml.org/annotations/symbols" '
        'definition="http://en.wikipedia.org/wiki/Derivative"/></annotation>',
    )
    doc = decay(rules=["x = slope(A)"], function_definitions=[derivative], **VARIABLE)
    close(course(doc, "x"), -5 * np.exp(-0.5 * TIMES))


VARIABLE = {"parameters": {"k": 0.5, "x": 1, "y": 1}}


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: decay(rules=["x = kk"], **VARIABLE), "undefined symbol 'kk'. Did you mean 'k'"),
        (lambda: decay(rules=["x = 1", "x' = 2"], **VARIABLE), "rate rule for 'x' conflicts"),
        (lambda: decay(rules=["x = 1"], initial={"x": "2"}, **VARIABLE), "conflicts"),
        (lambda: decay(rules=["x = 1"], events=[event("true", x="2")], **VARIABLE), "conflicts"),
        (lambda: decay(rules=["z = 1"]), "rule for 'z' sets something that is not defined"),
        (lambda: decay(rules=["R1 = 1"]), "cannot set the reaction 'R1'"),
        (lambda: decay(rules=["A' = 1"]), "reactions change too"),
        (lambda: decay(rules=["x = y", "y = x"], **VARIABLE), "x.*y|y.*x"),
        (lambda: decay(initial={"x": "y", "y": "x"}, **VARIABLE), "x.*y|y.*x"),
        (lambda: decay(rules=["0 = k - A"]), "overdetermined"),
        (
            lambda: document(parameters={"x": None, "y": None}, rules=["0 = x + y"]),
            "underdetermined",
        ),
        (lambda: decay(parameters={"k": 1, "A": 2}), "repeats the id 'A' of the species"),
        (lambda: decay(parameters={"k": None}), "parameter 'k' has no value"),
        (lambda: decay(species={"A": 1, "B": None}), "'B' has no initial amount"),
        (lambda: decay(species={"A": 1, "BB": 0}), "undefined species 'B' among its products"),
        (lambda: document("R: A -> ", species={"A": 1}), "'R' has no kinetic law"),
        (lambda: decay(rules=["x = f(1)"], **VARIABLE), "undefined function 'f'"),
        (
            lambda: decay(
                rules=["x = f(1)"],
                function_definitions=[function("f", "lambda(a, a * A)")],
                **VARIABLE,
            ),
            "'A', which is not one of its arguments",
        ),
        (
            lambda: decay(
                rules=["x = f(1, 2)"],
                function_definitions=[function("f", "lambda(a, a)")],
                **VARIABLE,
            ),
            "with 2 arguments, but it takes 1",
        ),
        (lambda: edited('value="0.5"', 'value="0,5"'), r"line \d+: .*value='0,5'"),
        (lambda: edited('boundaryCondition="false"', 'boundaryCondition="no"'), "='no'"),
        (lambda: edited("stoichiometry=", "stochiometry="), "Did you mean 'stoichiometry'"),
        (lambda: edited(' stoichiometry="1"', ""), "has no stoichiometry"),
        (lambda: edited('compartment="cell"', 'compartment="cel"'), "undefined compartment"),
        (lambda: edited('id="A"', 'id="A" initialAmount="1"'), "both an initial amount"),
        (lambda: edited('id="R1"', 'id="R1" fast="true"'), "fast='true'"),
        (lambda: edited("</reaction>", "<kineticLaw/></reaction>"), "repeated element"),
        (lambda: edited("</model>", "<listOfRule/></model>"), "<listOfRule>"),
        (lambda: edited("<times/>", "<sum/>"), "malformed math"),
        (
            lambda: edited('constant="false"', 'constant="true"', decay(rules=["cell' = 1"])),
            "which is constant",
        ),
        (lambda: sbml.Document(), "no model"),
    ],
)
def test_a_fault_in_the_mathematics_is_refused(build, message):
    with pytest.raises(ModelError, match=message):
        sf.simulate(build(), end=1)


@pytest.mark.parametrize(
    "build",
    [
        lambda: edited('id="k"', 'id="k" units="furlong" sboTerm="nonsense"'),
        lambda: edited('id="R1"', 'id="R1" fast="false" colour="red"'),
        lambda: edited(' constant="true"', ""),
        lambda: edited("</model>", '<!-- remark --><x:y xmlns:x="urn:x"/></model>'),
        lambda: decay(parameters={"k": 0.5, "unused": None}),
        lambda: decay(function_definitions=[function("unused", "lambda(a, nothing)")]),
    ],
)
@pytest.mark.filterwarnings("error")
def test_a_fault_elsewhere_is_not(build):
    close(course(build(), "[A]"), 10 * np.exp(-0.5 * TIMES))


def test_a_change_supplies_a_missing_value():
    doc = decay(species={"A": None, "B": 0}, parameters={"k": None})
    close(course(doc, "[A]", changes={"k": 1, "[A]": 2}), 2 * np.exp(-TIMES))


def test_assumptions_are_reported():
    with pytest.warns(SbmlforgeWarning, match="size is missing and taken as 1, for 'cell'"):
        close(course(decay(size=None), "A"), 10 * np.exp(-0.5 * TIMES))
    with pytest.warns(SbmlforgeWarning, match="hasOnlySubstanceUnits is missing"):
        sf.Simulator(edited('hasOnlySubstanceUnits="false"', ""))


def test_a_kinetic_law_in_units_of_its_own_is_reported():
    doc = decay(version=(2, 1))
    doc.model.reactions["R1"].kinetic_law.substance_units = "item"
    with pytest.warns(SbmlforgeWarning, match="substance units are not converted.*'R1'"):
        sf.Simulator(doc)


def test_an_unknown_package_is_refused_only_if_it_is_required():
    package = 'xmlns:q="http://www.sbml.org/sbml/level3/version1/qual/version1" q:required'
    close(course(edited("<sbml ", f'<sbml {package}="false" '), "k"), 0.5)
    with pytest.raises(UnsupportedError, match="'qual'"):
        sf.Simulator(edited("<sbml ", f'<sbml {package}="true" '))


@pytest.mark.parametrize("rule", ["cell = v", "0 = cell - v"])
def test_a_size_that_follows_an_event_keeps_the_amounts(rule):
    doc = document(
        species={"S": 2},
        parameters={"v": 2},
        size=None,
        rules=[rule, "S' = 0"],
        events=[event("time > 1", v="4")],
    )
    doc.model.compartments["cell"].constant = False
    close(course(doc, "S"), 4)
