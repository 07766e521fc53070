"""The tree of instances that a composed model stands for, and the prefix of each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from sbmlforge_bindings.comp import Submodel
from sbmlforge_bindings.support.objects import Element

from ..errors import LimitError
from .definitions import Definition
from .errors import Breach, breach, within
from .library import Library

MAX_DEPTH = 200
_CHARACTERS_PER_OBJECT = 200  # about the memory of one object


@dataclass(eq=False, slots=True)
class Instance:
    """The main model, or one use of a model inside it."""

    definition: Definition
    parent: Instance | None = None
    submodel: Submodel | None = None
    prefix: str = ""
    depth: int = 0
    children: dict[int, Instance] = field(default_factory=dict)
    """By the identity of their submodel."""

    @property
    def chain(self) -> tuple[str, ...]:
        """The ids of the submodels that lead here from the main model."""
        names = []
        instance: Instance | None = self
        while instance is not None and instance.submodel is not None:
            names.append(instance.submodel.id or "")
            instance = instance.parent
        return tuple(reversed(names))

    def fault(self, rule: str, cause: str, obj: Element, value: str | None = None) -> Breach:
        """An error about one of this instance's objects."""
        return within(breach(rule, cause, obj, self.definition.origin.location, value), self.chain)


class Part(NamedTuple):
    submodel: Submodel
    definition: Definition
    prefix: str


class _Size(NamedTuple):
    objects: int
    """With math nodes, and with text in units of an object's memory."""
    depth: int


def instantiate(top: Definition, library: Library, max_objects: int) -> list[Instance]:
    """Every instance, parents first. Cycles and limits are checked before any is made."""
    parts: dict[Definition, list[Part]] = {}
    size = _measure(top, library, parts, {}, [])
    # A model that is merely large has passed the reader's limits already.
    if size.objects - _own_size(top) > max_objects:
        raise LimitError(
            f"The submodels would add about {_rounded(size.objects)} objects to the flat model, "
            f"beyond the limit of {max_objects:,}. `max_objects` or --max-objects raises it."
        )
    instances = []
    stack = [Instance(top)]
    while stack:
        parent = stack.pop()
        instances.append(parent)
        for submodel, definition, prefix in parts[parent.definition]:
            child = Instance(definition, parent, submodel, parent.prefix + prefix, parent.depth + 1)
            parent.children[id(submodel)] = child
        stack += reversed(parent.children.values())
    return instances


def _rounded(number: int) -> str:
    return f"{number:,}" if number < 10**15 else f"10^{int(number.bit_length() * 0.30103)}"


def _measure(
    definition: Definition,
    library: Library,
    parts: dict[Definition, list[Part]],
    sizes: dict[Definition, _Size],
    chain: list[str],
) -> _Size:
    parts[definition] = []
    objects, depth = _own_size(definition), 0
    for submodel, prefix in _prefixes(definition):
        chain.append(submodel.id or "")
        try:
            inner = library.instantiated(submodel, definition.origin)
        except Breach as error:
            raise within(error, chain) from error.__cause__
        if inner in parts and inner not in sizes:
            rule = "comp-20616" if inner is definition else "comp-20617"
            cause = f"The submodels form a cycle: the {inner.describe()} contains itself."
            raise within(breach(rule, cause, submodel, definition.origin.location), chain)
        if len(chain) + (sizes[inner].depth if inner in sizes else 0) > MAX_DEPTH:
            start = " > ".join(chain[:3])
            raise LimitError(f"Submodels nest more than {MAX_DEPTH} deep, from {start} on.")
        size = sizes.get(inner) or _measure(inner, library, parts, sizes, chain)
        objects += size.objects + size.objects * len(prefix) // _CHARACTERS_PER_OBJECT
        depth = max(depth, size.depth + 1)
        parts[definition].append(Part(submodel, inner, prefix))
        chain.pop()
    sizes[definition] = _Size(objects, depth)
    return sizes[definition]


def _own_size(definition: Definition) -> int:
    objects = len(definition.objects)
    characters = sum(len(name) for names in definition.ids.values() for name in names)
    for obj in definition.objects:
        if (math := getattr(obj, "math", None)) is not None:
            objects += sum(1 for _ in math.nodes())
        for text in (getattr(obj, name, None) for name in ("name", "notes", "annotation")):
            characters += 0 if text is None else len(str(text))
    return objects + characters // _CHARACTERS_PER_OBJECT


def _prefixes(definition: Definition) -> Iterator[tuple[Submodel, str]]:
    """`M__` for the submodel `M`, or `M1__`, `M2__`... if another id could then begin alike."""
    if not definition.submodels:
        return
    names = [name for names in definition.ids.values() for name in names]
    longest = max(len(submodel.id or "") for submodel in definition.submodels) + 12
    taken = {start for name in names for start in starts(name[:longest])}
    chosen: set[str] = set()
    for submodel in definition.submodels:
        if not submodel.id:
            cause = "A submodel has no id."
            raise breach("comp-20607", cause, submodel, definition.origin.location)
        # An id inside the namespace of an earlier sibling needs a start of its own.
        stem = submodel.id
        while not chosen.isdisjoint(starts(stem)):
            stem = "_" + stem
        candidates = (f"{stem}{number or ''}__" for number in count())
        prefix = next(p for p in candidates if p not in taken and chosen.isdisjoint(starts(p)))
        chosen.add(prefix)
        taken.update(starts(prefix))
        yield submodel, prefix


def starts(name: str) -> Sequence[str]:
    """The beginnings of a name that end in two underscores."""
    if "__" not in name:
        return ()
    return [name[: i + 2] for i in range(len(name) - 1) if name.startswith("__", i)]
