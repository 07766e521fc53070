"""The slips of someone who builds a model in Python for the first time."""

from datetime import datetime

import pytest

import sbmlforge as sf
from sbmlforge.sbml import Document, Model, Parameter, Reaction, Species, miriam


def document(**fields):
    return Document(model=Model(**fields))


@pytest.mark.parametrize(
    ("notes", "text"),
    [
        ("<p>One</p>", "One"),
        ("<b>One</b> and two", "One and two"),
        ("<body><p>One</p></body>", "One"),
        ("<5 mM is low", "<5 mM is low"),
    ],
)
def test_notes_need_no_namespace(notes, text):
    read = sf.parse(sf.to_xml(document(notes=notes)))
    assert read.model.notes.text == text
    assert sf.validate(read) == []


def test_an_object_in_the_wrong_list_is_invalid():
    found = sf.validate(document(parameters=[Species(id="S", compartment="c")]))
    assert "It stands in the place of <parameter>." in [d.message for d in found.errors]


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"parameters": ["k"]}, "a list holds 'k'"),
        ({"reactions": [Reaction(id="R", kinetic_law="k")]}, "kinetic_law of Reaction holds 'k'"),
    ],
)
def test_text_in_place_of_an_object_is_named(fields, cause):
    with pytest.raises(sf.Error, match=cause):
        sf.validate(document(**fields))


def test_a_number_in_place_of_text_is_named():
    with pytest.raises(sf.Error, match="sbo_term is of type int"):
        sf.to_xml(document(parameters=[Parameter(id="k", sbo_term=2)]))


def test_mixed_up_arguments_are_named():
    with pytest.raises(sf.Error, match="a document and then a path"):
        sf.write("model.xml", document())
    with pytest.raises(sf.Error, match="use `read`"):
        sf.parse("model.xml")


def test_one_date_of_modification_needs_no_list():
    day = datetime(2020, 1, 1)
    assert miriam.History(modified=day).modified == (day,)
