"""What the reader and writer templates show: one expression for each attribute."""

from __future__ import annotations

from dataclasses import dataclass

from ..model import Attribute, Class
from ..names import snake
from .classes import is_never_none, slot_of
from .literals import literal
from .scope import Scope


@dataclass
class Access:
    field: str
    slot: str
    read: str
    write: str
    condition: str
    """Whether the document's version has the attribute; empty if it always has."""
    absent: str
    """The field's value where it has not."""
    is_set: str


@dataclass
class AccessView:
    function: str
    cls: str
    attributes: list[Access]
    unset: list[str]
    """The slots that start as None, for the children to fill."""
    modules: list[str]
    """Those whose versions the conditions need."""
    qualified: list[str]
    """Those whose namespaces the names need."""
    is_list: bool
    is_root: bool
    is_plugin: bool


def function_names(scope: Scope) -> dict[str, str]:
    """By class, the part of its reader's and writer's name after `read_` and `write_`."""
    names: dict[str, str] = {}
    for cls in scope.module.classes:
        name = snake(cls.name)
        while name in names.values():
            name += "_"
        names[cls.name] = name
    return names


def access_view(scope: Scope, cls: Class) -> AccessView:
    catalog = scope.catalog
    attributes = catalog.attributes(cls)
    accesses = [_access(scope, cls, attribute) for attribute in attributes]
    text = catalog.text(cls)
    return AccessView(
        function=function_names(scope)[cls.name],
        cls=scope.name(cls.full_name),
        attributes=accesses,
        unset=[
            *([slot_of(text)] if text else []),
            *map(slot_of, catalog.children(cls)),
            *(f"_{field}" for field in catalog.plugins(cls)),
        ],
        modules=sorted(
            {a.module for a, x in zip(attributes, accesses, strict=True) if x.condition}
        ),
        qualified=sorted({a.module for a in attributes if a.qualified}),
        is_list=catalog.items(cls) is not None,
        is_root=any(owner.is_root for owner in catalog.lineage(cls)),
        is_plugin=cls.extends is not None,
    )


def _access(scope: Scope, cls: Class, attribute: Attribute) -> Access:
    field, module = attribute.field_name, attribute.module
    never_none = is_never_none(scope, attribute)
    name = literal(attribute.name)
    key = f"{module}_name[{name}]" if attribute.qualified else name
    if attribute.many:
        read, text = "None", f"escape(format_value(o.{field}))"  # `Reader.finish` splits it
    elif attribute.enum:
        read, text = f"take_enum(a, {key}, {scope.name(attribute.enum)})", f"escape(o.{field})"
    elif attribute.kind == "string":
        read = f"take_required(a, {key})" if never_none else f"a.pop({key}, None)"
        text = f"escape(o.{field})"
    else:
        read, text = f"take_{attribute.kind}(a, {key})", f"format_{attribute.kind}(o.{field})"
    possible = cls.versions if module == scope.module.name else set(scope.versions_of(module))
    versions = attribute.versions or frozenset()
    always = versions >= (possible or set())
    prefix = f"{{{module}_prefix}}" if attribute.qualified else ""
    absent = literal(None if cls.extends else scope.value(attribute, attribute.initial))
    return Access(
        field=field,
        slot=slot_of(attribute),
        read=read,
        write=f"f' {prefix}{attribute.name}=\"{{{text}}}\"'",
        condition="" if always else f"{module}_version in {literal(set(versions) or ())}",
        absent='""' if never_none else absent,
        is_set=f"o.{field}" if never_none else f"o.{field} is not None",
    )
