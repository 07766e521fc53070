"""What the schemas say of each class, as the generated tables record it.

Validation, renaming and conversion read these tables, so a new package needs no code in them.
"""

from __future__ import annotations

import builtins
import functools
import importlib
from collections.abc import Callable, Mapping
from enum import StrEnum
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

Versions = frozenset[str]
"""Names of versions of one module: `L2V4` for SBML core, `V2` for a package."""

Rules = Mapping[str, Mapping[str, str]]
"""Rule numbers: the kind of fault, then the version, then the number."""

NOTHING: Mapping[Any, Any] = MappingProxyType({})
PACKAGE = __name__.rsplit(".", 2)[0]


class Attribute(NamedTuple):
    """An XML attribute, and the field that holds it."""

    field: str
    name: str
    module: str
    """The module that declares it, and whose versions are meant here."""
    type: str
    """The schema's name for its type: `SId`, `SIdRef`, `double`, `UnitKind`."""
    kind: Literal["string", "boolean", "integer", "double", "enum"]
    versions: Versions
    required: Versions = frozenset()
    defaults: Mapping[str, Any] = NOTHING
    """By version: what leaving the attribute out means."""
    initial: Any = None
    """The constructor's default, and the field's value in versions that lack the attribute."""
    many: bool = False
    """The value is a list, separated by white space."""
    qualified: bool = False
    """Written with its module's prefix."""
    unqualified: Versions = frozenset()
    """The versions in which it is not, after all."""
    aliases: tuple[str, ...] = ()
    names: Mapping[str, str] = NOTHING
    """The versions that spell it differently, with their spelling."""
    enum: builtins.type[StrEnum] | None = None
    value_versions: Mapping[str, Versions] = NOTHING
    """The enum's values that only some versions have."""
    pattern: str | None = None
    minimum: float | None = None
    maximum: float | None = None
    defines: str | None = None
    """The id space in which the value names this object: `SId`, `UnitSId`, `PortSId`, `ID`."""
    refers: str | None = None
    """The id space in which the value names another object."""
    targets: tuple[str, ...] = ()
    """The names of the classes that it may refer to; empty for any."""
    rules: Rules = NOTHING
    options: Mapping[str, str] = NOTHING
    """The schema's other annotations, passed on as written."""


class Child(NamedTuple):
    """A child element or a run of them, and the field that holds it."""

    field: str
    """Empty for the items of a list."""
    module: str
    kind: Literal["object", "list", "many", "math", "xml", "text"]
    """`list` is one `listOf` element; `many` is a run of elements with no container."""
    tags: Mapping[str, str]
    """Each element name allowed here, with its class as `module.Class`, or "" if it has none.
    A name from another module than the child's is `module:name`."""
    versions: Versions
    required: Versions = frozenset()
    """Where at least one must be there. For the items of a list: where it may not be empty."""
    aliases: Mapping[str, str] = NOTHING
    """Other spellings that are read, each with the tag that it stands for."""
    rules: Rules = NOTHING
    options: Mapping[str, str] = NOTHING


class ClassInfo(NamedTuple):
    """One class, with all that it inherits."""

    cls: type[Any]
    module: str
    tag: str
    """Its usual element name; empty for a plugin."""
    versions: Versions
    attributes: tuple[Attribute, ...]
    children: tuple[Child, ...]
    references: tuple[Attribute, ...]
    """The attributes that name another object."""
    plugins: Mapping[str, str]
    """The field of each package that extends the class, with its class as `module.Class`."""
    read: Callable[..., Any]
    write: Callable[..., str]
    text: Attribute | None = None
    """The field that holds the element's text, if it has one."""
    abstract: bool = False
    rules: Rules = NOTHING
    options: Mapping[str, str] = NOTHING


class Version(NamedTuple):
    """One version of a format or package."""

    name: str
    namespace: str
    selectors: Mapping[str, int] = NOTHING
    """The root's attributes that tell it from the others, such as level and version."""
    hosts: Versions = frozenset()
    """For a package: the versions of the host format that it extends."""
    other_namespaces: tuple[str, ...] = ()


class Module(NamedTuple):
    """A format, such as SBML core, or a package that extends one."""

    name: str
    title: str
    prefix: str
    versions: Mapping[str, Version]
    default: str
    """The version of a document built from scratch."""
    roots: Mapping[str, str] = NOTHING
    """The element names that start a document, each with its class as `module.Class`."""
    host: str | None = None
    """For a package: the module that it extends."""
    required: bool = False
    """For a package: whether it can change the mathematics."""
    ordered: Versions = frozenset()
    """The versions in which child elements must come in the schema's order."""
    xpath: bool = False
    """Attribute values may use namespace prefixes, so inner declarations of them are kept."""
    ci_attributes: tuple[Attribute, ...] = ()
    """For a package: its attributes on MathML's `ci`."""
    rules: Rules = NOTHING


class Operator(NamedTuple):
    """A MathML operator or constant, or a `csymbol`."""

    name: str
    kind: Literal["function", "constant"]
    least: int = 0
    most: int | None = None
    """The bounds on the number of operands; None for no bound."""
    url: str | None = None
    """The `definitionURL` of a `csymbol`."""
    versions: Mapping[str, Versions] = NOTHING
    """By module: the versions that have it."""
    options: Mapping[str, str] = NOTHING


@functools.cache
def modules() -> Mapping[str, Module]:
    """Every format and package of these bindings, by name."""
    found: Mapping[str, Module] = importlib.import_module(f"{PACKAGE}._catalog").MODULES
    return found


@functools.cache
def operators() -> Mapping[str, Operator]:
    """Every operator, constant and `csymbol` that the schemas list, by name."""
    found: Mapping[str, Operator] = importlib.import_module(f"{PACKAGE}._catalog").OPERATORS
    return found


def tables(module: str) -> Mapping[str, ClassInfo]:
    """The table of each class of a module, by the class's name."""
    found: Mapping[str, ClassInfo] = importlib.import_module(f"{PACKAGE}.{module}._tables").CLASSES
    return found


_by_name: dict[str, ClassInfo] = {}


def named(name: str) -> ClassInfo:
    """The table of the class called `module.Class`."""
    try:
        return _by_name[name]
    except KeyError:
        module, _, cls = name.partition(".")
        return _by_name.setdefault(name, tables(module)[cls])


def info(obj: Any) -> ClassInfo:
    """The table of a generated class, or of an object of one."""
    return named(obj._class_name)
