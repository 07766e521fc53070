import math

import libsbml
import pytest

import sbmlforge as sf
from sbmlforge.errors import SbmlforgeWarning
from sbmlforge.math import Call, Number, evaluate, parse_formula
from sbmlforge.sbml.level1 import rate_laws

FIRST_VERSION = """<sbml xmlns="http://www.sbml.org/sbml/level1" level="1" version="1">
<model name="old">
<notes>Bare <b>text</b></notes><annotations><t:x xmlns:t="urn:t"/></annotations>
<listOfUnitDefinitions><unitDefinition name="volume">
<listOfUnits><unit kind="Liter" scale="-3"/></listOfUnits></unitDefinition></listOfUnitDefinitions>
<listOfCompartments><compartment name="cell"/></listOfCompartments>
<listOfSpecies>
<specie name="A" compartment="cell" initialAmount="4" units="mole"/>
<specie name="E" compartment="cell" initialAmount="0.5"/>
<specie name="B" compartment="cell" initialAmount="0"/>
</listOfSpecies>
<listOfParameters/>
<listOfRules>
<parameterRule name="twice" formula="2 * A" units="mole"/>
<specieConcentrationRule specie="B" type="rate" formula="log(exp(3))"/>
</listOfRules>
<listOfReactions><reaction name="R" reversible="false">
<listOfReactants><specieReference specie="A" stoichiometry="1" denominator="2"/></listOfReactants>
<kineticLaw formula="FORMULA">
<listOfParameters><parameter name="pi" value="2"/></listOfParameters></kineticLaw>
</reaction></listOfReactions></model></sbml>"""


def read(formula="massi(A, E, pi)"):
    return sf.parse(FIRST_VERSION.replace("FORMULA", formula))


@pytest.mark.parametrize("formula", ["massi(A, E, pi)", "uui(A, E, pi)"])
def test_the_upgrade_is_valid_level_2(formula):
    doc = read(formula)
    assert doc.version_name == "L2V4"
    assert not sf.validate(doc).errors
    peer = libsbml.readSBMLFromString(sf.to_xml(doc))
    peer.checkConsistency()
    assert peer.getNumErrors(libsbml.LIBSBML_SEV_ERROR) == 0
    assert (doc.model.species["E"].line, doc.model.parameters["twice"].line) == (9, 14)
    assert doc.model.notes.text == "Bare text"


def test_it_simulates():
    result = sf.simulate(read(), end=1, steps=1, select=["A", "B", "twice"], rtol=1e-10)
    left = 4 * math.exp(-0.5)
    assert result.values[-1] == pytest.approx([left, 3, 2 * left])


@pytest.mark.parametrize("formula", ["-a^2", "a^b^c", "a^-b^c", "-a * b", "1 - -a^2"])
def test_formulas_group_as_libsbml_reads_level_1(formula):
    values = {"a": 2, "b": 3, "c": 2}
    peer = libsbml.parseFormula(formula)

    def bracketed(node):
        args = [bracketed(node.getChild(i)) for i in range(node.getNumChildren())]
        if not args:
            return f"({libsbml.formulaToL3String(node)})"
        return f"{node.getOperatorName() or node.getName() or 'pow'}({', '.join(args)})"

    assert evaluate(parse_formula(formula, level=1), values) == evaluate(bracketed(peer), values)


def rate(name, *args):
    return evaluate(Call(name, map(Number, args)), functions={name: rate_laws.definition(name)})


@pytest.mark.parametrize(
    ("name", "args", "value"),
    [
        ("uui", (2, 6, 1), 4),
        ("uur", (2, 3, 6, 1, 1, 3), 11 / 4),
        ("ucii", (2, 3, 6, 1, 3), 3),
        ("uucr", (2, 3, 4, 6, 1, 1, 3, 2), 11 / 10),
        ("umai", (2, 4, 6, 1, 8, 4), 12 / 7),
        ("uhmi", (2, 4, 6, 1, 2, 2, 3), 48 / 7),
        ("hilli", (2, 10, 1, 2), 8),
        ("hillr", (2, 1, 10, 1, 1, 2, 1), 3),
        ("ppbr", (2, 1, 1, 1, 6, 3, 1, 1, 1, 1, 1, 1, 1), 6 / 16),
    ],
)
def test_predefined_rate_laws(name, args, value):
    assert rate(name, *args) == pytest.approx(value)


def test_each_rate_law_uses_exactly_its_parameters():
    for name in rate_laws._LAWS:
        law = rate_laws.definition(name)
        assert sorted(law.parameters) == sorted(law.body.names()), name


@pytest.mark.parametrize(("formula", "words"), [("A * (E", "never closed"), ("usir(A)", "usir")])
def test_a_formula_without_a_meaning_opens_but_does_not_run(formula, words):
    with pytest.warns(SbmlforgeWarning, match=f"line 19: .*{words}"):
        doc = read(formula)
    assert sf.validate(doc).errors[0].line == 19
    with pytest.raises(sf.Error):
        sf.simulate(doc, end=1)


def test_an_open_choice_of_the_algebraic_unknown_is_reported():
    text = """<sbml xmlns="http://www.sbml.org/sbml/level1" level="1" version="2"><model>
    <listOfParameters><parameter name="a" value="1"/><parameter name="b" VALUE/></listOfParameters>
    <listOfRules><algebraicRule formula="a + b"/></listOfRules></model></sbml>"""
    parameters = sf.parse(text.replace("VALUE", "")).model.parameters
    assert [parameter.constant for parameter in parameters] == [True, False]
    with pytest.warns(SbmlforgeWarning, match="does not say which"):
        sf.parse(text.replace("VALUE", 'value="2"'))


def with_law_units(attributes, species_units="mole"):
    definitions = (
        '<unitDefinition name="slow"><listOfUnits><unit kind="second" scale="2"/></listOfUnits>'
        '</unitDefinition><unitDefinition name="mmol"><listOfUnits><unit kind="mole" scale="-3"/>'
        "</listOfUnits></unitDefinition></listOfUnitDefinitions>"
    )
    text = FIRST_VERSION.replace("</listOfUnitDefinitions>", definitions)
    text = text.replace('"4" units="mole"', f'"4" units="{species_units}"')
    doc = sf.parse(text.replace('"FORMULA"', f'"A" {attributes}'))
    assert not sf.validate(doc).errors
    return evaluate(doc.model.reactions["R"].kinetic_law.math, {"A": 1})


@pytest.mark.filterwarnings("error")
def test_a_laws_own_units_become_a_factor():
    with pytest.warns(SbmlforgeWarning, match="multiplied by 1e-05"):
        assert with_law_units('timeUnits="slow" substanceUnits="mmol"') == 1e-5
    assert with_law_units('timeUnits="second" substanceUnits="mmol"', "mmol") == 1
    with pytest.warns(SbmlforgeWarning, match="no one factor"):
        assert with_law_units('substanceUnits="item"') == 1
