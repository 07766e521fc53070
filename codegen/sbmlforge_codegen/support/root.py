"""What the root of a document knows beyond its schema's fields."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from .element import Element
from .errors import UnknownIdError, WriteError, suggestion
from .meta import Module, Version, info, modules

if TYPE_CHECKING:
    from .markup import Xml


class Origin(NamedTuple):
    """How a file declared itself. It may contradict itself, and is then written back so."""

    tag: str
    version: str
    namespace: str
    selected: tuple[Any, ...]
    """The root's level and version as read."""
    encoding: str | None
    before: tuple[Xml, ...]
    after: tuple[Xml, ...]
    """Comments and processing instructions around the root."""


def package_in(namespace: str, host: str, host_version: str) -> tuple[str, str] | None:
    """The name and version of the package that has this namespace, if it extends this host."""
    for module in modules().values():
        if module.host == host:
            for version in module.versions.values():
                if host_version in version.hosts and namespace in spellings(version):
                    return module.name, version.name
    return None


def spellings(version: Version) -> tuple[str, ...]:
    return (version.namespace, *version.other_namespaces)


class Root(Element):
    """The top of a document."""

    __slots__ = ()
    _origin: Origin | None
    _source: Path | None
    _namespaces: dict[str, str]

    def _begin(
        self, origin: Origin | None, source: Path | None, namespaces: dict[str, str]
    ) -> None:
        for slot, value in (("_origin", origin), ("_source", source), ("_namespaces", namespaces)):
            setattr(self, slot, value)

    @property
    def source(self) -> Path | None:
        """The file that the document came from, against which it finds other files."""
        return self._source

    @source.setter
    def source(self, path: Path | None) -> None:
        self._begin(self._origin, path, self._namespaces)

    @property
    def namespaces(self) -> dict[str, str]:
        """The namespaces that the root declares, by prefix, without the default one."""
        return self._namespaces

    @namespaces.setter
    def namespaces(self, namespaces: dict[str, str]) -> None:
        self._begin(self._origin, self._source, namespaces)

    @property
    def encoding(self) -> str | None:
        """The encoding that the file declared. A document is always written in UTF-8."""
        return self._origin.encoding if self._origin else "UTF-8"

    def _module(self) -> Module:
        return modules()[info(self).module]

    def _selected(self) -> tuple[Any, ...]:
        module = self._module()
        return tuple(
            [getattr(self, name, None) for name in module.versions[module.default].selectors]
        )

    @property
    def version_name(self) -> str:
        """The document's level and version as the tables name them, such as `L2V4`."""
        selected = self._selected()
        if self._origin is not None and selected == self._origin.selected:
            return self._origin.version
        module = self._module()
        if not selected:
            return module.default
        for version in module.versions.values():
            if tuple(version.selectors.values()) == selected:
                return version.name
        names = module.versions[module.default].selectors
        asked = " ".join(f"{name} {value}" for name, value in zip(names, selected, strict=True))
        raise WriteError(f"{module.title} has no {asked}; it has {', '.join(module.versions)}")

    @property
    def namespace(self) -> str:
        """The namespace of the root element."""
        if self._origin is not None and self._selected() == self._origin.selected:
            return self._origin.namespace
        return self._module().versions[self.version_name].namespace

    @property
    def packages(self) -> dict[str, str]:
        """The known packages that the document declares, each with its version, such as `V2`."""
        host, version = self._module().name, self.version_name
        found: dict[str, str] = {}
        for namespace in self._namespaces.values():
            if package := package_in(namespace, host, version):
                found.setdefault(*package)
        return found

    def package_version(self, package: str) -> str | None:
        """The version in which a package is declared, or None."""
        return self.packages.get(package)

    def _package(self, name: str) -> Module:
        known = {m.name: m for m in modules().values() if m.host == self._module().name}
        if name not in known:
            raise UnknownIdError(f"there is no package {name!r}.{suggestion(name, known)}")
        return known[name]

    def enable(self, package: str, version: str | int | None = None) -> None:
        """Declare a package. Writing declares one that is in use, in its default version."""
        module = self._package(package)
        current = self.package_version(package)
        name = f"V{version}" if isinstance(version, int) else version or current or module.default
        if name not in module.versions:
            known = ", ".join(module.versions)
            raise UnknownIdError(f"{package} has no version {name!r}; it has {known}")
        if self.version_name not in module.versions[name].hosts:
            raise WriteError(f"the {package} package does not extend {self.version_name}")
        if name != current:
            self._undeclare(module)
            prefix = free_prefix(module.prefix, self._namespaces)
            self._namespaces[prefix] = module.versions[name].namespace
        plugin = getattr(self, package, None)
        if plugin is not None and plugin.required is None:
            plugin.required = module.required

    def disable(self, package: str) -> None:
        """Take a package's declaration off the root. Its objects are the caller's to remove."""
        self._undeclare(self._package(package))
        if f"_{package}" in self._plugins:
            setattr(self, package, None)

    def _undeclare(self, module: Module) -> None:
        own = {name for version in module.versions.values() for name in spellings(version)}
        self.namespaces = {p: name for p, name in self._namespaces.items() if name not in own}

    def _clone(self) -> Self:
        new = super()._clone()
        new._begin(self._origin, self._source, dict(self._namespaces))
        return new

    def _clear(self) -> None:
        super()._clear()
        self._begin(None, None, {})

    def __getstate__(self) -> dict[str, Any]:
        own = {"_origin": self._origin, "_source": self._source}
        return {**super().__getstate__(), **own, "_namespaces": dict(self._namespaces)}


def free_prefix(wanted: str, taken: dict[str, str]) -> str:
    """`wanted`, with a number if another namespace has it."""
    prefix, count = wanted, 1
    while prefix in taken:
        count += 1
        prefix = f"{wanted}{count}"
    return prefix
