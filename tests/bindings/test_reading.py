"""Reading is tolerant, and loses nothing."""

import pytest

import sbmlforge as sf
from sbmlforge import sbml
from sbmlforge.errors import ReadError
from sbmlforge_bindings.sedml import SedDocument
from tests.bindings.samples import COMP, CORE, enzyme, kept, text
from tests.xml_content import difference


@pytest.mark.parametrize(
    "edit",
    [
        ('value="2"', 'value="3"'),
        (' constant="false"', ""),
        ("<ci> Km </ci>", "<ci> Vm </ci>"),
        ("One substrate", "One  substrate"),
        ("<listOfRules>", "<!-- c --><listOfRules>"),
    ],
)
def test_the_comparison_sees_each_kind_of_change(edit):
    xml = sf.to_xml(enzyme())
    assert difference(xml, xml.replace(*edit, 1)) is not None


def test_left_out_is_not_the_default():
    xml = """<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model>
      <listOfParameters><parameter id="a"/><parameter id="b" constant="true"/></listOfParameters>
    </model></sbml>"""
    document = kept(xml)
    a, b = document.model.parameters
    assert (a.constant, b.constant) == (None, True)
    assert sbml.effective(a, "constant", document.version_name) is True
    assert sbml.effective(a, "constant", "L3V2") is None


def test_an_ill_typed_value_is_kept_until_it_is_mended():
    xml = text(
        '<listOfParameters><parameter id="k" value="1_0" constant="yes"/></listOfParameters>'
    )
    document = kept(xml)
    k = document.model.parameters["k"]
    assert (k.value, k.extras.attributes) == (None, {"value": "1_0", "constant": "yes"})
    k.value = 10
    assert sf.parse(sf.to_xml(document)).model.parameters["k"].value == 10


@pytest.mark.parametrize(
    "content",
    [
        "<listOfSpecies/>",
        '<listOfSpecies><species id=""/><species/></listOfSpecies>',
        '<listOfSpecies><species id="a"/></listOfSpecies><listOfSpecies><species/></listOfSpecies>',
        "<listOfEvents><event/></listOfEvents><!-- c --><listOfRules/><?tool x?><notes/>",
        '<listOfSpecies><species id="a"/><!-- c --><parameter id="k"/><species/></listOfSpecies>',
        '<listOfSpecies>stray<species charge="2" x:y="1" xmlns:x="urn:x" xml:lang="en"/>'
        "</listOfSpecies>",
        '<x:layout xmlns:x="urn:x" x:id="l"><x:box/>text<inner/></x:layout>',
        '<annotation><a xmlns="">no namespace</a> <![CDATA[<&>]]></annotation>',
        '<annotation><a xmlns="urn:a"/></annotation>',
        '<listOfSpecies><species name="a&#10;b&#9;&amp;&quot;&lt;é"/></listOfSpecies>',
        '<listOfParameters><parameter value="-INF"/><parameter value=" NaN "/></listOfParameters>',
        '<listOfUnitDefinitions><unitDefinition><listOfUnits><unit kind="furlong" scale="1.5"/>'
        "</listOfUnits></unitDefinition></listOfUnitDefinitions>",
    ],
)
def test_unusual_content_is_written_back(content):
    document = kept(text(content))
    assert sf.parse(sf.to_xml(document)) == document


def test_a_namespace_that_is_no_uri_is_tolerated():
    document = sf.parse(text('<annotation><a xmlns="my tool"/></annotation>'))
    assert '<a xmlns="my tool"/>' in sf.to_xml(document)


def test_comments_around_the_root_stay():
    xml = sf.to_xml(sf.parse(f"<!-- before -->{text()}<!-- after -->"))
    assert xml.index("<!-- before -->") < xml.index("<sbml") < xml.index("<!-- after -->")


def test_a_new_list_takes_its_place_among_comments():
    document = sf.parse(text("<listOfCompartments/><!-- then --><listOfReactions/>"))
    document.model.species.append(sbml.Species(id="S"))
    xml = sf.to_xml(document)
    marks = ["<listOfCompartments", "<listOfSpecies", "<!-- then", "<listOfReactions"]
    assert sorted(marks, key=xml.index) == marks


def test_any_prefix_gives_the_same_document():
    xml = f"""<s:sbml xmlns:s="{CORE}" xmlns:c="{COMP}" level="3" version="2" c:required="true">
      <s:model id="m"><s:annotation><plain/></s:annotation>
      <listOfPorts xmlns="{COMP}"><port c:id="p" idRef="m"/></listOfPorts></s:model></s:sbml>"""
    document = kept(xml)
    assert document.model.comp.ports["p"].id_ref == "m"
    assert document.packages == {"comp": "V1"}


def test_a_package_declared_only_inside_is_typed():
    document = kept(text(f'<c:listOfPorts xmlns:c="{COMP}"><c:port c:id="p"/></c:listOfPorts>'))
    assert document.model.comp.ports.ids() == ["p"]


def test_a_root_that_contradicts_itself_opens():
    document = kept(text().replace('version="2"', 'version="1"'))
    assert (document.version, document.namespace) == (1, CORE)


def test_lines_are_right_in_long_files():
    filler = "\n" * 70_000
    content = f'<listOfSpecies>{filler}<species id="a"/>\n\n<species id="b">\n<notes/></species>'
    species = sf.parse(text(content + "</listOfSpecies>")).model.species
    assert [species.line, *(s.line for s in species)] == [3, 70_003, 70_005]


def test_parts_outlive_their_document():
    reaction = sf.parse(sf.to_xml(enzyme())).model.reactions["R1"]
    assert str(reaction.kinetic_law.math) == "Vm * S / (Km + S)"


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        (text("<listOfSpecies>"), 4, "not well-formed XML: Opening and ending tag mismatch"),
        ("\n<html/>", 2, "the root element is <html>"),
        ('<sbml xmlns="urn:x" level="9" version="1"/>', 1, "no known version of SBML"),
        ("time,S\n0,1", 1, "not well-formed XML"),
        (" \n", 1, "the file is empty"),
    ],
)
def test_errors_give_file_line_and_cause(tmp_path, content, line, cause):
    path = tmp_path / "bad.xml"
    path.write_text(content)
    with pytest.raises(ReadError) as raised:
        sf.read(path)
    assert str(raised.value).startswith(f"{path}:{line}: ")
    assert cause in str(raised.value)


def test_mistaken_calls_are_explained(tmp_path):
    with pytest.raises(ReadError, match="No such file"):
        sf.read(tmp_path / "absent.xml")
    with pytest.raises(ReadError, match="use `parse`"):
        sf.read(text())
    with pytest.raises(ReadError, match="is SBML, where SED-ML is needed"):
        sf.parse(text(), SedDocument)


def test_external_entities_are_not_read(tmp_path):
    (tmp_path / "private.txt").write_text("private")
    doctype = f'<!DOCTYPE sbml [<!ENTITY x SYSTEM "{(tmp_path / "private.txt").as_uri()}">]>'
    with pytest.raises(ReadError, match="external entities are never read"):
        sf.parse(doctype + text("<notes>&x;</notes>"))


def test_an_external_dtd_is_not_read(tmp_path):
    (tmp_path / "extra.dtd").write_text('<!ATTLIST model name CDATA "from the DTD">')
    doctype = f'<!DOCTYPE sbml SYSTEM "{(tmp_path / "extra.dtd").as_uri()}">'
    assert sf.parse(doctype + text()).model.name is None


def test_internal_entities_expand_within_bounds():
    assert (
        sf.parse('<!DOCTYPE sbml [<!ENTITY n "A">]>' + text(model='name="&n;"')).model.name == "A"
    )
    levels = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(9))
    with pytest.raises(ReadError, match="amplification"):
        sf.parse(f'<!DOCTYPE sbml [<!ENTITY e0 "x">{levels}]>' + text("<notes>&e9;</notes>"))
