"""How one generated file names the things of its own module and of the others."""

from __future__ import annotations

from ..analysis import Catalog
from ..analysis.check_values import typed
from ..model import Attribute, Enum, Module, Versions
from ..names import snake, unused
from .literals import Source


def enum_members(enum: Enum) -> dict[str, str]:
    """The Python name of each value."""
    members: dict[str, str] = {}
    for value in enum.values:
        if value.value not in members:
            members[value.value] = unused(snake(value.value).upper(), set(members.values()))
    return members


class Scope:
    def __init__(self, catalog: Catalog, module: Module, *, inside: bool) -> None:
        self.catalog = catalog
        self.module = module
        self._inside = inside

    def name(self, full_name: str) -> str:
        """`Species` inside the module that defines it, and `sbml_.Species` elsewhere."""
        module, _, name = full_name.partition(".")
        return name if self._inside and module == self.module.name else f"{module}_.{name}"

    def value(self, attribute: Attribute, text: str | None) -> object:
        value = typed(self.catalog, attribute, text)
        if attribute.enum is None or value is None:
            return value
        members = enum_members(self.catalog.enums[attribute.enum])
        words = value if isinstance(value, tuple) else (value,)
        sources = [Source(f"{self.name(attribute.enum)}.{members[word]}") for word in words]
        return tuple(sources) if attribute.many else sources[0]

    def versions_of(self, module: str) -> list[str]:
        return [version.name for version in self.catalog.modules[module].versions]

    def span(self, module: str, versions: Versions | None) -> str:
        """Versions in words, as `L2V2 to L2V5, L3V2`; empty if they are all of the module's."""
        known = self.versions_of(module)
        if versions is None or versions >= set(known):
            return ""
        runs: list[list[str]] = []
        for before, name in zip(["", *known], known, strict=False):
            if name in versions:
                runs.append([*runs.pop(), name] if before in versions else [name])
        return ", ".join(" to ".join(dict.fromkeys((run[0], run[-1]))) for run in runs) or "none"
