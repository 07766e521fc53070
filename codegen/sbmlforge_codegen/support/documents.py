"""Whole documents: finding their format and version, reading them and writing them."""

from __future__ import annotations

import copy
import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lxml import etree

from .dialect import Dialect, dialect
from .errors import ReadError, WriteError
from .files import read_bytes, write_bytes
from .fragments import declarations
from .markup import Xml
from .meta import Module, Version, info, modules, named
from .parsing import parse_with_encoding
from .reader import Reader, UndeclaredPackage
from .root import Origin, Root, free_prefix, package_in, spellings
from .values import escape, parse_double
from .writer import PackageNeeded, Writer


def read(path: str | os.PathLike[str]) -> Root:
    """Read a file, which may be compressed."""
    return parse(read_bytes(path), source=path)


def parse(text: str | bytes, *, source: str | os.PathLike[str] | None = None) -> Root:
    """Read XML text. `source` names it in errors, and is where it looks for other files."""
    root, encoding = parse_with_encoding(text, None if source is None else os.fspath(source))
    return from_element(root, source=source, encoding=encoding)


def from_element(
    root: etree._Element,
    *,
    source: str | os.PathLike[str] | None = None,
    encoding: str | None = "UTF-8",
) -> Root:
    """Read an lxml tree. The document keeps parts of it, so leave it unchanged from then on."""
    name = None if source is None else os.fspath(source)
    namespace, _, tag = str(root.tag).lstrip("{").rpartition("}")
    module, version = _identify(root, namespace, tag, name)
    namespaces = {prefix: uri for prefix, uri in root.nsmap.items() if prefix}
    while True:
        language = _dialect(module.name, version.name, namespace, namespaces)
        try:
            with no_collection():
                document: Root = named(module.roots[tag]).read(root, Reader(language, root, name))
            break
        except UndeclaredPackage as missing:
            package = package_in(missing.namespace, module.name, version.name)
            assert package is not None
            namespaces[free_prefix(modules()[package[0]].prefix, namespaces)] = missing.namespace
    before = tuple([Xml.share(node) for node in root.itersiblings(preceding=True)][::-1])
    after = tuple([Xml.share(node) for node in root.itersiblings()])
    origin = Origin(tag, version.name, namespace, document._selected(), encoding, before, after)
    document._begin(origin, None if name is None else Path(name).absolute(), namespaces)
    return document


@contextmanager
def no_collection() -> Iterator[None]:
    """Pause the garbage collector, which would keep scanning a growing tree with no cycles."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def _identify(
    root: etree._Element, namespace: str, tag: str, name: str | None
) -> tuple[Module, Version]:
    """Go by the namespace and by the level and version; by the later if the two disagree."""
    candidates = [module for module in modules().values() if tag in module.roots]
    for exact in (True, False):
        for module in candidates:
            versions = list(module.versions.values())
            by_namespace = [v for v in versions if namespace in spellings(v)]
            by_number = [
                v
                for v in versions
                if v.selectors
                and all(parse_double(root.get(k, "")) == n for k, n in v.selectors.items())
            ]
            agreed = [version for version in by_namespace if version in by_number]
            if by_namespace or (not exact and (by_number or len(versions) == 1)):
                found = agreed or by_namespace + by_number or versions
                return module, max(found, key=versions.index)
    if candidates:
        known = ", ".join(candidates[-1].versions)
        declared = " ".join(f"{k}={root.get(k)!r}" for k in ("level", "version") if root.get(k))
        cause = (
            f"<{tag}> with the namespace {namespace!r} and {declared or 'no level'} is in no known "
            f"version of {candidates[-1].title} ({known})"
        )
    else:
        roots = dict.fromkeys(f"<{t}> ({m.title})" for m in modules().values() for t in m.roots)
        cause = f"the root element is <{tag}>, which is none of {', '.join(roots)}"
    raise ReadError(cause, name, root.sourceline)


def _dialect(module: str, version: str, namespace: str, namespaces: dict[str, str]) -> Dialect:
    parts = {module: (module, version, namespace)}
    for uri in namespaces.values():
        if package := package_in(uri, module, version):
            parts.setdefault(package[0], (*package, uri))
    return dialect(tuple(parts.values()))


def to_xml(document: Root) -> str:
    """The document as XML text, in its own level and version."""
    if not isinstance(document, Root):
        raise WriteError(f"only a whole document can be written, not a {type(document).__name__}")
    added: set[str] = set()
    while True:
        try:
            return _to_xml(document, added)
        except PackageNeeded as missing:
            if missing.package in added:
                raise WriteError(f"{missing.package} objects do not belong here") from None
            document = _declaring(document, missing.package)
            added.add(missing.package)
        except RecursionError:
            raise WriteError("objects are nested too deep, or one contains itself") from None


def _declaring(document: Root, package: str) -> Root:
    """A shallow copy that declares one more package."""
    document = copy.copy(document)
    if f"_{package}" in document._plugins:
        setattr(document, package, getattr(document, package)._clone())
    document.enable(package)
    return document


def _to_xml(document: Root, added: set[str]) -> str:
    module = modules()[info(document).module]
    namespace = document.namespace
    namespaces = {"": namespace, **{p: uri for p, uri in document.namespaces.items() if p}}
    if module.prefix and namespace not in document.namespaces.values():
        namespaces[free_prefix(module.prefix, namespaces)] = namespace
    language = _dialect(module.name, document.version_name, namespace, document.namespaces)
    declared = declarations({p: escape(uri) for p, uri in namespaces.items() if uri})
    origin = document._origin
    tag = origin.tag if origin else info(document).tag
    body = Writer(language, namespaces, added).element(document, tag, "\n", declared)
    before, after = [
        "".join([f"\n{xml}" for xml in nodes])
        for nodes in ((origin.before, origin.after) if origin else ((), ()))
    ]
    return f'<?xml version="1.0" encoding="UTF-8"?>{before}{body}{after}\n'


def write(document: Root, path: str | os.PathLike[str]) -> None:
    """Write a file atomically, compressed if its name ends in .gz, .bz2, .xz or .zip."""
    write_bytes(path, to_xml(document).encode())
