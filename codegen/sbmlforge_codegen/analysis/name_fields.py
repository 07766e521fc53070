"""Gives every attribute and child the name of its field."""

from __future__ import annotations

from ..model import Attribute, Child, Class, SchemaError
from ..names import plural, snake, unused
from .catalog import Catalog, declared_values

# What the base classes define, and what annotations and constructors must still reach.
_RESERVED = frozenset("as_enum bool extras float int items line self str this tuple".split())
_OF_LISTS = frozenset(
    "append clear count extend get ids index insert pop remove reverse sort".split()
)
_OF_ROOTS = frozenset(
    "disable enable encoding namespace namespaces package_version packages source "
    "version_name".split()
)


def name_fields(catalog: Catalog) -> None:
    for module, cls in sorted(catalog.each(), key=lambda pair: len(catalog.lineage(pair[1]))):
        taken = set(_RESERVED) | set(catalog.plugins(cls))
        taken |= _OF_LISTS if catalog.items(cls) else set()
        taken |= _OF_ROOTS if cls.is_root else set()
        inherited = [m for owner in catalog.lineage(cls)[:-1] for m in _members(owner)]
        replaceable = {_key(member): member.field_name for member in inherited}
        taken |= set(replaceable.values())
        declared: set[tuple[str, str]] = set()
        for member in _members(cls):
            key = _key(member)
            if key in declared and isinstance(member, Attribute):
                raise SchemaError(member.place, f"{cls.name} declares {member.name!r} twice")
            declared.add(key)
            member.field_name = replaceable.pop(key, "") or unused(_wanted(member), taken)
            taken.add(member.field_name)
        for attribute in module.ci_attributes:
            attribute.field_name = _wanted(attribute)


def _members(cls: Class) -> list[Attribute | Child]:
    return [*declared_values(cls), *cls.children]


def _key(member: Attribute | Child) -> tuple[str, str]:
    """Equal for a member and the inherited one that it replaces."""
    if isinstance(member, Attribute):
        return "attribute", member.name
    return member.kind, next(iter(member.tags))


def _wanted(member: Attribute | Child) -> str:
    if name := member.field_name:
        if not (name.isidentifier() and name.isascii()) or name.startswith("_"):
            raise SchemaError(member.place, f"{name!r} cannot be the name of a field")
        return name
    if isinstance(member, Attribute):
        return snake(member.name)
    tag = next(iter(member.tags))
    if member.kind == "many":
        return plural(snake(tag))
    return snake(tag.removeprefix("listOf") if member.kind == "list" else tag)
