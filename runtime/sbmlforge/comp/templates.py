"""A model without its comp markup, ready to be copied for each instance."""

from __future__ import annotations

from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.objects import Element, clone, is_blank, parts, walk

from . import unknown
from .instances import Instance


class Template:
    def __init__(self, instance: Instance) -> None:
        definition = instance.definition
        self.model = clone(definition.model)
        self.dropped: set[str] = set()
        """The namespaces of the unknown packages that lost something."""
        copies = list(walk(self.model))
        for obj in copies:
            if (stray := unknown.misplaced(obj)) is not None:
                tag = str(stray.view().tag).rpartition("}")[2]
                cause = f"It has a <{tag}> that comp does not allow there."
                raise instance.fault("comp-10102", cause, obj)
            self.dropped |= unknown.strip(obj, everything=instance.parent is not None)
            if obj.extras is not None:
                obj.extras.order = ()
            if hasattr(type(obj), "comp"):
                obj.comp = None  # type: ignore[attr-defined]

        original = dict(zip(map(id, copies), definition.objects, strict=True))
        kept = list(walk(self.model))
        self.originals: list[Element] = [original[id(obj)] for obj in kept]
        """The definition's object for each that `walk` gives of a copy."""
        self.packages = {
            meta.info(part).module
            for obj in kept
            for part in parts(obj)
            if part is obj or not is_blank(part)
        } - {"sbml", "comp"}
