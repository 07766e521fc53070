"""The rules of comp, in both phases."""

import pytest

import sbmlforge as sf
from sbmlforge import comp, sbml
from tests.comp import builders as b


def errors(document):
    return [found.rule for found in sf.validate(document).errors]


def sound():
    top = b.main(
        b.submodel("A", "decay"),
        compartments=[b.replacing(b.cell(), "A/cell")],
        parameters=[b.replacing(b.parameter("g"), "A/@rate")],
    )
    return b.document(top, b.decay(ports=[b.port("rate", "k")]))


def delete(*paths):
    return lambda doc: doc.model.comp.submodels[0].deletions.extend(map(b.deletion, paths))


def add(obj):
    return lambda doc: doc.model.parameters.append(obj)


def instantiate(holder, model):
    def change(doc):
        target = doc.model if holder == "main" else doc.comp.model_definitions[holder]
        target.comp.submodels.append(b.submodel("Z", model))

    return change


def test_a_sound_composition_has_no_errors():
    assert errors(sound()) == []


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        (lambda doc: doc.comp.model_definitions.append(b.definition("main")), "comp-10302"),
        (instantiate("main", "nothing"), "comp-20615"),
        (instantiate("main", "main"), "comp-20616"),
        (instantiate("decay", "main"), "comp-20617"),
        (delete("@nothing"), "comp-20701"),
        (delete("nothing"), "comp-20702"),
        (delete("%nothing"), "comp-20703"),
        (delete("#nothing"), "comp-20704"),
        (delete("J/x"), "comp-20705"),
        (delete("1x"), "comp-20707"),
        (delete("k"), "comp-20714"),
        (
            lambda doc: doc.model.comp.ports.extend([b.port("p", "g"), b.port("q", "g")]),
            "comp-20804",
        ),
        (lambda doc: doc.model.comp.submodels[0].deletions.append(comp.Deletion()), "comp-20901"),
        (add(b.replacing(b.parameter("h"), "B/k")), "comp-21004"),
        (add(b.replacing(b.parameter("h"), "A/k")), "comp-21010"),
        (add(b.replacing(b.parameter("h"), "A/J")), "comp-21201"),
    ],
)
def test_one_mistake_gives_one_error(change, rule):
    document = sound()
    change(document)
    assert errors(document) == [rule]


def test_a_replacement_keeps_the_metaid():
    document = sound()
    document.comp.model_definitions[0].parameters["k"].metaid = "m"
    assert errors(document) == ["comp-21203"]


def test_a_unit_mismatch_shows_both_sides():
    document = sound()
    document.model.parameters["g"].units = "metre"
    document.comp.model_definitions[0].parameters["k"].units = "second"
    (found,) = sf.validate(document, select="comp-")
    assert (found.rule, found.severity) == ("comp-10501", "warning")
    assert "metre" in found.message
    assert "second" in found.message


def test_external_sources(tmp_path):
    sf.write(sound(), tmp_path / "parts.xml")
    links = [
        comp.ExternalModelDefinition(id="a", source="gone.xml"),
        comp.ExternalModelDefinition(id="b", source="parts.xml", model_ref="decy"),
        comp.ExternalModelDefinition(id="c", source="parts.xml", md5="0"),
        comp.ExternalModelDefinition(id="d", source="a#b#c"),
        comp.ExternalModelDefinition(id="e", source="top.xml", model_ref="e"),
    ]
    sf.write(b.document(b.main(), external=links), tmp_path / "top.xml")
    found = [d.rule for d in sf.validate(tmp_path / "top.xml", select="comp-")]
    assert found == ["comp-20304", "comp-20305", "comp-20306", "comp-20307", "comp-20310"]


class TestSecondPhase:
    def test_a_fault_points_to_its_file_line_and_submodel(self, tmp_path):
        inner = sbml.Model(id="m", parameters=[b.variable("x")], rules=[b.assignment("x", "1")])
        sf.write(sbml.Document(model=inner), tmp_path / "part.xml")
        top = b.main(
            b.submodel("A", "ext"),
            parameters=[b.replacing(b.variable("y"), "A/x")],
            rules=[b.assignment("y", "2")],
        )
        link = comp.ExternalModelDefinition(id="ext", source="part.xml")
        sf.write(b.document(top, external=[link]), tmp_path / "top.xml")
        (found,) = sf.validate(tmp_path / "top.xml").errors
        assert (found.rule, found.submodel) == ("10304", "A")
        assert found.file == str(tmp_path / "part.xml")
        assert found.line == sf.read(tmp_path / "part.xml").model.rules[0].line

    def test_a_reference_to_something_deleted_says_so(self):
        document = sound()
        delete("D")(document)
        (found,) = sf.validate(document).errors
        assert "'D', which is deleted" in found.message

    def test_a_fault_of_a_definition_is_told_once(self):
        inner = b.decay()
        inner.species["S"].compartment = "nowhere"
        top = b.main(*(b.submodel(name, "decay") for name in "ABC"))
        assert errors(b.document(top, inner)) == ["20601"]


@pytest.mark.parametrize(("join", "path"), [(b.replacing, "B/k"), (b.replaced_by, "p")])
def test_what_an_inner_model_has_replaced_is_out_of_reach(join, path):
    middle = b.definition("m", b.submodel("B", "decay"), parameters=[join(b.parameter("p"), "B/k")])
    top = b.main(b.submodel("A", "m", b.deletion(path), b.deletion("B/J")))
    assert errors(b.document(top, middle, b.decay())) == ["comp-20714"]
