"""Reversible laws, and the package's attributes on `ci`."""

import pytest

import sbmlforge as sf
from sbmlforge.errors import ModelError, SbmlforgeWarning, UnsupportedError
from sbmlforge.math import Name, parse_formula
from sbmlforge.sbml import AssignmentRule, FunctionDefinition, LocalParameter, Parameter
from tests.multi.bngl import Spec
from tests.multi.test_rules import repeated_feature

SUM = ("multi:representationType", "sum")


def of(reference):
    return "multi:speciesReference", reference


def switch(law, reversible=False, **names):
    """A rule from the pattern P0 to P1, on the pools S0 (2 units) and S1 (a dimer, 3 units)."""
    seeds = {"A(d,y~U)": 2, "A(d!1,y~U).A(d!1,y~U)": 3}
    spec = Spec("A(d,y~U~P)", seeds, ["A(y~U) -> A(y~P) 5"], ("A(y~U)", "A(y~P)"))
    document = spec.document()
    reaction = document.model.reactions[0]
    reaction.reversible = reversible
    reaction.kinetic_law.math = parse_formula(law).substitute(names)
    return document


def initial(document, *names):
    return sf.simulate(document, end=1e-9, steps=1, select=list(names)).values[0].tolist()


def test_sum_counts_each_complex_once_and_a_total_each_molecule():
    document = switch("kR0r * P0 / (1 + all)", all=Name("P0", [SUM]))
    assert initial(document, "R0_1", "R0_2", "P0") == pytest.approx([5 * 2 / 6, 2 * 5 * 3 / 6, 8])
    assert not [d for d in sf.validate(sf.expand(document)) if d.severity == "error"]


def test_sum_outside_a_reaction():
    document = switch("kR0r * P0")
    document.model.parameters.append(Parameter(id="complexes", constant=False))
    document.model.rules.append(AssignmentRule(variable="complexes", math=Name("P0", [SUM])))
    assert initial(document, "complexes") == [5]


def test_a_pattern_that_is_no_reactant_is_its_total():
    document = switch("kR0r * P0 * (1 + P2)")
    other = Spec("A(d,y~U~P)", {}, [], ("A()", "A()", "A(d!+)")).document().model.species["P2"]
    document.model.species.append(other)
    assert initial(document, "R0_1") == [5 * 2 * 7]


def test_species_references_tell_two_reactants_apart():
    seeds = {"A(d,y~U)": 2, "A(d,y~P)": 3}
    document = Spec("A(d,y~U~P)", seeds, ["A(d,y~U) + A(d) -> A(d!1,y~U).A(d!1) 1"]).document()
    law = document.model.reactions[0].kinetic_law
    second = document.model.reactions[0].reactants[1].species
    law.math = parse_formula("S0 * b^2").substitute({"b": Name(second, [of("R0_r1")])})
    assert initial(document, "R0_1", "R0_2") == [2 * 4, 2 * 9]

    law.math = Name(second, [of("R0_r0")])
    with pytest.raises(ModelError, match="no participant with that id has it"):
        sf.expand(document)


def test_numeric_value_is_the_linked_parameter():
    number = Name("A_y_P", [("multi:representationType", "numericValue"), of("R0_p0")])
    document = switch("n * P0", n=number)
    with pytest.raises(ModelError, match="numericValue"):
        sf.expand(document)
    feature = document.model.multi.species_types["A_y"].species_feature_types[0]
    feature.possible_species_feature_values["A_y_P"].numeric_value = "charge"
    document.model.parameters.append(Parameter(id="charge", value=7, constant=True))
    assert initial(document, "R0_1") == [14]


@pytest.mark.parametrize(
    ("name", "counts"),
    [(Name("before_f", [of("R0_r0")]), [3, 2, 1]), (Name("P", [of("R0_r0")]), [0, 1, 2])],
)
def test_a_feature_or_a_value_counts_its_copies(name, counts):
    document = repeated_feature(3)
    document.model.reactions[0].kinetic_law.math = name
    assert not [d for d in sf.validate(document) if d.severity == "error"]
    laws = [r.kinetic_law.math for r in sf.expand(document).model.reactions]
    expected = [ways * count for ways, count in zip([3, 2, 1], counts, strict=True)]
    assert sorted(map(sf.math.evaluate, laws)) == sorted(expected)


@pytest.mark.parametrize(
    ("law", "forward", "reverse"),
    [
        ("cell * (5 * P0 - 7 * P1)", "cell * (5 * S0)", "cell * (7 * X)"),
        ("-7 * P1 + 5 * P0", "5 * S0", "7 * X"),
        ("(5 * P0 - 7 * P1) / (1 + P0 + P1)", "5 * S0 / (1 + S0 + X)", "7 * X / (1 + S0 + X)"),
        ("P0 * (1 - P1 / (2 * P0))", "S0", "X / 2"),
        ("net(P0, P1)", "3 * S0", "X"),
    ],
)
def test_a_reversible_law_is_split(law, forward, reverse):
    document = switch(law, reversible=True)
    function = FunctionDefinition(id="net", math="lambda(a, b, 3 * a - b)")
    document.model.function_definitions.append(function)
    model = sf.expand(document).model
    made = model.reactions["R0_1"].products[0].species
    values = {"cell": 1.5, "S0": 2.0, made: 0.3, "X": 0.3}
    for id, expected in ("R0_1", forward), ("R0_rev_1", reverse):
        found = sf.math.evaluate(model.reactions[id].kinetic_law.math, values)
        assert found == pytest.approx(sf.math.evaluate(expected, values))


def test_a_reversible_law_that_cannot_be_split_is_refused():
    with pytest.raises(UnsupportedError, match=r"Rule 'R0'.*no difference"):
        sf.expand(switch("ln(P0 / P1)", reversible=True))


def test_a_law_that_reads_only_products_is_pointed_out():
    with pytest.warns(SbmlforgeWarning, match="depends on its products"):
        sf.expand(switch("P1"))


def test_local_parameters_become_one_global_each():
    document = switch("kR0r * P0")
    law = document.model.reactions[0].kinetic_law
    law.local_parameters.append(LocalParameter(id="kR0r", value=10))
    simulator = sf.Simulator(document)
    result = simulator.simulate(end=1, steps=1, select=["R0_1", "R0_2"], changes={"R0_kR0r": 1})
    assert result.values[0].tolist() == [2, 6]


def test_the_id_of_a_rule_is_its_net_rate():
    document = switch("kR0r * P0 - P1", reversible=True)
    document.model.parameters.append(Parameter(id="flux", constant=False))
    document.model.rules.append(AssignmentRule(variable="flux", math="R0 * R0_r0"))
    assert initial(document, "flux") == [5 * 8]


def test_a_pattern_in_amounts_reads_pools_in_concentrations():
    document = switch("kR0r * P0")
    document.model.compartments["cell"].size = 4
    document.model.species["P0"].has_only_substance_units = True
    assert initial(document, "R0_1", "P0", "[P0]") == [5 * 2, 8, 2]
