"""The package as a user installs it: from a wheel or a git URL, and used from another folder."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tests.corpora import ROOT

SOURCES = ("codegen", "generated", "runtime", "schemas", "pyproject.toml", "README.md")

TYPED = """
import sbmlforge as sf
from sbmlforge.sbml import KineticLaw, Model, Reaction, Species

doc = sf.read("model.xml")
assert doc.model is not None
law = doc.model.reactions["R1"].kinetic_law
assert law is not None
reveal_type(law.math)
reveal_type(doc.model.comp.submodels["a"].model_ref)
reveal_type(sf.simulate(doc, end=1).columns[0])
Model(species=[Species(id="S")], reactions=[Reaction(kinetic_law=KineticLaw(math="k * S"))])
doc.model.reactions["R1"].kinetic_lwa
Species(initial_amuont=1)
"""


def call(*command, cwd=None, check=True):
    environment = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "MYPYPATH")}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0 or not check, done.stdout + done.stderr
    return done.stdout


def source_tree(folder):
    folder.mkdir()
    for name in SOURCES:
        if (ROOT / name).is_dir():
            shutil.copytree(
                ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__")
            )
        else:
            shutil.copy(ROOT / name, folder)
    return folder


def install(requirement, folder):
    """A new environment with sbmlforge alone, which borrows the dependencies from this one.

    A folder on the path has its .pth files left unread, so the checkout stays out of reach.
    """
    venv.create(folder, symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", {"base": folder, "platbase": folder})
    Path(paths["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python = Path(paths["scripts"], "python")
    options = (
        "--no-deps",
        "--no-index",
        "--no-build-isolation",
        "--ignore-installed",
        "--no-compile",
    )
    call(python, "-m", "pip", "install", *options, requirement)
    home = call(python, "-c", "import sbmlforge; print(sbmlforge.__file__)", cwd=folder)
    assert home.startswith(str(folder))
    return python


def use_every_command(python, folder):
    shutil.copytree(ROOT / "examples", folder / "examples")
    command = python.with_name("sbmlforge")
    call(command, "generate", "--check", cwd=folder)
    call(command, "generate", "--package", "mine", "--out", ".", cwd=folder)
    code = "import mine; print(mine.read('examples/oscillator.xml').model.id)"
    assert call(python, "-c", code, cwd=folder).strip()
    call(command, "validate", "examples/oscillator.xml", cwd=folder)
    table = call(command, "simulate", "examples/oscillator.xml", "--end", "1", cwd=folder)
    assert table.startswith("time,")
    call(command, "run", "examples/study", "-o", "results", cwd=folder)
    assert (folder / "results/index.html").exists()


def test_a_wheel_works_and_is_typed(tmp_path):
    source = source_tree(tmp_path / "source")
    call(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path / "dist", source)
    python = install(*(tmp_path / "dist").glob("*.whl"), tmp_path / "environment")
    folder = tmp_path / "elsewhere"
    use_every_command(python, folder)

    (folder / "script.py").write_text(TYPED)
    checker = (sys.executable, "-m", "mypy", "--strict", "--python-executable", python)
    lines = call(*checker, "script.py", cwd=folder, check=False).splitlines()
    revealed = [line.split('"')[1].replace("builtins.", "") for line in lines if "Revealed" in line]
    assert revealed == ["sbmlforge_bindings.support.tree.Math | None", "str", "str"]
    assert [line.split(":")[1] for line in lines if ": error:" in line] == ["13", "14"]

    checker = (sys.executable, "-m", "pyright", "--outputjson", "--pythonpath", python)
    found = json.loads(call(*checker, "script.py", cwd=folder, check=False))["generalDiagnostics"]
    revealed = [d["message"].split('"')[-2] for d in found if d["severity"] == "information"]
    assert revealed == ["Math | None", "str", "str"]
    assert [d["range"]["start"]["line"] + 1 for d in found if d["severity"] == "error"] == [13, 14]


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_an_install_from_git_works(tmp_path):
    source = source_tree(tmp_path / "source")
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.org")
    for arguments in (("init",), ("add", "."), (*identity, "commit", "-m", "All")):
        call("git", *arguments, cwd=source)
    python = install(f"git+{source.as_uri()}", tmp_path / "environment")
    use_every_command(python, tmp_path / "elsewhere")
