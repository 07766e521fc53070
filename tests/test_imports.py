"""Imports run one way, and light commands stay light."""

import ast
import subprocess
import sys
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import sbmlforge as sf
from tests.corpora import ROOT

STANDARD = set(sys.stdlib_module_names)
PEERS = {"libsbml", "libsedml", "roadrunner", "COPASI", "basico", "cobra", "tellurium", "bionetgen"}


def sources(folder):
    paths = sorted((ROOT / folder).rglob("*.py"))
    assert paths
    return [(path, ast.parse(path.read_text(encoding="utf-8"))) for path in paths]


def imports(folder):
    """Each file with the absolute name of each thing that it imports, at any depth."""
    for path, tree in sources(folder):
        package = path.relative_to(ROOT).parts[1:-1]
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                yield from ((path, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                base = package[: len(package) + 1 - node.level] if node.level else ()
                module = ".".join(filter(None, (*base, node.module)))
                yield from ((path, f"{module}.{alias.name}") for alias in node.names)


def outside(folder, allowed):
    return {
        f"{path.name}: {name}"
        for path, name in imports(folder)
        if not any(f"{name}.".startswith(f"{prefix}.") for prefix in {*allowed, *STANDARD})
    }


def test_the_bindings_import_only_lxml():
    assert outside("generated", {"lxml", "sbmlforge_bindings"}) == set()


def test_the_generator_imports_neither_bindings_nor_runtime():
    assert outside("codegen", {"lxml", "jinja2", "xsdata", "sbmlforge_codegen"}) == set()


def test_simulation_knows_no_xml():
    own = ("simulation", "math", "errors", "parallel", "drawing", "_extras", "_csv")
    support = ("tree", "errors", "atomic")
    allowed = {
        *("numpy", "scipy", "llvmlite", "matplotlib", "pandas"),
        *(f"sbmlforge.{name}" for name in own),
        *(f"sbmlforge_bindings.support.{name}" for name in support),
    }
    assert outside("runtime/sbmlforge/simulation", allowed) == set()


def test_no_peer_is_a_dependency():
    assert [item for item in imports("runtime") if item[1].partition(".")[0] in PEERS] == []


def test_only_the_command_line_prints():
    inner = [pair for pair in imports("runtime") if "cli" not in pair[0].relative_to(ROOT).parts]
    terminal = ("rich.", "typer.", "sbmlforge.cli.")
    assert {path.name for path, name in inner if f"{name}.".startswith(terminal)} == {"__main__.py"}
    printing = [
        path
        for folder in ("runtime", "codegen", "generated")
        for path, tree in sources(folder)
        if "cli" not in path.relative_to(ROOT).parts
        if any(isinstance(node, ast.Name) and node.id == "print" for node in ast.walk(tree))
    ]
    assert printing == []


@pytest.mark.parametrize(
    "code", ["import sbmlforge", "from sbmlforge.cli import main; main(['--help'])"]
)
def test_starting_loads_no_numerical_library(code):
    report = "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr))"
    done = subprocess.run(
        [sys.executable, "-c", f"{report}; {code}"], capture_output=True, text=True
    )
    loaded = set(done.stderr.split())
    assert done.returncode == 0
    assert "sbmlforge" in loaded
    assert not loaded & {"numpy", "scipy", "llvmlite", "matplotlib", "pandas", "h5py", "lxml"}


@pytest.mark.parametrize("name", sf.__all__)
def test_each_public_name_loads_and_is_documented(name):
    assert getattr(sf, name).__doc__


def required_distributions(name):
    """A distribution and all that it needs, without extras."""
    found, pending = set(), [name]
    while pending:
        name = canonicalize_name(pending.pop())
        if name not in found:
            found.add(name)
            needs = map(Requirement, metadata.requires(name) or ())
            pending += [n.name for n in needs if not n.marker or n.marker.evaluate({"extra": ""})]
    return found


@pytest.mark.parametrize(
    "command",
    [
        "generate --check",
        "simulate examples/dosing.xml --end 1",
        "fba examples/pathway.xml",
        "validate examples/study",
    ],
)
def test_the_declared_dependencies_suffice(command):
    declared = required_distributions("sbmlforge")
    hidden = [
        module
        for module, owners in metadata.packages_distributions().items()
        if module not in STANDARD and declared.isdisjoint(map(canonicalize_name, owners))
    ]
    assert "matplotlib" in hidden
    hide = f"import sys; sys.modules.update(dict.fromkeys({hidden}))"
    code = f"{hide}; from sbmlforge.cli import main; main()"
    arguments = [sys.executable, "-c", code, *command.split()]
    done = subprocess.run(arguments, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
