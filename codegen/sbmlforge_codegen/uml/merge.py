"""Merges the blocks of a file, one per version, into one declaration of each thing."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from ..model import Attribute, Child, Class, Declaration, Enum, Module, SchemaError, Versions
from .block import Content

_D = TypeVar("_D", bound=Declaration)


def merge(module: Module, blocks: Sequence[Content]) -> None:
    """Give `module` the content of all blocks."""
    module.classes = _merged((c for b in blocks for c in b.classes), lambda c: c.name, _class)
    module.enums = _merged((e for b in blocks for e in b.enums), lambda e: e.name, _enum)
    module.ci_attributes = _attributes(a for b in blocks for a in b.ci_attributes)
    for block in blocks:
        module.roots.update(block.roots)
    _keep_stated_selectors(module)
    for declaration in _declarations(module):
        if declaration.versions == module.all_versions:
            declaration.versions = None


def _merged(
    found: Iterable[_D], key: Callable[[_D], str], join: Callable[[_D, _D], None] | None = None
) -> list[_D]:
    merged: dict[str, _D] = {}
    for later in found:
        first = merged.setdefault(key(later), later)
        if first is later:
            continue
        if join:
            join(first, later)
        if first.versions is not None:
            first.versions = None if later.versions is None else first.versions | later.versions
        first.doc = first.doc or later.doc
        first.options = later.options | first.options
        for kind, numbers in later.rules.items():
            own = {v: n for v, n in numbers.items() if v in (later.versions or numbers)}
            first.rules[kind] = first.rules.get(kind, {}) | own
    return list(merged.values())


def _required(first: Attribute | Child, later: Attribute | Child) -> Versions:
    """Two blocks can describe one package version, on different cores: both must require it."""
    optional = [(member.versions or frozenset()) - member.required for member in (first, later)]
    return (first.required | later.required).difference(*optional)


def _attributes(found: Iterable[Attribute]) -> list[Attribute]:
    return _merged(found, lambda attribute: attribute.name, _attribute)


def _attribute(first: Attribute, later: Attribute) -> None:
    first.required = _required(first, later)
    first.defaults |= {v: x for v, x in later.defaults.items() if v in (later.versions or ())}
    first.many |= later.many
    both = first.targets and later.targets
    first.targets = tuple(dict.fromkeys(first.targets + later.targets)) if both else ()
    if first.type == later.type:
        return
    # One field serves all versions, so it takes a type that holds the values of each.
    kinds = {first.kind, later.kind}
    if kinds == {"integer"}:
        first.type = "int"
    elif kinds == {"integer", "double"}:
        first.type, first.kind = "double", "double"
    else:
        first.type, first.kind = "string", "string"
    first.minimum = first.maximum = first.pattern = None
    first.defines, first.refers = first.defines or later.defines, first.refers or later.refers


def _child(first: Child, later: Child) -> None:
    if first.kind != later.kind:
        tag = next(iter(later.tags))
        raise SchemaError(later.place, f"{tag!r} is a different kind of child at {first.place}")
    first.required = _required(first, later)
    first.tags = first.tags | later.tags
    first.aliases |= later.aliases


def _class(first: Class, later: Class) -> None:
    # A later version may put a new base class between the class and its old one.
    first.base = later.base
    first.abstract &= later.abstract
    first.attributes = _attributes(first.attributes + later.attributes)
    first.children = _merged(
        first.children + later.children, lambda c: c.field_name or next(iter(c.tags)), _child
    )
    items = _merged(filter(None, (first.items, later.items)), lambda _: "", _child)
    first.items = items[0] if items else None
    text = _merged(filter(None, (first.text, later.text)), lambda _: "", _attribute)
    first.text = text[0] if text else None


def _enum(first: Enum, later: Enum) -> None:
    first.values = _merged(first.values + later.values, lambda value: value.value)


def _keep_stated_selectors(module: Module) -> None:
    """A language's root tells its level and version only if it has attributes for them."""
    roots = [cls for cls in module.classes if cls.name in module.roots.values()]
    stated = {a.name for cls in roots for a in cls.attributes if a.kind == "integer"}
    for version in module.versions:
        version.selectors = {name: n for name, n in version.selectors.items() if name in stated}


def _declarations(module: Module) -> Iterator[Declaration]:
    yield from module.ci_attributes
    for enum in module.enums:
        enum.values = _merged(enum.values, lambda value: value.value)
        yield from (enum, *enum.values)
    for cls in module.classes:
        cls.attributes = _attributes(cls.attributes)
        yield from (cls, *cls.attributes, *cls.children)
        yield from filter(None, (cls.items, cls.text))
