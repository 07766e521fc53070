"""What the rules share: the document's models, and what its pointers lead to."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from sbmlforge_bindings.comp import Deletion, Port, ReplacedBy, ReplacedElement, SBaseRef

from ...comp.definitions import Definition
from ...comp.errors import Breach
from ...comp.library import Library
from ...comp.pointers import Pointers, Target
from ...comp.resolvers import FileResolver
from ..context import Context

Pointer = Port | Deletion | ReplacedElement | ReplacedBy


class Composition(NamedTuple):
    library: Library
    pointers: Pointers


def composition(context: Context) -> Composition:
    return context.root.cached(_composition)


def _composition(root: Context) -> Composition:
    library = Library(root.document, root.resolver or FileResolver())
    return Composition(library, Pointers(library))


def definition(context: Context) -> Definition:
    library = composition(context).library
    return library.definition(context.model, library.main)


def outcomes(context: Context) -> dict[int, Target | Breach | None]:
    """For each pointer of a model, by identity: where it leads, or why it leads nowhere."""
    return context.cached(_outcomes)


def _outcomes(context: Context) -> dict[int, Target | Breach | None]:
    found: dict[int, Target | Breach | None] = {}
    for pointer in context.all(SBaseRef) if context.model is not None else ():
        if isinstance(pointer, Pointer) and not getattr(pointer, "deletion", None):
            try:
                found[id(pointer)] = composition(context).pointers.target(
                    pointer, definition(context)
                )
            except Breach as error:
                found[id(pointer)] = error
    return found


def target(pointer: SBaseRef, context: Context) -> Target | None:
    found = outcomes(context).get(id(pointer))
    return found if isinstance(found, Target) else None


def targets(context: Context, cls: type[Pointer]) -> Iterator[tuple[SBaseRef, Target]]:
    """Each pointer of a class that leads somewhere, with its target."""
    pointers: list[SBaseRef] = list(context.all(cls))
    return ((p, found) for p in pointers if (found := target(p, context)) is not None)


def describe(found: Target) -> str:
    path = " > ".join(submodel.id or "" for submodel in found.path)
    return found.definition.describe(found.obj) + (f" of submodel {path}" if path else "")
