"""The UML front end, without the templates."""

import copy
import random
import warnings
from pathlib import Path

import pytest
from lxml import etree

from sbmlforge_codegen.analysis import analyse
from sbmlforge_codegen.model import SchemaError
from sbmlforge_codegen.sources import SCHEMAS
from sbmlforge_codegen.uml import read_uml
from sbmlforge_codegen.xsd import read_mathml, read_xsd

DATA = Path(__file__).parent / "data"
TISSUE = (DATA / "tissue.xml").read_text()


@pytest.fixture(scope="module")
def known():
    core = read_xsd(SCHEMAS / "xsd" / "sbml.xsd")
    return [core, read_uml(SCHEMAS / "uml" / "fbc.xml", [core])]


@pytest.fixture
def read(known, tmp_path):
    def read(text):
        path = tmp_path / "spec.xml"
        path.write_text(text)
        return read_uml(path, known)

    return read


def by_name(declarations):
    return {declaration.name: declaration for declaration in declarations}


def test_versions_are_merged(read):
    module = read(TISSUE)
    assert (module.name, module.default, module.required) == ("tissue", "V2", True)
    assert (
        module.versions[0].namespace == "http://www.sbml.org/sbml/level3/version1/tissue/version1"
    )
    assert module.versions[0].hosts == {"L3V1", "L3V2"}
    classes = by_name(module.classes)
    assert (classes["Region"].versions, classes["Vertex"].versions) == (None, {"V2"})
    attributes = by_name(classes["Region"].attributes)
    assert attributes["legacy"].versions == {"V1"}
    assert (attributes["weight"].kind, attributes["weight"].required) == ("double", {"V1"})
    values = {value.value: value.versions for value in module.enums[0].values}
    assert (values["solid"], values["none"]) == (None, {"V2"})


def test_references_know_their_space_and_targets(read):
    classes = by_name(read(TISSUE).classes)
    compartment = by_name(classes["Region"].attributes)["compartment"]
    assert (compartment.refers, compartment.targets) == ("SId", ("Compartment",))
    unit = by_name(classes["Vertex"].attributes)["unit"]
    assert (unit.refers, unit.targets) == ("UnitSId", ())


def test_a_base_class_stands_for_its_concrete_classes(read):
    classes = by_name(read(TISSUE).classes)
    assert classes["Shape"].abstract
    tags = classes["Union"].children[0].tags
    assert {"union": "Union", "ball": "Sphere", "levelSet": "LevelSet"}.items() <= tags.items()
    assert "shape" not in tags


def test_the_document_gets_required(read):
    plugin = by_name(read(TISSUE).classes)["TissueDocument"]
    assert (plugin.extends, by_name(plugin.attributes)["required"].initial) == ("Document", "true")


def test_one_block_can_describe_several_versions(known):
    module = read_uml(SCHEMAS / "uml" / "comp.xml", known)
    assert module.default == "V1"
    assert [version.namespace.partition("level3/")[2] for version in module.versions] == [
        "version1/comp/version1",
        "version2/comp/version2",
    ]


def test_an_unknown_type_is_text(read):
    with pytest.warns(UserWarning, match="spec.xml:.*'Colour' is unknown"):
        module = read(TISSUE.replace('type="bool"', 'type="Colour"', 1))
    assert by_name(by_name(module.classes)["Region"].attributes)["legacy"].kind == "string"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('baseClass="Solid"/>', 'baseClass="Sold"/>', "base class 'Sold' is not a known class"),
        ('element="Mesh"', 'element="Net"', "element 'Net' is not a known class"),
        ('element="Fill_t"', 'element="Paint"', "enum 'Paint' is not declared"),
        ('name="ListOfRegions"', 'name="ListOfAreas"', "reference 'ListOfAreas'"),
        ('"Objective" package="fbc"', '"Layout" package="layout"', "add the UML file of 'layout'"),
        ('name="legacy" required="false"', 'name="legacy" required="maybe"', "neither true nor"),
        ('name="legacy"', 'name="two words"', "not an XML name"),
        ('name="x" required="true" type="double"', 'name="x"', "needs the attribute 'type'"),
        ('<element name="Mesh"', '<element name="Vertex"', "declared twice"),
        ('pkg_version="1"', 'pkg_version="one"', "not a whole number"),
        ("</enumValues></enum>", "</enum>", "malformed XML"),
    ],
)
def test_a_fault_gives_its_file_line_and_cause(read, old, new, cause):
    with pytest.raises(SchemaError, match=cause) as caught:
        read(TISSUE.replace(old, new, 1))
    assert caught.value.place.file.endswith("spec.xml")
    assert caught.value.place.line == TISSUE[: TISSUE.index(old)].count("\n") + 1


def test_circular_inheritance_is_refused(read):
    with pytest.raises(SchemaError, match=r"circle: .*Shape -> Sphere"):
        read(TISSUE.replace('abstract="true" baseClass="SBase"', 'baseClass="Sphere"'))


def mutated(text, rng):
    """The file with a few of its elements or attributes dropped, doubled, moved or swapped."""
    root = etree.fromstring(text.encode())
    for _ in range(rng.randint(1, 3)):
        elements = list(root.iter(etree.Element))
        element, other = rng.choice(elements), rng.choice(elements)
        name = rng.choice([*element.keys(), "name", "baseClass", "xmlName", "elementName"])
        values = [e.get(name, "") for e in elements] + other.values() + ["", "-1", "a b", "None"]
        match rng.randrange(3 if element is root else 0, 6):
            case 0:
                element.getparent().remove(element)
            case 1:
                element.addnext(copy.deepcopy(element))
            case 2:
                other.append(copy.deepcopy(element))
            case 3:
                element.attrib.pop(name, None)
            case _:
                element.set(name, rng.choice([v for v in values if v] + [""]))
    return etree.tostring(root, encoding="unicode")


def test_damaged_files_give_only_schema_errors(read, known):
    rng = random.Random(3)
    operators = read_mathml(SCHEMAS / "xsd" / "mathml.xsd")
    refused = 0
    for turn in range(150):
        text = mutated(TISSUE if turn % 3 else (DATA / "recipe.xml").read_text(), rng)
        try:
            with warnings.catch_warnings(action="ignore"):
                module = read(text)
            if turn % 10 == 0:
                analyse([*copy.deepcopy(known), module], operators)
        except SchemaError:
            refused += 1
    assert 10 < refused < 140
