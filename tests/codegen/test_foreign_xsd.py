"""XSD files without our annotations."""

import subprocess
import sys
import zipfile

import pytest

from sbmlforge_codegen import SchemaError, generate
from tests.codegen.generated import imported
from tests.corpora import CORPORA
from tests.xml_content import difference

official = pytest.mark.skipif(
    not CORPORA.exists(), reason="the official schemas are in the corpora"
)

LAB = """<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:l="urn:lab"
    targetNamespace="urn:lab" elementFormDefault="qualified">
  <include schemaLocation="vessels.xsd"/>
  <element name="lab"><complexType>
    <annotation><documentation>Quotes \"\"\" and \\N stay text: ü</documentation></annotation>
    <sequence>
      <element name="title" type="string" minOccurs="0"/>
      <element ref="l:vessel" maxOccurs="unbounded"/>
      <group ref="l:readings"/>
    </sequence>
    <attribute name="class" type="string"/>
    <attribute name="line" type="int"/>
    <attribute name="source" form="qualified" type="anyURI"/>
    <attribute name="wells"><simpleType><list itemType="int"/></simpleType></attribute>
    <attribute name="mode" default="very fast"><simpleType><restriction base="string">
      <enumeration value="very fast"/><enumeration value="2d"/>
    </restriction></simpleType></attribute>
  </complexType></element>
  <group name="readings"><sequence>
    <element name="reading" minOccurs="0" maxOccurs="unbounded"><complexType><simpleContent>
      <extension base="double"><attribute name="unit" type="string"/></extension>
    </simpleContent></complexType></element>
  </sequence></group>
</schema>"""

VESSELS = """<x:schema xmlns:x="http://www.w3.org/2001/XMLSchema">
  <x:complexType name="Element"><x:attribute name="id" type="x:ID" use="required"/></x:complexType>
  <x:element name="vessel" type="Element" abstract="true"/>
  <x:element name="flask" substitutionGroup="vessel"/>
  <x:element name="beaker" substitutionGroup="vessel"/>
  <x:element name="plate" substitutionGroup="vessel"><x:complexType><x:complexContent>
    <x:extension base="Element"><x:attribute name="rows" type="x:int"/></x:extension>
  </x:complexContent></x:complexType></x:element>
</x:schema>"""

DOCUMENT = """<lab xmlns="urn:lab" xmlns:l="urn:lab" class="a" line="7" l:source="u" wells="1 2"
  mode="2d"><title>A &amp; B</title><beaker id="b"/><plate id="p" rows="8"/><flask id="f"/>
  <reading unit="mM">0.25</reading></lab>"""


def type_errors(folder, name):
    command = [sys.executable, "-m", "mypy", "--strict", "--config-file=", "-p", name]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    return done.stdout if done.returncode else ""


def test_the_features_of_xsd(tmp_path):
    (tmp_path / "lab.xsd").write_text(LAB, encoding="utf-8")
    (tmp_path / "vessels.xsd").write_text(VESSELS)
    generate(add=[tmp_path / "lab.xsd"], package="labs", out=tmp_path)
    with imported(tmp_path, "labs") as labs:
        lab = labs.parse(DOCUMENT)
        assert (lab.class_, lab.line_, lab.source_, lab.wells) == ("a", 7, "u", (1, 2))
        assert (lab.title, lab.mode) == ("A & B", labs.lab.LabMode.N2_D)
        assert lab.vessels["p"].rows == 8
        assert (lab.readings[0].text, lab.readings[0].unit) == (0.25, "mM")
        assert type(lab).__doc__ == 'Quotes """ and \\N stay text: ü'
        assert difference(DOCUMENT, labs.to_xml(lab)) is None
    assert type_errors(tmp_path, "labs") == ""


def is_all_typed(package, document):
    """Nothing but comments had to be kept aside."""
    extras = [obj.extras for obj in package.walk(document) if obj.extras]
    elements = [xml for extra in extras for xml in extra.elements]
    return not any(e.attributes for e in extras) and all(str(x)[1] == "!" for x in elements)


@official
@pytest.mark.conformance
def test_the_official_sbml_and_sedml_schemas(tmp_path):
    folder = CORPORA / "official-schemas"
    add = [
        folder / "sbml-level-2/version-4/schema/sbml.xsd",
        folder / "sed-ml/version3/sed-ml-L1-V3.xsd",
    ]
    generate(add=add, package="official", out=tmp_path)
    models = [path.read_bytes() for path in sorted(CORPORA.glob("semantic/*/*-l2v4.xml"))[::10]]
    experiments = []
    for path in sorted(CORPORA.glob("sedml/*/*.omex")):
        with zipfile.ZipFile(path) as archive:
            members = [archive.read(name) for name in archive.namelist() if name.endswith("ml")]
        experiments += [xml for xml in members if b"sed-ml/level1/version3" in xml[:600]]
    with imported(tmp_path, "official") as package:
        for files, root in ((models, package.sbml.Sbml), (experiments, package.sedml.SedML)):
            documents = [package.parse(xml) for xml in files]
            assert {type(document) for document in documents} == {root}
            assert sum(is_all_typed(package, document) for document in documents) > len(files) / 2
            for xml, document in zip(files, documents, strict=True):
                assert difference(xml, package.to_xml(document)) is None
        assert package.parse(models[0]).model.reactions[0].kinetic_law.math.operator == "times"
    assert type_errors(tmp_path, "official") == ""


PROSE = """<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="report"><complexType>
  <sequence><element name="para"><complexType mixed="true">
    <sequence><element name="em" type="string" maxOccurs="unbounded"/></sequence>
  </complexType></element></sequence>
</complexType></element></schema>"""


def test_mixed_content_keeps_its_order(tmp_path):
    (tmp_path / "report.xsd").write_text(PROSE)
    generate(add=[str(tmp_path / "report.xsd")], package="prose", out=str(tmp_path))
    para = "<para>one <em>two</em> three</para>"
    with imported(tmp_path, "prose") as package:
        assert para in package.to_xml(package.parse(f"<report>{para}</report>"))


def test_an_ill_typed_occurrence_is_a_schema_error(tmp_path):
    (tmp_path / "report.xsd").write_text(PROSE.replace("unbounded", "many"))
    with pytest.raises(SchemaError, match=r"report.xsd:3: .*maxOccurs"):
        generate(add=[tmp_path / "report.xsd"], package="prose", out=tmp_path)
