"""The class model: what both front ends produce, and what the templates render.

A front end states each fact once, on the class that declares it. The passes in `analysis` then
resolve names, inheritance and plugins. Version sets hold names from the declaring module's
`versions`; None stands for all of them.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

Versions = frozenset[str]
Rules = dict[str, dict[str, str]]
"""Rule numbers: the kind of fault, then the version, then the number."""

ValueKind = Literal["string", "boolean", "integer", "double", "enum"]


@dataclass(frozen=True)
class Place:
    """Where a schema says something."""

    file: str
    line: int | None = None

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


class SchemaError(Exception):
    """A schema that cannot be turned into bindings."""

    def __init__(self, place: Place, cause: str) -> None:
        super().__init__(f"{place}: {cause}")
        self.place = place
        self.cause = cause


@dataclass(kw_only=True)
class Declaration:
    place: Place
    doc: str = ""
    versions: Versions | None = None
    rules: Rules = field(default_factory=dict)
    options: dict[str, str] = field(default_factory=dict)
    """Annotations that the generator passes on to the tables as written."""


@dataclass(kw_only=True)
class Attribute(Declaration):
    name: str
    field_name: str = ""
    """Empty for the snake_case of `name`."""
    type: str
    """The schema's name for the type. For an enum, the name of an `Enum`."""
    kind: ValueKind
    many: bool = False
    required: Versions = frozenset()
    defaults: dict[str, str] = field(default_factory=dict)
    """By version, as XML text."""
    initial: str | None = None
    """The constructor's default, as XML text."""
    qualified: bool = False
    """Written with the module's prefix. A package's attributes are read with or without it."""
    aliases: tuple[str, ...] = ()
    names: dict[str, str] = field(default_factory=dict)
    """The versions that spell it differently, with their spelling."""
    pattern: str | None = None
    minimum: float | None = None
    maximum: float | None = None
    defines: str | None = None
    refers: str | None = None
    targets: tuple[str, ...] = ()
    # Filled in by the analysis:
    module: str = ""
    enum: str | None = None
    unqualified: Versions = frozenset()


@dataclass(kw_only=True)
class Child(Declaration):
    """One child element, or a choice between several.

    Class names are `Class` for the same module or its host, and `module.Class` otherwise. The
    analysis turns an `object` whose class has `items` into a `list`.
    """

    kind: Literal["object", "list", "many", "math", "xml", "text"]
    tags: dict[str, str]
    """Element name to class name; "" for `math`, `xml` and `text`."""
    field_name: str = ""
    """Empty for the snake_case of the first tag, less its `listOf`; a plural for `many`."""
    required: Versions = frozenset()
    aliases: dict[str, str] = field(default_factory=dict)
    # Filled in by the analysis:
    module: str = ""


@dataclass(kw_only=True)
class Class(Declaration):
    name: str
    base: str | None = None
    abstract: bool = False
    tag: str = ""
    """Empty for the first element name under which it appears."""
    attributes: list[Attribute] = field(default_factory=list)
    """One with the name of an inherited attribute replaces it."""
    children: list[Child] = field(default_factory=list)
    items: Child | None = None
    """Makes the class a `listOf` container. Its kind is `many`."""
    text: Attribute | None = None
    extends: str | None = None
    """Makes the class a plugin: its fields show as `host.<module name>.<field>` on objects of
    the class named here. The analysis derives a plugin from the one on its host's base."""
    # Filled in by the analysis:
    full_name: str = ""
    is_root: bool = False
    plugins: dict[str, str] = field(default_factory=dict)


@dataclass(kw_only=True)
class EnumValue(Declaration):
    value: str


@dataclass(kw_only=True)
class Enum(Declaration):
    name: str
    values: list[EnumValue]


@dataclass(kw_only=True)
class Operator(Declaration):
    name: str
    kind: Literal["function", "constant"]
    least: int = 0
    most: int | None = None
    url: str | None = None


@dataclass(kw_only=True)
class Version:
    name: str
    namespace: str
    selectors: dict[str, int] = field(default_factory=dict)
    hosts: Versions = frozenset()
    other_namespaces: tuple[str, ...] = ()


@dataclass(kw_only=True)
class Module:
    """A format or a package. It becomes one Python subpackage."""

    place: Place
    name: str
    title: str
    doc: str = ""
    prefix: str = ""
    versions: list[Version]
    default: str
    roots: dict[str, str] = field(default_factory=dict)
    """Element name to class name."""
    host: str | None = None
    required: bool = False
    ordered: Versions = frozenset()
    xpath: bool = False
    classes: list[Class] = field(default_factory=list)
    enums: list[Enum] = field(default_factory=list)
    operators: list[Operator] = field(default_factory=list)
    ci_attributes: list[Attribute] = field(default_factory=list)
    rules: Rules = field(default_factory=dict)

    @property
    def all_versions(self) -> Versions:
        return frozenset(version.name for version in self.versions)
