"""The package's own rules: each fault gives its rule, and nothing else."""

import pytest

import sbmlforge as sf
from sbmlforge import multi
from sbmlforge.math import Name
from tests.multi.bngl import Spec, feature

SPEC = Spec("A(b,y~U~P) B(a)", {"A(b,y~U)": 1, "B(a)": 1}, ["A(b) + B(a) -> A(b!1).B(a!1) 1"])


def dimer(model):
    return model.multi.species_types[-1]


def seed(model):
    return model.species["S0"].multi


def component_map(model):
    return model.reactions[0].products[0].multi.species_type_component_maps_in_product[0]


def law(model):
    return model.reactions[0].kinetic_law


def findings(document):
    return [(d.rule, d.severity) for d in sf.validate(document) if d.rule.startswith("multi")]


@pytest.mark.parametrize(
    ("holder", "field", "value", "rule"),
    [
        (law, "math", Name("S0", [("multi:speciesReference", "nobody")]), "10202"),
        (law, "math", Name("S1", [("multi:representationType", "mean")]), "10203"),
        (lambda m: dimer(m).species_type_instances[0], "compartment_reference", "x", "20806"),
        (lambda m: dimer(m).species_type_component_indexes[0], "component", "x", "20904"),
        (lambda m: dimer(m).species_type_component_indexes[0], "identifying_parent", "x", "20907"),
        (lambda m: dimer(m).in_species_type_bonds[0], "binding_site1", "A", "21104"),
        (lambda m: dimer(m).in_species_type_bonds[0], "binding_site2", "x", "21105"),
        (lambda m: dimer(m).in_species_type_bonds[0], "binding_site2", "b_0", "21106"),
        (lambda m: m.species["S1"].multi, "species_type", None, "21213"),
        (lambda m: seed(m).outward_binding_sites[0], "component", "A", "21305"),
        (lambda m: seed(m).species_features[0], "species_feature_type", "x", "21404"),
        (lambda m: seed(m).species_features[0], "occur", 2, "21405"),
        (lambda m: seed(m).species_features[0], "component", "x", "21406"),
        (lambda m: seed(m).species_features[0].species_feature_values[0], "value", "x", "21504"),
        (component_map, "reactant", "R0_p0", "21904"),
        (component_map, "reactant_component", "x", "21905"),
        (component_map, "product_component", "x", "21906"),
    ],
)
def test_one_fault_gives_one_error(holder, field, value, rule):
    document = SPEC.document()
    assert findings(document) == []
    setattr(holder(document.model), field, value)
    assert findings(sf.parse(sf.to_xml(document))) == [(f"multi-{rule}", "error")]


def test_a_component_of_another_type_is_a_warning():
    document = SPEC.document()
    seed(document.model).outward_binding_sites[0].component = "a_0"
    assert findings(document) == [("multi-21305", "warning")]


def test_sublists():
    document = SPEC.document()
    group = multi.SubListOfSpeciesFeatures(
        id="x", relation=multi.Relation.OR, species_features=[feature("state", ["A_y_U"], id="x")]
    )
    seed(document.model).species_features[:] = [group]
    document.model.multi.species_types["A_y"].species_feature_types[0].occur = 2
    assert sorted(rule for rule, _ in findings(document)) == [
        "multi-10309",
        "multi-21215",
        "multi-21216",
    ]


def test_a_compartment_that_contains_itself():
    document = SPEC.document()
    references = [multi.CompartmentReference(id=id, compartment="cell") for id in ("a", None)]
    document.model.compartments[0].multi.compartment_references[:] = references
    assert sorted(rule for rule, _ in findings(document)) == ["multi-22005", "multi-22006"]


def test_an_unknown_attribute_on_a_ci():
    text = sf.to_xml(SPEC.document()).replace("<ci>", '<ci multi:total="true">', 1)
    assert findings(sf.parse(text)) == [("multi-10201", "error")]
