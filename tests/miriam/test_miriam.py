from datetime import UTC, datetime, timedelta, timezone

import libsbml
import pytest

import sbmlforge as sf
from sbmlforge.errors import ArgumentError, SbmlforgeWarning
from sbmlforge.sbml import Document, Model, miriam
from sbmlforge.sbml.miriam import Creator, History, Qualifier, Term
from sbmlforge.sbml.miriam.rdf import NAMESPACES

ATP = "https://identifiers.org/CHEBI:15422"
EVIDENCE = Term(Qualifier.IS_DESCRIBED_BY, "https://identifiers.org/ECO:0000004")
TERMS = [Term("bqbiol:is", [ATP, "urn:x?a&b"], [EVIDENCE]), Term(Qualifier.MODEL_IS, "urn:y")]
HISTORY = History(
    creators=[
        Creator(given_name="G<", family_name="Fé", email="a@example.org", organization="Lab")
    ],
    created=datetime(2020, 1, 2, 3, 4, 5, tzinfo=UTC),
    modified=[datetime(2021, 1, 1, tzinfo=timezone(timedelta(hours=2)))],
)


def annotated(description, about="#m"):
    declared = " ".join(f'xmlns:{prefix}="{uri}"' for prefix, uri in NAMESPACES.items())
    return Model(
        metaid="m",
        annotation=f'<tool xmlns="urn:tool">kept</tool><rdf:RDF {declared}>'
        f'<rdf:Description rdf:about="{about}">{description}</rdf:Description></rdf:RDF>',
    )


@pytest.mark.parametrize("version", [(2, 5), (3, 2)])
def test_what_we_write_is_read_by_us_and_by_libsbml(version):
    model = Model(metaid="m")
    model.annotation = miriam.annotation(model, terms=TERMS, history=HISTORY)
    text = sf.to_xml(Document(level=version[0], version=version[1], model=model))
    again = sf.parse(text).model
    assert (miriam.terms(again), miriam.history(again)) == (TERMS, HISTORY)

    peer = libsbml.readSBMLFromString(text)
    assert peer.getNumErrors() == 0
    term, history = peer.getModel().getCVTerm(0), peer.getModel().getModelHistory()
    assert (term.getResourceURI(0), term.getNumNestedCVTerms()) == (ATP, 1)
    assert history.getCreator(0).getFamilyName() == "Fé"
    assert history.getModifiedDate().getDateAsString() == "2021-01-01T00:00:00+02:00"


def test_replacing_one_part_keeps_the_rest():
    model = annotated("<dc:title>Title</dc:title>")
    before = str(model.annotation)
    first = miriam.annotation(model, terms=TERMS)
    assert str(model.annotation) == before
    model.annotation = first
    model.annotation = miriam.annotation(model, history=HISTORY)
    assert miriam.terms(model, "bqmodel:is") == TERMS[1:]
    assert str(model.annotation).index("creator") < str(model.annotation).index("CHEBI")
    model.annotation = miriam.annotation(model, terms=[], history=History())
    assert model.annotation == annotated("<dc:title>Title</dc:title>").annotation


def test_removing_everything_leaves_no_annotation():
    model = Model(metaid="m")
    model.annotation = miriam.annotation(model, terms=TERMS)
    assert miriam.annotation(model, terms=[]) is None
    assert (miriam.terms(Model()), miriam.history(Model())) == ([], None)


def test_a_description_of_something_else_is_not_ours():
    assert miriam.terms(annotated(f'<bqbiol:is rdf:resource="{ATP}"/>', about="#other")) == []


def test_vcard_4_and_loose_dates():
    model = annotated(
        "<dcterms:creator><rdf:Bag><rdf:li><vCard4:fn><vCard4:text> A  B </vCard4:text></vCard4:fn>"
        "<vCard4:hasEmail>e</vCard4:hasEmail></rdf:li></rdf:Bag></dcterms:creator>"
        "<dcterms:created><dcterms:W3CDTF>2019-05</dcterms:W3CDTF></dcterms:created>"
        "<dcterms:modified><dcterms:W3CDTF>last week</dcterms:W3CDTF></dcterms:modified>"
    )
    with pytest.warns(SbmlforgeWarning, match="last week"):
        history = miriam.history(model)
    assert history == History(
        creators=[Creator(full_name="A B", email="e")], created=datetime(2019, 5, 1, tzinfo=UTC)
    )
    model.annotation = miriam.annotation(model, history=history)
    assert miriam.history(model) == history


def test_mistakes():
    with pytest.raises(ArgumentError, match="metaid"):
        miriam.annotation(Model(), terms=TERMS)
    with pytest.raises(ArgumentError, match="Did you mean 'bqbiol:hasPart'"):
        Term("hasPart", ATP)
    for resources in ([], "\x00"):
        with pytest.raises(ArgumentError, match="cannot be written"):
            miriam.annotation(Model(metaid="m"), terms=[Term("bqbiol:is", resources)])
