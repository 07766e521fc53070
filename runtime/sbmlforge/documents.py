"""Reading and writing documents."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar, overload

from sbmlforge_bindings.sbml import Document
from sbmlforge_bindings.support import documents, objects
from sbmlforge_bindings.support.element import Element
from sbmlforge_bindings.support.files import read_bytes
from sbmlforge_bindings.support.meta import info, modules
from sbmlforge_bindings.support.parsing import parse_with_encoding
from sbmlforge_bindings.support.root import Root

from .errors import ArgumentError, ReadError

if TYPE_CHECKING:
    from lxml import etree

__all__ = ["parse", "read", "to_xml", "walk", "write"]

FilePath: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = Document | FilePath
R = TypeVar("R", bound=Root)

_LEVEL_1 = "{http://www.sbml.org/sbml/level1}sbml"


@overload
def read(path: FilePath) -> Document: ...
@overload
def read(path: FilePath, kind: type[R]) -> R: ...
def read(path: FilePath, kind: type[Root] = Root) -> Any:
    """Read an SBML or SED-ML file, which may be compressed. An invalid model opens too.

    The file decides the class of the result. Type checkers take it for an SBML `Document`; give
    `kind`, as in `read(path, SedDocument)`, to name another and have it checked.
    """
    if not isinstance(path, str | os.PathLike):
        raise ArgumentError(f"expected a document or a path, not a {type(path).__name__}")
    return parse(read_bytes(path), kind, source=path)


@overload
def parse(text: str | bytes, *, source: FilePath | None = None) -> Document: ...
@overload
def parse(text: str | bytes, kind: type[R], *, source: FilePath | None = None) -> R: ...
def parse(text: str | bytes, kind: type[Root] = Root, *, source: FilePath | None = None) -> Any:
    """Read XML text. `source` names it in errors, and is where it looks for other files."""
    if not isinstance(text, str | bytes):
        raise ArgumentError(
            f"parse takes XML text, not a {type(text).__name__}: use read for files"
        )
    name = None if source is None else os.fspath(source)
    root, encoding = parse_with_encoding(text, name)
    document = from_element(root, source=source, encoding=encoding)
    if not isinstance(document, kind):
        raise ReadError(_wrong_kind(document, kind), name, document.line)
    return document


def from_element(
    root: etree._Element, *, source: FilePath | None = None, encoding: str | None = "UTF-8"
) -> Root:
    """Read an lxml tree. The document keeps parts of it, so leave it unchanged from then on."""
    if root.tag == _LEVEL_1 and root.get("level") not in ("2", "3"):
        from .sbml import level1

        return level1.from_element(root, source=source, encoding=encoding)
    return documents.from_element(root, source=source, encoding=encoding)


def load(source: Root | FilePath, kind: type[R]) -> R:
    """The document itself, or the one at a path."""
    if isinstance(source, kind):
        return source
    if isinstance(source, Root):
        raise ArgumentError(_wrong_kind(source, kind))
    return read(source, kind)


def _wrong_kind(document: Root, kind: type[Root]) -> str:
    found, wanted = (modules()[info(item).module].title for item in (document, kind))
    return f"the document is {found}, where {wanted} is needed"


def to_xml(document: Root | FilePath) -> str:
    """The document as XML text, in its own level and version."""
    return documents.to_xml(load(document, Root))


def write(document: Root | FilePath, path: FilePath) -> None:
    """Write a file atomically, compressed if its name ends in .gz, .bz2, .xz or .zip."""
    if not isinstance(path, str | os.PathLike):
        raise ArgumentError(f"write takes a document and then a path, not a {type(path).__name__}")
    documents.write(load(document, Root), path)


def walk(document: Element | FilePath) -> Iterator[Element]:
    """Every object of a document, or of a part of one, parents first."""
    return objects.walk(document if isinstance(document, Element) else load(document, Root))
