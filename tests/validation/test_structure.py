"""The rules that come from the schemas."""

import pytest

import sbmlforge as sf
from sbmlforge import sbml
from tests.validation.documents import errors, parse, text


def parameters(*attributes):
    items = "\n".join(f"<parameter {given}/>" for given in attributes)
    return f"<listOfParameters>\n{items}\n</listOfParameters>"


P = 'id="p" constant="true"'
Q = 'id="q" constant="true"'
CELL = '<listOfCompartments><compartment id="c" constant="true"/></listOfCompartments>'


@pytest.mark.parametrize(
    ("body", "level_2", "level_3"),
    [
        (parameters(P), [], []),
        (parameters('id="p"'), [], ["20706"]),
        (parameters(f'{P} colour="red"'), ["10103"], ["20706"]),
        (parameters(f'{P} xmlns:x="urn:x" x:colour="red"'), ["10103"], ["20706"]),
        (parameters(f'{P} value="1,5"'), ["10103"], ["20703"]),
        (parameters('id="p" constant="yes"'), ["10103"], ["20704"]),
        (parameters('id="2p" constant="true"'), ["10310"], ["10310"]),
        (parameters('id="" constant="true"'), ["10103"], ["10103"]),
        (parameters(f'{P} metaid="1"'), ["10309"], ["10309"]),
        (parameters(f'{P} metaid="é.1"'), [], []),
        (parameters(f'{P} sboTerm="2"'), ["10308"], ["10308"]),
        (parameters(P, P), ["10301"], ["10301"]),
        (parameters(f'{P} metaid="m"', f'{Q} metaid="m"'), ["10307"], ["10307"]),
        (parameters(), ["20203"], ["20203"]),
        (parameters(P) + parameters(Q), ["10103"], ["20205"]),
        (parameters(P) + CELL, ["20202"], []),
        ('<listOfParameters><species id="s"/></listOfParameters>', ["10102"], ["20210"]),
        ("<listOfThings/>", ["10102"], ["10102"]),
        ('<listOfParameters xmlns="urn:x"/>', ["10103"], ["10103"]),
    ],
)
def test_faults_take_the_number_of_their_level(body, level_2, level_3):
    assert errors(parse(body, "L2V4")) == level_2
    assert errors(parse(body, "L3V1")) == level_3


def test_lists_may_be_empty_in_level_3_version_2():
    assert errors(parse(parameters())) == []


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        ('encoding="UTF-8"', 'encoding="ISO-8859-1"', "10101"),
        ('version="2">', 'version="1">', "20103"),
        ("sbml.org/sbml", "sbml.org/other", "20101"),
    ],
)
def test_the_declaration(old, new, rule):
    assert errors(sf.parse(text("").replace(old, new).encode())) == [rule]


def test_an_unknown_package_is_left_alone():
    declaration = '<sbml xmlns:x="urn:x" x:required="true" '
    body = parameters(f'{P} x:colour="red"') + "<x:things/>"
    found = sf.validate(sf.parse(text(body).replace("<sbml ", declaration)), select="1,206,207,9")
    assert [(d.rule, d.severity) for d in found if d.rule != "20702"] == [("99107", "warning")]


def test_a_diagnostic_gives_line_element_value_and_the_nearest_id():
    document = parse(
        parameters('id="factor" constant="true"'), model='id="m" conversionFactor="facter"'
    )
    (found,) = sf.validate(document).errors
    assert (found.rule, found.line, found.element) == ("20216", 3, "model 'm'")
    assert (found.value, found.subject) == ("facter", document.model)
    assert found.message.endswith("Did you mean 'factor'?")


def test_one_error_does_not_hide_another():
    body = parameters('id="1" constant="true"', 'id="q" constant="true" value="x" units="u"')
    assert errors(parse(body + "<listOfThings/>")) == ["10310", "20703", "10313", "10102"]


def test_faults_that_only_python_code_can_make():
    model = sbml.Model(
        time_units="second",
        parameters=[sbml.Parameter(id="p", value="high")],
        constraints=[sbml.Constraint(math="true")],
    )
    found = sf.validate(sbml.Document(level=2, version=1, model=model)).errors
    assert [d.element for d in found] == ["model", "parameter 'p'", "listOfConstraints"]
    assert all(d.line is None for d in found)


def test_a_package_needs_no_declaration_in_python():
    document = sbml.Document(model=sbml.Model())
    document.model.fbc.strict = True
    assert errors(document) == []
    document.model.fbc.strict = "very"
    assert errors(document) == ["fbc-20210"]


def test_a_version_that_does_not_exist():
    with pytest.raises(sf.Error, match="version 9"):
        sf.validate(sbml.Document(level=3, version=9))
