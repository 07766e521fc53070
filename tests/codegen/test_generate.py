"""The `generate` command, on copies of our own schemas."""

import os
import shutil
import subprocess
import sys
import typing

import pytest

from tests.bindings.samples import text
from tests.codegen.generated import imported
from tests.corpora import ROOT

ANCHOR = '<xs:attribute name="initialAmount"'


@pytest.fixture
def schemas(tmp_path):
    """SBML core alone, which generates quickly."""
    (tmp_path / "schemas/xsd").mkdir(parents=True)
    for name in ("sbml.xsd", "mathml.xsd"):
        shutil.copy(ROOT / "schemas/xsd" / name, tmp_path / "schemas/xsd")
    return tmp_path / "schemas"


@pytest.fixture
def generate(cli, schemas, tmp_path):
    return lambda *more: cli(
        "generate", "--schemas", schemas, "--package", "mine", "--out", tmp_path / "out", *more
    )


def insert(schemas, addition):
    """Put a line among the attributes of Species, and return its number."""
    path = schemas / "xsd/sbml.xsd"
    before, _, after = path.read_text().partition(ANCHOR)
    path.write_text(f"{before}{addition}\n{ANCHOR}{after}")
    return before.count("\n") + 1


def snapshot(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.py")}


def test_a_new_attribute_is_typed_read_and_written(generate, schemas, tmp_path):
    insert(schemas, '<xs:attribute name="molarMass" type="xs:double" sf:versions="L3V2"/>')
    assert generate().status == 0
    with imported(tmp_path / "out", "mine") as mine:
        assert typing.get_type_hints(mine.sbml.Species)["molar_mass"] == float | None
        document = mine.parse(text('<listOfSpecies><species molarMass="18.5"/></listOfSpecies>'))
        assert document.model.species[0].molar_mass == 18.5
        document.model.species.append(mine.sbml.Species(id="O2", molar_mass=32.0))
        assert mine.to_xml(document).count("molarMass=") == 2


def test_check_fails_on_drift_and_writes_nothing(generate, tmp_path):
    assert generate().status == generate("--check").status == 0
    package = tmp_path / "out/mine"
    (package / "sbml/_readers.py").write_text("# edited")
    (package / "sbml/_writers.py").unlink()
    (package / "sbml/extra.py").touch()
    before = snapshot(package)
    outcome = generate("--check")
    assert outcome.status == 1
    for line in ("changed: sbml/_readers.py", "missing: sbml/_writers.py", "stale: sbml/extra.py"):
        assert line in outcome.err
    assert snapshot(package) == before
    assert generate().status == generate("--check").status == 0


def test_output_is_the_same_in_any_process_and_needs_no_bindings(tmp_path):
    (tmp_path / "broken/sbmlforge_bindings").mkdir(parents=True)
    (tmp_path / "broken/sbmlforge_bindings/__init__.py").write_text("raise SystemExit(9)")
    environment = {**os.environ, "PYTHONHASHSEED": "7", "PYTHONPATH": str(tmp_path / "broken")}
    command = [sys.executable, "-m", "sbmlforge", "generate", "--out", tmp_path]
    subprocess.run(command, env=environment, check=True, capture_output=True)
    own = snapshot(ROOT / "generated/sbmlforge_bindings")
    assert snapshot(tmp_path / "sbmlforge_bindings") == own


@pytest.mark.parametrize(
    ("addition", "cause"),
    [
        ('<xs:attribute name="a" type="Missing"/>', "there is no type 'Missing'"),
        ('<xs:attribute name="a" type="xs:doubel"/>', "XSD has no type 'doubel'"),
        ('<xs:attribute name="a" tpye="xs:double"/>', "xs:attribute has no 'tpye'"),
        ('<xs:attribute name="a" use="sometimes"/>', "not valid XSD"),
        ('<xs:attribute name="a" type="Model"/>', "'Model' is not a simple type"),
        ('<xs:attribute name="a" sf:versions="L9"/>', "there is no version 'L9'"),
        ('<xs:attribute name="a" type="xs:int" default="x"/>', "is not of type int"),
        ('<xs:attribute name="compartment"/>', "Species declares 'compartment' twice"),
        ('<xs:attribute name="a b"/>', "'a b' is no XML name"),
        ('<xs:attribute type="xs:int"/>', "an attribute needs a name"),
        ('<xs:attribut name="a"/>', "not valid XSD"),
        ("<xs:attribute name=a/>", "not well-formed XML"),
    ],
)
def test_a_broken_schema_gives_file_line_and_cause(generate, schemas, tmp_path, addition, cause):
    (tmp_path / "out/mine").mkdir(parents=True)
    old = tmp_path / "out/mine/__init__.py"
    shutil.copy(ROOT / "generated/sbmlforge_bindings/__init__.py", old)
    before = snapshot(tmp_path / "out")
    line = insert(schemas, addition)
    outcome = generate()
    assert outcome.status == 1
    assert f"{schemas / 'xsd/sbml.xsd'}:{line}: " in outcome.err
    assert cause in outcome.err
    assert snapshot(tmp_path / "out") == before


def test_a_folder_of_other_files_is_left_alone(generate, tmp_path):
    (tmp_path / "out/mine").mkdir(parents=True)
    (tmp_path / "out/mine/thesis.tex").write_text("years of work")
    assert "not generated" in generate().err
    assert os.listdir(tmp_path / "out/mine") == ["thesis.tex"]


def test_a_bad_package_name_is_a_wrong_call(cli):
    assert cli("generate", "--package", "../up").status == 2
