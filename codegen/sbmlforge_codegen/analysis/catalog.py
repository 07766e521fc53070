"""All the modules of one package, and questions that span them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ..model import Attribute, Child, Class, Enum, Module, Operator, SchemaError, Versions


class Catalog:
    """After `resolve_names`, every class and enum is referred to as `module.Name`."""

    def __init__(self, modules: Sequence[Module]) -> None:
        self.modules = {module.name: module for module in modules}
        self.classes: dict[str, Class] = {}
        self.enums: dict[str, Enum] = {}
        self.operators: list[tuple[Operator, dict[str, Versions]]] = []

    def each(self) -> Iterator[tuple[Module, Class]]:
        for module in self.modules.values():
            for cls in module.classes:
                yield module, cls

    def lineage(self, cls: Class) -> list[Class]:
        """The class's ancestors from the most general down, and then the class."""
        chain = [cls]
        while base := chain[0].base:
            if any(self.classes[base] is known for known in chain):
                raise SchemaError(cls.place, f"{cls.name} derives from itself")
            chain.insert(0, self.classes[base])
        return chain

    def attributes(self, cls: Class) -> list[Attribute]:
        """With the inherited ones. A redeclared one keeps the place of the one it replaces."""
        found = {a.field_name: a for owner in self.lineage(cls) for a in owner.attributes}
        return list(found.values())

    def children(self, cls: Class) -> list[Child]:
        found = {c.field_name: c for owner in self.lineage(cls) for c in owner.children}
        return list(found.values())

    def items(self, cls: Class) -> Child | None:
        return next((c.items for c in reversed(self.lineage(cls)) if c.items), None)

    def text(self, cls: Class) -> Attribute | None:
        return next((c.text for c in reversed(self.lineage(cls)) if c.text), None)

    def plugins(self, cls: Class) -> dict[str, str]:
        """By field, the most specific plugin of each package."""
        return {field: name for owner in self.lineage(cls) for field, name in owner.plugins.items()}

    def common_base(self, names: Iterable[str]) -> str | None:
        """The nearest class that all derive from, unless that is the base of everything."""
        chains = [[c.full_name for c in self.lineage(self.classes[name])] for name in names]
        shared = [name for name in chains[0] if all(name in chain for chain in chains)]
        if len({chain[-1] for chain in chains}) == 1:
            return chains[0][-1]
        return shared[-1] if len(shared) > 1 else None


def declared_values(cls: Class) -> list[Attribute]:
    return [*cls.attributes, *([cls.text] if cls.text else [])]


def declared_children(cls: Class) -> list[Child]:
    return [*cls.children, *([cls.items] if cls.items else [])]


def declared_members(cls: Class) -> list[Attribute | Child]:
    return [*declared_values(cls), *declared_children(cls)]
