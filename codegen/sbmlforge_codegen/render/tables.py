"""What the table and catalog templates show: the arguments of each `support.meta` record."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from ..analysis import Catalog
from ..analysis.catalog import declared_children, declared_members, declared_values
from ..model import Attribute, Child, Class, Module, Rules, Versions
from .access import function_names
from .literals import Source, keywords, literal
from .scope import Scope, enum_members


class Tables:
    """Version sets repeat, so each gets a name at the top of the file."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self.version_sets: dict[Versions, Source] = {}

    def _versions(self, versions: Versions | None) -> Source | None:
        if not versions:
            return None
        return self.version_sets.setdefault(versions, Source(f"_IN_{len(self.version_sets)}"))

    def _by_version(self, values: Mapping[str, object]) -> Source | None:
        groups: dict[str, set[str]] = {}
        for version, value in sorted(values.items()):
            groups.setdefault(literal(value), set()).add(version)
        parts = [f"dict.fromkeys({self._versions(frozenset(v))}, {k})" for k, v in groups.items()]
        if len(parts) > 1:
            return Source("{" + ", ".join(f"**{part}" for part in parts) + "}")
        return Source(parts[0]) if parts else None

    def _rules(self, rules: Rules) -> dict[str, Source | None]:
        return {kind: self._by_version(numbers) for kind, numbers in rules.items() if numbers}

    def members(self, cls: Class) -> Iterator[tuple[str, str, list[str]]]:
        """The name, record type and arguments of each member that the class declares."""
        for attribute in declared_values(cls):
            yield _constant(cls, attribute), "Attribute", self.attribute(attribute)
        for child in declared_children(cls):
            yield _constant(cls, child), "Child", self._child(child, child is cls.items)

    def attribute(self, a: Attribute, *, with_enum: bool = True) -> list[str]:
        scope = self._scope
        enum = scope.catalog.enums[a.enum] if a.enum else None
        limited = {v.value: v.versions for v in enum.values if v.versions} if enum else {}
        initial = scope.value(a, a.initial)
        pattern = a.pattern
        if enum and not with_enum:
            pattern = "|".join(enum_members(enum))
        return [
            *map(literal, (a.field_name, a.name, a.module, a.type, a.kind)),
            self._versions(a.versions) or "frozenset()",
            *keywords(
                required=self._versions(a.required),
                defaults=self._by_version({v: scope.value(a, t) for v, t in a.defaults.items()}),
                initial=None if initial is None else Source(literal(initial)),
                many=a.many,
                qualified=a.qualified,
                unqualified=self._versions(a.unqualified),
                aliases=a.aliases,
                names=self._by_version(a.names),
                enum=a.enum and with_enum and Source(scope.name(a.enum)),
                value_versions={value: self._versions(v) for value, v in limited.items()},
                pattern=pattern,
                minimum=a.minimum,
                maximum=a.maximum,
                defines=a.defines,
                refers=a.refers,
                targets=a.targets,
                rules=self._rules(a.rules),
                options=a.options,
            ),
        ]

    def _child(self, child: Child, is_items: bool) -> list[str]:
        return [
            *map(literal, ("" if is_items else child.field_name, child.module, child.kind)),
            literal(child.tags),
            self._versions(child.versions) or "frozenset()",
            *keywords(
                required=self._versions(child.required),
                aliases=child.aliases,
                rules=self._rules(child.rules),
                options=child.options,
            ),
        ]

    def class_info(self, cls: Class) -> list[str]:
        scope, catalog = self._scope, self._scope.catalog
        attributes = catalog.attributes(cls)
        children = catalog.children(cls)
        if items := catalog.items(cls):
            children.append(items)
        text = catalog.text(cls)
        function = function_names(scope)[cls.name]
        # A subclass is judged by its base's rules where it has none of its own.
        rules = {
            k: v
            for owner in catalog.lineage(cls)
            for k, v in owner.rules.items()
            if _module(owner) == _module(cls)
        }
        return [
            f"cls={scope.name(cls.full_name)}",
            f"module={literal(scope.module.name)}",
            f"tag={literal(cls.tag)}",
            f"versions={self._versions(cls.versions) or 'frozenset()'}",
            f"attributes={literal([self._name(cls, a) for a in attributes])}",
            f"children={literal([self._name(cls, child) for child in children])}",
            f"references={literal([self._name(cls, a) for a in attributes if a.refers])}",
            f"plugins={literal(catalog.plugins(cls))}",
            f"read=_readers.read_{function}",
            f"write=_writers.write_{function}",
            *keywords(
                text=text and self._name(cls, text),
                abstract=cls.abstract,
                rules=self._rules(rules),
                options=cls.options,
            ),
        ]

    def _name(self, cls: Class, member: Attribute | Child) -> Source:
        owner = next(
            owner
            for owner in self._scope.catalog.lineage(cls)
            if any(m is member for m in declared_members(owner))
        )
        elsewhere = "" if _module(owner) == self._scope.module.name else f"{_module(owner)}_tables."
        return Source(elsewhere + _constant(owner, member))

    def module(self, module: Module) -> list[str]:
        versions = {
            v.name: _call(
                "Version",
                literal(v.name),
                literal(v.namespace),
                *keywords(
                    selectors=v.selectors,
                    hosts=self._versions(v.hosts),
                    other_namespaces=v.other_namespaces,
                ),
            )
            for v in module.versions
        }
        return [
            *(f"{k}={literal(getattr(module, k))}" for k in ("name", "title", "prefix", "default")),
            "versions={"
            + "".join(f"\n            {literal(k)}: {v}," for k, v in versions.items())
            + "\n        }",
            *keywords(
                roots=module.roots,
                host=module.host,
                required=module.required,
                ordered=self._versions(module.ordered),
                xpath=module.xpath,
                ci_attributes=[
                    _call("Attribute", *self.attribute(a, with_enum=False))
                    for a in module.ci_attributes
                ],
                rules=self._rules(module.rules),
            ),
        ]

    def operators(self, catalog: Catalog) -> Iterator[tuple[str, Source]]:
        for operator, versions in catalog.operators:
            arguments = keywords(
                least=operator.least or None,
                most=operator.most,
                url=operator.url,
                versions={module: self._versions(v) for module, v in versions.items() if v},
                options=operator.options,
            )
            name = literal(operator.name)
            yield name, _call("Operator", name, literal(operator.kind), *arguments)


def _module(cls: Class) -> str:
    return cls.full_name.partition(".")[0]


def _constant(cls: Class, member: Attribute | Child) -> str:
    return f"{cls.name}__{'items' if member is cls.items else member.field_name}"


def _call(function: str, *arguments: str) -> Source:
    return Source(f"{function}({', '.join(arguments)})")
