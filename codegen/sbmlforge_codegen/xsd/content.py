"""Content models, as children."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from xsdata.models import xsd

from ..model import Child, Module
from ..names import plural, snake
from .schema import MATHML, Schema

_DEEPEST_GROUP = 50


def particle_of(owner: Any) -> Any:
    """The sequence, choice, `all` or group that a type or group holds, if any."""
    return owner.sequence or owner.choice or owner.all or getattr(owner, "group", None)


def _repeats(node: Any) -> bool:
    return str(node.max_occurs) not in ("0", "1")


class ContentBuilder:
    """Flattens nested sequences, choices and groups into a class's children."""

    def __init__(
        self,
        schema: Schema,
        module: Module,
        class_of: Callable[[xsd.Element, bool], tuple[str, str]],
    ) -> None:
        self._schema = schema
        self._module = module
        self._class_of = class_of

    def children(self, particle: Any, required: bool = True, depth: int = 0) -> list[Child]:
        required = required and particle.min_occurs != 0
        if isinstance(particle, xsd.Element):
            return self._gathered(particle, [particle], required)
        named = self._schema.annotations(particle).take("field")
        if _repeats(particle) or named:
            return self._gathered(particle, list(self._elements(particle, depth)), required)
        parts = self._parts(particle, depth)
        required = required and (len(parts) == 1 or not isinstance(particle, xsd.Choice))
        return [child for part in parts for child in self.children(part, required, depth + 1)]

    def _parts(self, node: Any, depth: int) -> list[Any]:
        if depth > _DEEPEST_GROUP:
            raise self._schema.error(node, "a group contains itself")
        if isinstance(node, xsd.Group):
            inner = particle_of(self._schema.find("group", node, node.ref))
            return [inner] if inner else []
        kinds = ("elements", "groups", "choices", "sequences")
        return self._schema.ordered(*(getattr(node, kind, ()) for kind in kinds))

    def _elements(self, node: Any, depth: int) -> Iterator[xsd.Element]:
        if isinstance(node, xsd.Element):
            yield node
        else:
            for part in self._parts(node, depth):
                yield from self._elements(part, depth + 1)

    def _gathered(self, particle: Any, uses: list[xsd.Element], required: bool) -> list[Child]:
        """One child for all of `uses` that have classes, and one for each of the others."""
        repeated = _repeats(particle) or any(_repeats(use) for use in uses)
        children: list[Child] = []
        shared = Child(place=self._schema.place(particle), kind="object", tags={})
        for use in uses:
            for tag, kind, name, doc in self._choices(use, repeated):
                child = shared if name else Child(place=self._schema.place(use), kind=kind, tags={})
                if not child.tags:
                    children.append(child)
                child.tags[tag] = name
                if len(uses) == 1:
                    child.doc = doc
                for alias in self._schema.annotations(use).words("aliases"):
                    child.aliases[alias] = tag
        # A second container means nothing, even where a schema allows it.
        if repeated and not (
            len(shared.tags) == 1 and next(iter(shared.tags)).startswith("listOf")
        ):
            shared.kind = "many"
        if len(uses) == 1 and uses[0].ref and len(shared.tags) > 1:
            head = snake(uses[0].ref.rpartition(":")[2])  # of a substitution group
            shared.field_name = plural(head) if repeated else head
        if len(children) == 1:
            optional = all(use.min_occurs == 0 for use in uses)
            if required and not optional:
                children[0].required = self._module.all_versions
            for node in (*(uses if len(uses) == 1 else ()), particle):
                self._annotate(children[0], node)
        return children

    def _annotate(self, child: Child, node: object) -> None:
        notes = self._schema.annotations(node)
        notes.take("aliases")
        child.field_name = notes.take("field") or child.field_name
        if (required := notes.versions("required")) is not None:
            child.required = required
        notes.finish(child)

    def _choices(self, use: xsd.Element, repeated: bool) -> Iterator[tuple[str, Any, str, str]]:
        """Tag, kind, class and doc of the element, and of each that may stand in for it."""
        schema = self._schema
        if use.ref and schema.name(use, use.ref) == (MATHML, "math"):
            yield "math", "math", "", schema.doc(use)
            return
        if use.ref and schema.is_foreign(use, use.ref):
            return  # it gets no field; if a file has it, it is kept with the extras
        elements = [schema.find("element", use, use.ref) if use.ref else use]
        for element in elements:
            if not element.name:
                raise schema.error(element, "an element needs a name or a ref")
            if not element.abstract:
                doc = schema.doc(use) or schema.doc(element)
                yield element.name, *self._class_of(element, repeated), doc
            if use.ref:
                elements += [
                    other
                    for other in schema.declared["element"].values()
                    if (other.substitution_group or "").rpartition(":")[2] == element.name
                    and not any(other is seen for seen in elements)
                ]
