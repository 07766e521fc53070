"""A model as its document states it, indexed once for all its instances."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property

from sbmlforge_bindings.comp import ExternalModelDefinition, Submodel
from sbmlforge_bindings.sbml import Document, LocalParameter, Model
from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.objects import Element, children, parts, peek


@dataclass(eq=False)
class Origin:
    """A document that holds models."""

    document: Document
    location: str | None
    checksums: tuple[str, ...] = ()
    """An external document's md5 as it is, then with each line ending, which transfers change."""
    level: int | None = None
    """The level that an external document was written in."""

    @cached_property
    def models(self) -> dict[str, Model | ExternalModelDefinition]:
        """What a `modelRef` can name here."""
        found: list[Model | ExternalModelDefinition] = []
        if self.document.model is not None:
            found.append(self.document.model)
        if plugin := peek(self.document, "comp"):
            found += peek(plugin, "model_definitions") or ()
            found += peek(plugin, "external_model_definitions") or ()
        return {model.id: model for model in reversed(found) if model.id}


class Definition:
    def __init__(self, model: Model, origin: Origin) -> None:
        self.model = model
        self.origin = origin
        self.objects: list[Element] = []
        """The model and all inside it, parents first."""
        self.parents: dict[int, Element] = {}
        stack: list[Element] = [model]
        while stack:
            obj = stack.pop()
            self.objects.append(obj)
            below = children(obj)
            self.parents.update(dict.fromkeys(map(id, below), obj))
            stack += below[::-1]

        self.ids: defaultdict[str, dict[str, Element]] = defaultdict(dict)
        """By id space, the object of each id. Local parameters are in none but `ID`."""
        for obj in (*self.objects[1:], model):  # the model's own id yields to any other
            for space, name in identifiers(obj).items():
                self.ids[space].setdefault(name, obj)

        plugin = peek(model, "comp")
        self.submodels: list[Submodel] = list(peek(plugin, "submodels") or ()) if plugin else []

    @cached_property
    def scoped_ids(self) -> set[tuple[str | None, str]]:
        """The space and value of each id that holds only near its element, and so stays."""
        return {
            (attribute.defines, getattr(obj, attribute.field))
            for obj in self.objects
            for attribute in meta.info(obj).attributes
            if attribute.defines and "scope" in attribute.options
        }

    def describe(self, obj: Element | None = None) -> str:
        """An object of the model in words, such as `kineticLaw of reaction 'R1'`."""
        words = []
        obj = self.model if obj is None else obj
        while True:
            name = getattr(obj, "id", None)
            target = getattr(obj, "variable", None) or getattr(obj, "symbol", None)
            tag = "model" if obj is self.model else meta.info(obj).tag
            if name or target:
                words.append(f"{tag} {name!r}" if name else f"{tag} for {target!r}")
            elif not words or not tag.startswith("listOf"):
                words.append(tag)
            parent = self.parents.get(id(obj))
            if name or parent is None or parent is self.model:
                return " of ".join(words)
            obj = parent


def definers(obj: Element) -> Iterator[tuple[Element, meta.Attribute]]:
    """The attributes that give the object an id in a model-wide space, each with its holder."""
    for holder in parts(obj):
        for attribute in _defining(holder._class_name):
            if getattr(holder, attribute.field):
                yield holder, attribute


def identifiers(obj: Element) -> dict[str, str]:
    """The object's id in each model-wide space."""
    found: dict[str, str] = {}
    for holder, attribute in definers(obj):
        found.setdefault(attribute.defines or "", getattr(holder, attribute.field))
    return found


@cache
def _defining(class_name: str) -> tuple[meta.Attribute, ...]:
    table = meta.named(class_name)
    local = issubclass(table.cls, LocalParameter)
    attributes = (a for a in table.attributes if a.defines and "scope" not in a.options)
    return tuple(a for a in attributes if not (local and a.field == "id"))
