import copy

import pytest

import sbmlforge as sf
from sbmlforge.errors import ArgumentError
from sbmlforge.sbml import Document, Model, Parameter
from sbmlforge.validation import Diagnostic, Diagnostics, Fault, rule


@pytest.fixture
def document():
    parameters = [Parameter(id="k", units="meter"), Parameter(id="j", value=-1, name="j")]
    return Document(model=Model(parameters=parameters))


def numbers(document, **options):
    return sorted(found.rule for found in sf.validate(document, **options))


def test_select_and_ignore(document):
    assert numbers(document) == ["10313", "20702", "80701", "80702"]
    assert numbers(document, select=["103", "80702"]) == ["10313", "80702"]
    assert numbers(document, ignore="10313, 2") == ["80701", "80702"]
    assert numbers(document, select="*702", ignore=["8"]) == ["20702"]


def test_the_document_is_left_as_it_was(document):
    before = copy.deepcopy(document)
    sf.validate(document)
    assert document == before and sf.to_xml(document) == sf.to_xml(before)


def test_a_path(document, tmp_path):
    sf.write(document, tmp_path / "model.xml")
    (found,) = sf.validate(tmp_path / "model.xml").errors
    assert str(found).startswith(f"{tmp_path / 'model.xml'}:{found.line}: error 10313: parameter")


def test_rules_of_ones_own(document):
    @rule("lab-1", "Values are positive.", on=Parameter, severity="warning info@L2")
    def positive(parameter, context):
        if (parameter.value or 0) < 0:
            yield Fault("It is negative.", value=parameter.value)

    @rule("lab-2", "Parameters have names.", on=Parameter, versions="L2")
    def named(parameter, context):
        if not parameter.name:
            yield "It has no name."

    own = {"rules": [positive, named], "select": "lab"}
    assert sf.validate(document, **own) == [
        Diagnostic("lab-1", "warning", "It is negative.", element="parameter 'j'", value="-1")
    ]
    document.level, document.version = 2, 4
    assert [d.severity for d in sf.validate(document, **own)] == ["info", "error"]
    with pytest.raises(ArgumentError, match="No rule's number begins with 'lab'"):
        sf.validate(document, select="lab")


@pytest.mark.parametrize(
    "options", [{"on": int}, {"severity": "fatal"}, {"versions": "L4"}], ids=str
)
def test_a_bad_declaration(options):
    with pytest.raises(ArgumentError):
        rule("lab-1", "", **{"on": Parameter, **options})(lambda obj, context: None)


def test_bad_arguments(document):
    with pytest.raises(ArgumentError, match="@rule"):
        sf.validate(document, rules=[print])
    with pytest.raises(ArgumentError):
        sf.validate(document.model)


def test_names_stay_text_in_a_notebook():
    table = Diagnostics([Diagnostic("1", "error", "<script>", element="<b>")])._repr_html_()
    assert "&lt;script&gt;" in table and "<b>" not in table and "1 error" in table
