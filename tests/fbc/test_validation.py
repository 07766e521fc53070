"""The package's own rules: each fault gives its rule, and nothing else."""

import pytest

import sbmlforge as sf
from sbmlforge import fbc
from tests.fbc.models import pathway

PAIRS = (
    '<compartment id="cell" spatialDimensions="3" size="1" constant="true"><annotation>'
    '<listOfKeyValuePairs xmlns="http://sbml.org/fbc/keyvaluepair">{}</listOfKeyValuePairs>'
    "</annotation></compartment>"
)
CELL = '<compartment id="cell" spatialDimensions="3" size="1" constant="true"/>'
COMPUTED = (
    '<listOfInitialAssignments><initialAssignment symbol="{}"><math '
    'xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math></initialAssignment>'
    "</listOfInitialAssignments><listOfReactions>"
)


def strict_text(version):
    document = pathway(version)
    model = document.model
    model.species["A"].fbc.chemical_formula, model.species["A"].fbc.charge = "C6H12O6", -2
    model.reactions["second"].products[0].id = "gain"
    if version > 1:
        model.fbc.strict = True
        model.fbc.gene_products[:] = [fbc.GeneProduct(id=id, label=id * 2) for id in "ab"]
        model.reactions["first"].fbc.gene_product_association = fbc.parse_association("a or b")
    return sf.to_xml(document)


def errors(text):
    return [d.rule for d in sf.validate(sf.parse(text)) if d.severity == "error"]


@pytest.mark.parametrize(
    ("version", "old", "new", "rule"),
    [
        (1, 'reaction="direct"', 'reaction="uptake"', "20409"),
        (2, 'charge="-2"', 'charge="-2.5"', "20302"),
        (3, 'charge="-2"', 'charge="-2.5"', None),
        (2, "C6H12O6", "C2(CH2)n", "20303"),
        (3, "C6H12O6", "C2(CH2)n", None),
        (2, 'coefficient="1"', 'coefficient="INF"', "20608"),
        (3, 'coefficient="1"', 'coefficient="1" fbc:reaction2="first"', "20650"),
        (2, 'fbc:upperFluxBound="supply"', "", "20707"),
        (2, 'value="0" constant="true"', 'value="0" constant="false"', "20708"),
        (2, 'id="zero" value="0"', 'id="zero"', "20709"),
        (2, "<listOfReactions>", COMPUTED.format("zero"), "20710"),
        (2, 'id="zero" value="0"', 'id="zero" value="INF"', "20711"),
        (2, 'value="4"', 'value="-INF"', "20712"),
        (2, 'value="4"', 'value="-4"', "20713"),
        (2, 'stoichiometry="2" constant="true"', 'stoichiometry="2" constant="false"', "20714"),
        (2, 'stoichiometry="2"', 'stoichiometry="NaN"', "20715"),
        (2, "<listOfReactions>", COMPUTED.format("gain"), "20716"),
        (2, '<fbc:geneProductRef fbc:geneProduct="b"/>', "", "21103"),
        (2, 'label="bb"', 'label="aa"', "21205"),
        (3, CELL, PAIRS.format('<keyValuePair key="k" colour="red"/>'), "21501"),
        (3, CELL, PAIRS.format('<keyValuePair key="k"><x/></keyValuePair>'), "21502"),
        (3, CELL, PAIRS.format('<keyValuePair value="v"/>'), "21503"),
    ],
)
def test_one_fault_gives_one_error(version, old, new, rule):
    text = strict_text(version)
    assert old in text
    assert errors(text) == []
    assert errors(text.replace(old, new)) == ([f"fbc-{rule}"] if rule else [])
