"""Bindings generated from UML files that the generator was not written for."""

import subprocess
import sys
from pathlib import Path

import pytest

from sbmlforge_codegen import generate
from tests.codegen.generated import imported
from tests.corpora import CORPORA, needs
from tests.xml_content import difference

DATA = Path(__file__).parent / "data"
FOREIGN = CORPORA / "foreign-packages"
SAMPLES = ["qual", "distrib"] if FOREIGN.exists() else []


@pytest.fixture(scope="module")
def bindings(tmp_path_factory):
    out = tmp_path_factory.mktemp("uml")
    specs = [DATA / "tissue.xml", DATA / "recipe.xml", *(FOREIGN / n / "spec.xml" for n in SAMPLES)]
    generate(add=specs, package="foreign_uml", out=out)
    with imported(out, "foreign_uml") as package:
        yield package


@pytest.fixture(scope="module")
def document(bindings):
    return bindings.read(DATA / "tissue_model.xml")


def written_back(bindings, path, tmp_path):
    document = bindings.read(path)
    bindings.write(document, tmp_path / "copy.xml")
    assert not difference(path.read_bytes(), (tmp_path / "copy.xml").read_bytes()), path.name
    return document


def unplaced(bindings, document):
    extras = [obj.extras for obj in bindings.walk(document) if obj.extras]
    elements = [x for e in extras for x in e.elements if isinstance(x.view().tag, str)]
    return [*elements, *(name for e in extras for name in e.attributes)]


def test_every_construct_is_typed_and_written_back(bindings, tmp_path):
    assert unplaced(bindings, written_back(bindings, DATA / "tissue_model.xml", tmp_path)) == []


def test_attributes(document):
    region = document.model.tissue.regions["core"]
    assert (region.weight, region.fill, region.edge_colour) == (0.5, "3-d", "red")
    assert (region.class_, region.line_) == ("c", 2)


def test_children(document):
    regions = document.model.tissue.regions
    region = regions[0]
    assert (regions.active, regions.origin.x) == ("core", 0)
    assert (region.low_corner.x, region.high_corner.x) == (-1, 1)
    assert [[v.x for v in side] for side in (region.inlets, region.outlets)] == [[3], [4, 5]]
    ball, level_set = region.outline.shapes
    assert (ball.radius, str(level_set.math)) == (2, "S")
    assert region.parameters["k"].constant is True
    assert "svg" in str(region.drawing)


def test_arrays_and_vectors(document):
    region = document.model.tissue.regions[0]
    assert (list(region.mesh.samples), list(region.mesh.spacing)) == ([1, 0, 1], [0.5, 0.25])
    assert [depth.text for depth in region.depths] == [1.5, 2.5]


def test_plugins(document):
    model = document.model
    assert document.tissue.dimensions == 3
    assert model.species.tissue.sorted is True
    assert (model.species[0].tissue.is_mobile, model.species[0].tissue.marker.about) == (True, "m1")
    assert model.fbc.objectives[0].tissue.region == "core"


def test_a_field_of_another_version_is_not_written(bindings, tmp_path):
    document = bindings.read(DATA / "tissue_model.xml")
    document.model.tissue.regions[0].legacy = True
    with pytest.raises(Exception, match="legacy"):
        bindings.write(document, tmp_path / "copy.xml")


def test_a_language_that_stands_alone(bindings, tmp_path):
    path = tmp_path / "book.xml"
    path.write_text(
        '<recipes xmlns="urn:example:recipe:2" level="1" version="2"><annotation><a/></annotation>'
        '<listOfMedia><medium id="M9" metaid="m" pH="7.4"/></listOfMedia></recipes>'
    )
    book = written_back(bindings, path, tmp_path)
    assert (book.version_name, book.media["M9"].p_h) == ("L1V2", 7.4)
    assert unplaced(bindings, book) == []


class TestSamples:
    pytestmark = needs(FOREIGN)

    @pytest.mark.parametrize("name", ["qual", "distrib"])
    def test_models_are_typed_and_written_back(self, bindings, name, tmp_path):
        for path in sorted((FOREIGN / name / "models").glob("*.xml")):
            document = written_back(bindings, path, tmp_path)
            assert name in document.packages
            assert [x for x in unplaced(bindings, document) if f"/{name}/" in str(x)] == []


def test_the_bindings_pass_mypy(bindings, tmp_path):
    folder = Path(bindings.__file__).parent
    command = [sys.executable, "-m", "mypy", "--strict", "--config-file=", "-p", folder.name]
    result = subprocess.run(command, cwd=folder.parent, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout
