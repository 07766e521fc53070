"""Gene associations as text, and key-value pairs."""

import libsbml
import pytest

import sbmlforge as sf
from sbmlforge import fbc
from sbmlforge.errors import ArgumentError, LimitError, UnknownIdError
from tests.fbc.models import pathway


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("a", "a"),
        ("a or b AND c", "a or (b and c)"),
        ("((a | b) && c)", "(a or b) and c"),
        ("band or order or 1.2-x", "band or order or 1.2-x"),
    ],
)
def test_associations_as_text(text, printed):
    assert fbc.format_association(fbc.parse_association(text)) == printed


@pytest.mark.parametrize("text", ["", "a and", "a b", "(a or b", "a)", "or a", "()"])
def test_text_that_is_no_association(text):
    with pytest.raises(ArgumentError):
        fbc.parse_association(text)


def test_nesting_has_a_limit():
    with pytest.raises(LimitError):
        fbc.parse_association("(" * 5000 + "a" + ")" * 5000)


def test_labels_stand_for_ids():
    model = pathway().model
    model.fbc.gene_products[:] = [fbc.GeneProduct(id=f"G_{n}", label=f"b{n}") for n in (1, 2)]
    reaction = model.reactions["first"]
    assert fbc.format_association(reaction) == ""
    reaction.fbc.gene_product_association = fbc.parse_association("b1 or G_2", model)
    assert fbc.format_association(reaction) == "G_1 or G_2"
    assert fbc.format_association(reaction, model) == "b1 or b2"
    with pytest.raises(UnknownIdError, match="'b3'"):
        fbc.parse_association("b3", model)


def test_key_value_pairs_keep_the_rest_of_an_annotation():
    document = pathway(3)
    species = document.model.species["A"]
    species.annotation = '<tool xmlns="urn:example">kept</tool>'
    pairs = [fbc.KeyValuePair("score", "0.9 < 1", uri="urn:example"), fbc.KeyValuePair("seen")]
    species.annotation = fbc.key_value_annotation(species, pairs)
    text = sf.to_xml(document)
    read = sf.parse(text).model.species["A"]
    assert list(fbc.key_value_pairs(read).values()) == pairs
    assert fbc.key_value_annotation(read, []).text == "kept"
    peer = libsbml.readSBMLFromString(text)
    assert peer.getModel().getSpecies("A").getPlugin("fbc").getKeyValuePair(0).getKey() == "score"
    with pytest.raises(ArgumentError, match="twice"):
        fbc.key_value_annotation(species, pairs * 2)
