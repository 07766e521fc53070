"""Simple types and attributes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from xsdata.models import xsd
from xsdata.models.enums import DataType, FormType, UseType

from ..model import Attribute, Enum, EnumValue, Module, ValueKind
from ..names import pascal
from .schema import XS, Schema

_KINDS: dict[str, ValueKind] = {
    "bool": "boolean",
    "int": "integer",
    "float": "double",
    "Decimal": "double",
}
_BOUNDS = {
    "positiveInteger": (1, None),
    "negativeInteger": (None, -1),
    "nonPositiveInteger": (None, 0),
    **dict.fromkeys(("nonNegativeInteger", "unsignedInt", "unsignedLong"), (0, None)),
    **dict.fromkeys(("unsignedShort", "unsignedByte"), (0, None)),
}
_SPACES = {"ID": ("ID", None), "IDREF": (None, "ID"), "IDREFS": (None, "ID")}


class ValueBuilder:
    """Resolves simple types, each to a nameless `Attribute` that its users start from."""

    def __init__(self, schema: Schema, module: Module, claim: Callable[[str], str]) -> None:
        self._schema = schema
        self._module = module
        self._claim = claim
        self._types: dict[int, Attribute | None] = {}

    def attribute(self, node: xsd.Attribute, owner: str) -> Attribute | None:
        """None for one that gets no field. If a file has it, it is kept with the extras."""
        schema = self._schema
        if node.use == UseType.PROHIBITED or (node.ref and schema.is_foreign(node, node.ref)):
            return None
        declared: xsd.Attribute = schema.find("attribute", node, node.ref) if node.ref else node
        if not declared.name:
            raise schema.error(node, "an attribute needs a name")
        value = self.of(
            declared, declared.type, declared.simple_type, owner + pascal(declared.name)
        )
        attribute = replace(
            value,
            place=schema.place(node),
            name=declared.name,
            doc=schema.doc(node) or schema.doc(declared),
            qualified=declared.form == FormType.QUALIFIED,
            rules={},
        )
        notes = schema.annotations(node)
        everywhere = self._module.all_versions
        if node.use == UseType.REQUIRED:
            attribute.required = everywhere
        attribute.initial = node.fixed or declared.fixed
        if default := node.default or declared.default or attribute.initial:
            attribute.defaults = dict.fromkeys(sorted(everywhere), default)
        notes.finish_attribute(attribute)
        for kind, numbers in value.rules.items():
            attribute.rules[kind] = numbers | attribute.rules.get(kind, {})
        return attribute

    def of(
        self, user: object, name: str | None, inline: xsd.SimpleType | None, hint: str
    ) -> Attribute:
        """A fresh value of the type that `user` names or holds. `hint` names an anonymous enum."""
        if inline is None and name is not None:
            namespace, local = self._schema.name(user, name)
            if namespace == XS:
                return self._built_in(user, local)
            inline = self._schema.find("type", user, name)
            if not isinstance(inline, xsd.SimpleType):
                raise self._schema.error(user, f"{name!r} is not a simple type")
        if inline is None:
            return self._built_in(user, "string")
        if id(inline) not in self._types:
            self._types[id(inline)] = None
            self._types[id(inline)] = self._simple(inline, inline.name or hint)
        value = self._types[id(inline)]
        if value is None:
            raise self._schema.error(inline, f"the type {inline.name!r} derives from itself")
        rules = {kind: dict(numbers) for kind, numbers in value.rules.items()}
        return replace(value, defaults={}, names={}, rules=rules, options=dict(value.options))

    def _built_in(self, user: object, name: str) -> Attribute:
        datatype = DataType.from_qname(f"{{{XS}}}{name}")
        if datatype is None:
            raise self._schema.error(user, f"XSD has no type {name!r}")
        minimum, maximum = _BOUNDS.get(name, (None, None))
        defines, refers = _SPACES.get(name, (None, None))
        return Attribute(
            place=self._schema.place(user),
            name="",
            type=name,
            kind=_KINDS.get(datatype.type.__name__, "string"),
            many=name in ("IDREFS", "NMTOKENS"),
            minimum=minimum,
            maximum=maximum,
            defines=defines,
            refers=refers,
        )

    def _simple(self, node: xsd.SimpleType, name: str) -> Attribute:
        if node.restriction is not None:
            value = self._restricted(node, node.restriction, name)
        elif node.list is not None:
            value = self.of(node.list, node.list.item_type or None, node.list.simple_type, name)
            value.many = True
        else:
            value = self._built_in(node, "string")  # a union
        if node.name and value.kind != "enum":
            value.type = node.name
        notes = self._schema.annotations(node)
        notes.take("doc")
        notes.finish_attribute(value)
        return value

    def _restricted(self, node: xsd.SimpleType, facets: xsd.Restriction, name: str) -> Attribute:
        schema = self._schema
        value = self.of(facets, facets.base, facets.simple_type, name)
        if facets.enumerations and value.kind in ("string", "enum"):
            members = []
            for facet in facets.enumerations:
                member = EnumValue(place=schema.place(facet), value=facet.value or "")
                member.doc = schema.doc(facet)
                schema.annotations(facet).finish(member)
                members.append(member)
            doc = schema.doc(node) or schema.annotations(node).take("doc") or ""
            value.kind, value.type, value.pattern = "enum", self._claim(pascal(name)), None
            enum = Enum(place=schema.place(node), name=value.type, values=members, doc=doc)
            self._module.enums.append(enum)
        if facets.patterns:
            value.pattern = "|".join(pattern.value for pattern in facets.patterns)
        if value.kind in ("integer", "double"):
            step = 1 if value.kind == "integer" else None
            value.minimum = self._bound(
                facets.min_inclusive, facets.min_exclusive, step, value.minimum
            )
            step = step and -step
            value.maximum = self._bound(
                facets.max_inclusive, facets.max_exclusive, step, value.maximum
            )
        return value

    def _bound(
        self,
        inclusive: xsd.MinInclusive | xsd.MaxInclusive | None,
        exclusive: xsd.MinExclusive | xsd.MaxExclusive | None,
        step: int | None,
        inherited: float | None,
    ) -> float | None:
        facet = inclusive or exclusive
        if facet is None:
            return inherited
        try:
            return float(facet.value) + (0 if inclusive else step or 0)
        except (TypeError, ValueError):
            raise self._schema.error(facet, f"the bound {facet.value!r} is no number") from None
