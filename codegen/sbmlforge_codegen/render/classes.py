"""What the class template shows: bases, fields and the constructor."""

from __future__ import annotations

from dataclasses import dataclass

from ..analysis.catalog import declared_members
from ..model import Attribute, Child, Class
from .literals import Source, keywords, literal
from .scope import Scope

_TYPES = {"string": "str", "boolean": "bool", "integer": "int", "double": "float"}


@dataclass
class Field:
    name: str
    annotation: str
    accepts: str
    """The constructor's annotation."""
    doc: str
    default: str = "None"
    store: str = ""
    """The constructor's statement."""
    comment: str = ""


@dataclass
class ClassView:
    name: str
    doc: str
    bases: str
    binding: list[str]
    slots: list[str]
    declared: list[Field]
    parameters: list[Field]
    item: str | None
    is_root: bool


def is_never_none(scope: Scope, attribute: Attribute) -> bool:
    """A string that every version requires is "" when missing, which spares users a None check."""
    owner = next(c for _, c in scope.catalog.each() if any(a is attribute for a in c.attributes))
    everywhere = attribute.required >= (owner.versions or frozenset())
    return attribute.kind == "string" and not attribute.many and everywhere and not owner.extends


def class_view(scope: Scope, cls: Class) -> ClassView:
    catalog = scope.catalog
    base = catalog.classes[cls.base] if cls.base else None
    fields = _fields(scope, cls)
    inherited = _fields(scope, base) if base else {}
    own = {m.field_name for m in declared_members(cls)}
    declared = [field for name, field in fields.items() if name in own | set(cls.plugins)]
    for field in declared:
        before = inherited.get(field.name, field).annotation
        if before not in (field.annotation, f"{field.annotation} | None") and field.name in own:
            field.comment = "  # type: ignore[assignment,unused-ignore]"
    bases = [scope.name(cls.base)] if cls.base else []
    slots = [field.name for field in declared if field.name not in inherited]
    items = catalog.items(cls)
    item = _item_type(scope, items) if items else None
    if item and not (base and catalog.items(base)):
        bases.append(f'ListOf["{item}"]')
        slots += ["_index", "_items"]
    is_root = any(owner.is_root for owner in catalog.lineage(cls))
    if cls.is_root and not any(owner.is_root for owner in catalog.lineage(cls)[:-1]):
        bases.append("Root")
        slots += ["_namespaces", "_origin", "_source"]
    span = scope.span(scope.module.name, cls.versions)
    return ClassView(
        name=cls.name,
        doc=(cls.doc or _plain_doc(scope, cls)) + (f" Only in {span}." if span else ""),
        bases=", ".join(bases) or "Element",
        binding=[literal(cls.full_name), *_binding(scope, cls)],
        slots=slots,
        declared=declared,
        parameters=sorted(fields.values(), key=lambda f: _rank(f.name, catalog.lineage(cls))),
        item=item,
        is_root=is_root,
    )


def _rank(name: str, lineage: list[Class]) -> int:
    """A constructor lists the id, then what is particular to the class, then what all have."""
    common = {m.field_name for m in declared_members(lineage[0])}
    if name in ("id", "name"):
        return 0
    return 3 if any(name in owner.plugins for owner in lineage) else 2 if name in common else 1


def _plain_doc(scope: Scope, cls: Class) -> str:
    if cls.extends:
        return f"What {scope.module.name} adds to a {cls.extends.partition('.')[2]}."
    return f"The `{cls.tag}` element." if cls.tag else f"{cls.name} of {scope.module.title}."


def _binding(scope: Scope, cls: Class) -> list[str]:
    def of_kind(kind: str) -> list[Child]:
        return [child for child in cls.children if child.kind == kind]

    def later(name: str) -> Source:
        return Source(f"lambda: {scope.name(name)}")

    return keywords(
        objects=[child.field_name for child in of_kind("object")],
        lists={child.field_name: later(*child.tags.values()) for child in of_kind("list")},
        runs=[child.field_name for child in of_kind("many")],
        plugins={field: later(name) for field, name in cls.plugins.items()},
        math=[child.field_name for child in of_kind("math")],
        xml={child.field_name: next(iter(child.tags)) for child in of_kind("xml")},
        plugin=cls.extends is not None,
    )


def _fields(scope: Scope, cls: Class) -> dict[str, Field]:
    catalog = scope.catalog
    fields = [_attribute(scope, a, is_never_none(scope, a)) for a in catalog.attributes(cls)]
    if text := catalog.text(cls):
        fields.append(_attribute(scope, text, False))
    fields += [_child(scope, child) for child in catalog.children(cls)]
    for name, plugin in catalog.plugins(cls).items():
        kind = scope.name(plugin)
        doc = f"What the {name} package adds."
        fields.append(Field(name, kind, f"{kind} | None", doc, store=f"this._{name} = {name}"))
    return {field.name: field for field in fields}


def _attribute(scope: Scope, attribute: Attribute, never_none: bool) -> Field:
    name = value = attribute.field_name
    kind = accepts = scope.name(attribute.enum) if attribute.enum else _TYPES[attribute.kind]
    if attribute.many:
        kind, accepts = f"tuple[{kind}, ...]", f"Iterable[{kind}]"
        value = f"None if {name} is None else tuple({name})"
    elif attribute.enum:
        accepts, value = f"{kind} | str", f"as_enum({kind}, {name})"
    default = literal(scope.value(attribute, attribute.initial))
    if never_none:
        default = '""' if attribute.initial is None else default
    else:
        kind, accepts = f"{kind} | None", f"{accepts} | None"
    doc = _doc(scope, attribute)
    for text in dict.fromkeys(attribute.defaults.values()):
        where = frozenset(v for v, other in attribute.defaults.items() if other == text)
        span = "" if where == attribute.versions else scope.span(attribute.module, where)
        doc += f" Left out, it means {text}{span and ' in '}{span}."
    return Field(name, kind, accepts, doc.strip(), default, f"this.{slot_of(attribute)} = {value}")


def slot_of(member: Attribute | Child) -> str:
    """Where a field is stored: `support.binding` puts some behind properties."""
    name = member.field_name
    plain = name != "id" if isinstance(member, Attribute) else member.kind in ("object", "text")
    return name if plain else f"_{name}"


def _child(scope: Scope, child: Child) -> Field:
    name = child.field_name
    if child.kind in ("list", "many"):
        target = scope.catalog.classes[next(iter(child.tags.values()))]
        items = child if child.kind == "many" else scope.catalog.items(target)
        item = _item_type(scope, items or child)
        kind = f"ListOf[{item}]" if child.kind == "many" else scope.name(target.full_name)
        accepts = f"Iterable[{item}] | None"
    elif child.kind == "object":
        kind = accepts = f"{_item_type(scope, child)} | None"
    else:
        kind, accepts = {
            "math": ("Math | None", "Math | str | float | None"),
            "xml": ("Xml | None", "Xml | str | None"),
            "text": ("str | None", "str | None"),
        }[child.kind]
    return Field(name, kind, accepts, _doc(scope, child).strip(), store=f"this.{name} = {name}")


def _item_type(scope: Scope, child: Child) -> str:
    names = list(dict.fromkeys(child.tags.values()))
    common = scope.catalog.common_base(names)
    return scope.name(common) if common else " | ".join(map(scope.name, names))


def _doc(scope: Scope, member: Attribute | Child) -> str:
    span = scope.span(member.module, member.versions)
    return member.doc + (f" Only in {span}." if span else "")
