"""Finds the schemas, and reads each with its front end."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from .analysis import Catalog, analyse
from .model import Module, Place, SchemaError
from .uml import read_uml
from .xsd import read_mathml, read_xsd
from .xsd.schema import XS, parse_file

_HERE = Path(__file__).resolve().parent
_INSTALLED = (_HERE / "schemas").is_dir()

SCHEMAS = _HERE / "schemas" if _INSTALLED else _HERE.parent.parent / "schemas"
"""The schemas that come with sbmlforge."""

BINDINGS_HOME = _HERE.parent if _INSTALLED else _HERE.parent.parent / "generated"
"""The folder that holds sbmlforge's own bindings."""


def load(schemas: Path, added: Sequence[Path]) -> Catalog:
    """The modules of a schema folder and of `added`, which replace any of the same name."""
    mathml = schemas / "xsd" / "mathml.xsd"
    operators = read_mathml(mathml)
    xsds = [path for path in added if parse_file(path).tag == f"{{{XS}}}schema"]
    own = [read_xsd(path) for path in sorted(schemas.glob("xsd/*.xsd")) if path != mathml]
    new = [read_xsd(path) for path in xsds]
    for module in new:
        for replaced in (other for other in own if other.name == module.name):
            if not module.operators:  # it uses the same csymbols, but has no way to say so
                module.operators = [o for o in replaced.operators if o.url]
                for operator in module.operators:
                    operator.versions = None
    modules = _joined(own, new)
    # The packages extend Level 3, so they go when a schema of another level replaces the core.
    if any(m.name == "sbml" and any(v.startswith("L3") for v in m.all_versions) for m in modules):
        for path in sorted(schemas.glob("uml/*.xml")):
            modules = _joined([], [*modules, read_uml(path, modules)])
    packages: list[Module] = []
    for path in (path for path in added if path not in xsds):
        packages.append(read_uml(path, [*modules, *packages]))
    return analyse(_joined(modules, packages, first=False), operators)


def _joined(old: list[Module], new: list[Module], *, first: bool = True) -> list[Module]:
    """A reader tries formats in order, so an added one goes first."""
    places: dict[str, Place] = {}
    for module in new:
        if places.setdefault(module.name, module.place) is not module.place:
            cause = f"{places[module.name].file} describes the module {module.name!r} too"
            raise SchemaError(module.place, cause)
    kept = [module for module in old if module.name not in places]
    return [*new, *kept] if first else [*kept, *new]
