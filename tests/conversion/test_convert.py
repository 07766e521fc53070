import copy
import pickle
import warnings

import libsbml
import pytest

import sbmlforge as sf
from sbmlforge import sbml
from sbmlforge.comp import ModelDefinition, Submodel
from sbmlforge.errors import ArgumentError
from sbmlforge.groups import Group
from sbmlforge.math import evaluate
from sbmlforge.sbml.conversion import ConversionError, ConversionWarning
from sbmlforge.units import ModelUnits

VERSIONS = [(2, 1), (2, 2), (2, 3), (2, 4), (2, 5), (3, 1), (3, 2)]


def decay(level=3, version=2):
    law = sbml.KineticLaw(math="k * A")
    if level == 3:
        law.local_parameters = [sbml.LocalParameter(id="k", value=0.5)]
    else:
        law.parameters = [sbml.Parameter(id="k", value=0.5)]
    reactants = [sbml.SpeciesReference(species="A")]
    model = sbml.Model(
        id="decay",
        compartments=[sbml.Compartment(id="cell", size=2)],
        species=[sbml.Species(id="A", compartment="cell", initial_amount=3)],
        parameters=[
            sbml.Parameter(id="p", value=2),
            sbml.Parameter(id="x", value=0, constant=False),
        ],
        reactions=[sbml.Reaction(id="R", reactants=reactants, kinetic_law=law)],
    )
    if level == 3:
        model.substance_units, model.time_units, model.volume_units = "mole", "second", "litre"
    return sbml.Document(level=level, version=version, model=model)


def converted(doc, level, version):
    """The written and reread result, which libSBML must find valid, and the losses."""
    before = copy.deepcopy(doc)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ConversionWarning)
        text = sf.to_xml(sf.convert(doc, level=level, version=version))
    assert doc == before
    peer = libsbml.readSBMLFromString(text)
    peer.checkConsistency()
    assert (peer.getLevel(), peer.getVersion()) == (level, version)
    assert peer.getNumErrors(libsbml.LIBSBML_SEV_ERROR) == 0, peer.getErrorLog().toString()
    return sf.parse(text), " ".join(str(warning.message) for warning in caught)


def final(doc):
    return sf.simulate(doc, end=2, steps=1, select=["A", "x"], rtol=1e-10).values[-1]


@pytest.mark.parametrize("source", [(2, 1), (2, 4), (3, 1), (3, 2)])
@pytest.mark.parametrize("target", VERSIONS)
def test_a_plain_model_loses_nothing(source, target):
    result, losses = converted(decay(*source), *target)
    assert not losses
    assert final(result) == pytest.approx(final(decay(*source)))


def test_varying_stoichiometry_and_conversion_factors():
    doc = decay()
    reference = doc.model.reactions[0].reactants[0]
    reference.id, reference.constant = "n", False
    doc.model.rules.append(sbml.RateRule(variable="n", math="1"))
    doc.model.conversion_factor = "p"
    down, losses = converted(doc, 2, 4)
    assert "Conversion factors" in losses
    up, _ = converted(down, 3, 1)
    assert final(down) == pytest.approx(final(doc))
    assert final(up) == pytest.approx(final(doc))


@pytest.mark.parametrize(
    "formula",
    ["max(1, p, -3)", "min(p)", "rem(-7, p)", "quotient(-7, p)", "avogadro",
     f"max({', '.join(map(str, range(40)))})",
     "piecewise(1, implies(p > 1, p > 3), 2)"],
)  # fmt: skip
def test_newer_operators_are_rewritten(formula):
    doc = decay()
    doc.model.rules.append(sbml.AssignmentRule(variable="x", math=formula))
    model = converted(doc, 2, 4)[0].model
    functions = {function.id: function.math for function in model.function_definitions}
    assert evaluate(model.rules[0].math, {"p": 2}, functions) == evaluate(formula, {"p": 2})


def test_every_reason_for_a_refusal_is_given():
    doc = decay()
    assignments = [sbml.EventAssignment(variable="x", math="rateOf(A)")]
    trigger = sbml.Trigger(math="time > 1", persistent=False, initial_value=False)
    event = sbml.Event(id="E", trigger=trigger, event_assignments=assignments)
    event.delay, event.priority = sbml.Delay(math="1"), sbml.Priority(math="1")
    event.use_values_from_trigger_time = False
    doc.model.events.append(event)
    doc.model.initial_assignments.append(sbml.InitialAssignment(symbol="A", math="p"))
    with pytest.raises(ConversionError) as caught:
        sf.convert(doc, level=2, version=1)
    error = pickle.loads(pickle.dumps(caught.value))
    assert len(error.reasons) == 6
    for words in ("rateOf", "persistent", "initialValue", "priorities", "initial assign", "'E'"):
        assert words in str(error)


def test_fast_reactions_end_with_level_3_version_1():
    doc = decay(2, 4)
    doc.model.reactions[0].fast = True
    assert converted(doc, 3, 1)[0].model.reactions[0].fast
    with pytest.raises(ConversionError, match="fast reactions: reaction 'R'"):
        sf.convert(doc)


def test_a_result_that_would_be_invalid_is_refused():
    doc = decay(2, 4)
    doc.model.reactions[0].kinetic_law.parameters[0].units = "metre"
    with pytest.raises(ConversionError, match="10541"):
        sf.convert(doc, level=2, version=3)


def test_other_losses_are_reported():
    doc = decay()
    doc.model.species[0].sbo_term = "SBO:0000247"
    doc.model.constraints.append(sbml.Constraint(math="A > 0 mole"))
    doc.model.rules.append(sbml.RateRule(variable="x"))
    doc.model.groups.groups.append(Group(kind="collection"))
    result, losses = converted(doc, 2, 1)
    for words in ("sboTerm", "listOfConstraints", "no math", "groups", "Numbers have no units"):
        assert words in losses
    assert "groups" not in sf.to_xml(result)


def test_annotations_that_later_versions_forbid_are_kept_a_level_down():
    doc = decay(2, 1)
    doc.model.annotation = '<a xmlns="urn:t">one</a> <b xmlns="urn:t">two</b> <c>three</c>'
    result, losses = converted(doc, 3, 2)
    assert "<kept>" in losses
    assert result.model.annotation.text == "one two three"


def test_comp_moves_within_level_3_only():
    doc = decay(3, 1)
    inner = decay(3, 1).model
    doc.comp.model_definitions.append(ModelDefinition(id="part", parameters=inner.parameters))
    doc.model.comp.submodels.append(Submodel(id="sub", model_ref="part"))
    assert "sub__p" in sf.flatten(converted(doc, 3, 2)[0]).model.parameters
    with pytest.raises(ConversionError, match="flatten the model first"):
        sf.convert(doc, level=2)


def test_an_unknown_required_package_is_refused():
    declaration = 'xmlns:q="http://www.sbml.org/sbml/level3/version1/qual/version1" q:required='
    text = sf.to_xml(decay(3, 1)).replace("<sbml ", f'<sbml {declaration}"true" ')
    with pytest.raises(ConversionError, match="qual"):
        sf.convert(sf.parse(text), level=2)
    assert "qual" in converted(sf.parse(text.replace('required="true"', 'required="0"')), 2, 4)[1]


def test_units_keep_their_meaning():
    doc = decay()
    doc.model.unit_definitions = [
        sbml.UnitDefinition(id="minute", units=[sbml.Unit(kind="second", multiplier=60)]),
        sbml.UnitDefinition(id="volume", units=[sbml.Unit(kind="mole", scale=-3)]),
    ]
    doc.model.time_units, doc.model.substance_units = "minute", "volume"
    doc.model.parameters["p"].units = "volume"
    doc.model.parameters["x"].units = "avogadro"
    down, losses = converted(doc, 2, 4)
    assert not losses
    for result in (down, converted(down, 3, 2)[0]):
        for formula in ("A", "time", "p", "x", "cell"):
            assert ModelUnits(result).of(formula) == ModelUnits(doc).of(formula)


def test_own_units_of_a_kinetic_law_imply_a_factor():
    doc = decay(2, 1)
    doc.model.reactions[0].kinetic_law.substance_units = "mole"
    assert not converted(doc, 2, 4)[1]
    doc.model.reactions[0].kinetic_law.substance_units = "item"
    with pytest.raises(ConversionError, match="substance units"):
        sf.convert(doc, level=2, version=4)


def test_definitions_come_before_their_uses_where_the_target_asks():
    doc = decay()
    doc.model.parameters["p"].constant = False
    doc.model.function_definitions = [
        sbml.FunctionDefinition(id="f", math="lambda(a, g(a))"),
        sbml.FunctionDefinition(id="g", math="lambda(a, a)"),
    ]
    doc.model.rules = [
        sbml.AssignmentRule(variable="x", math="f(p)"),
        sbml.AssignmentRule(variable="p", math="time"),
    ]
    model = converted(doc, 2, 1)[0].model
    assert model.function_definitions.ids() == ["g", "f"]
    assert [rule.variable for rule in model.rules] == ["p", "x"]


@pytest.mark.parametrize("target", [(1, 2), (3, 3), (4, None)])
def test_a_target_that_does_not_exist(target):
    with pytest.raises(ArgumentError, match="L2V4"):
        sf.convert(decay(), *target)


def test_the_command(cli, tmp_path):
    doc, source, target = decay(3, 1), tmp_path / "in.xml", tmp_path / "out.xml"
    doc.model.reactions[0].compartment = "cell"
    doc.model.reactions[0].fast = True
    sf.write(doc, source)
    outcome = cli("convert", source, "--level", 2)
    assert (outcome.status, sf.parse(outcome.out).version_name) == (0, "L2V5")
    assert outcome.err.startswith("warning: ")
    refused = cli("convert", source, "-o", target)
    assert (refused.status, "fast" in refused.err, target.exists()) == (1, True, False)
    assert cli("convert", source, "--level", 2, "--version", 4, "-o", target).status == 0
    assert sf.read(target).version_name == "L2V4"
    assert cli("convert", source, "--level", 1).status == 2
