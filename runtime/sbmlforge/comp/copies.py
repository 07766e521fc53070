"""One instance's objects, as the flat model holds them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sbmlforge_bindings.groups import Member
from sbmlforge_bindings.sbml import (
    Delay,
    EventAssignment,
    InitialAssignment,
    KineticLaw,
    LocalParameter,
    Model,
    RateRule,
    Rule,
)
from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.markup import Xml
from sbmlforge_bindings.support.objects import Element, ListOf, clone, parts, peek, walk
from sbmlforge_bindings.support.tree import Apply, Lambda, Malformed, Math, Symbol

from . import formulas
from .errors import Breach
from .factors import ONE, Factor
from .instances import Instance
from .names import Dangling, Names, Reference
from .replacements import Fate, Place
from .templates import Blanks, RdfLink, Template


class Copy:
    def __init__(
        self,
        instance: Instance,
        template: Template,
        fate: Fate,
        names: Names,
        report: Callable[[Breach], None],
    ) -> None:
        self.model: Model = clone(template.model)
        self.pairs: list[tuple[Element, Element]] = []
        """Each object of the definition, with its copy."""
        self.emptied: list[tuple[Element, str]] = []
        """The holder and field of each list that has lost an item."""
        self._instance = instance
        self._fate = fate
        self._names = names
        self._report = report
        self._scales = names.scales(instance)
        self._found: dict[tuple[str, str], Reference] = {}
        self._subject: Element = self.model
        self._removed = dict(fate.removed)

        for blanks, copy in zip(template.blanks, walk(self.model), strict=True):
            self.pairs.append((blanks.original, copy))
            if id(blanks.original) not in fate.gone:
                self._fill_in(blanks, copy)
        if self._removed:
            self._remove({id(original): copy for original, copy in self.pairs})

    def _fill_in(self, blanks: Blanks, copy: Any) -> None:
        original, ids, references, math_fields, links = blanks
        self._subject = original
        for plugin, field, _, name in ids:
            setattr(
                getattr(copy, plugin) if plugin else copy, field, f"{self._instance.prefix}{name}"
            )
        if adopted := self._fate.adopted.get(id(original)):
            for attribute in meta.info(copy).attributes:
                if attribute.defines in adopted:
                    setattr(copy, attribute.field, adopted[attribute.defines])
        for plugin, field, space, value in references:
            flat: str | list[str] | None
            if not isinstance(value, str):
                flat = [self._find(space, name).id for name in value]
            elif self._is_optional(original, space):
                flat = self._find_if_there(space, value)
            else:
                flat = self._find(space, value).id
            setattr(getattr(copy, plugin) if plugin else copy, field, flat)
        for field, math in math_fields:
            setattr(copy, field, self._math(original, copy, math))
        if links:
            copy.annotation = self._annotation(copy.annotation, links)

    def _is_optional(self, original: Element, space: str) -> bool:
        """The units of a submodel's Model, and the attributes of its lists, may go unused."""
        definition = self._instance.definition
        if self._instance.parent is None:
            return False
        if original is definition.model:
            return space == "UnitSId"
        return isinstance(original, ListOf) and definition.parents[id(original)] is definition.model

    def _find_if_there(self, space: str, name: str) -> str | None:
        try:
            return self._names.find(self._instance, space, name).id
        except Dangling:
            return None

    def _find(self, space: str, name: str) -> Reference:
        found = self._found.get((space, name))
        if found is None:
            try:
                found = self._found[space, name] = self._names.find(self._instance, space, name)
            except Dangling as error:
                return self._dangling(name, error)
        return found

    def _dangling(self, name: str, error: Dangling) -> Reference:
        instance, subject = self._instance, self._subject
        cause = f"The {instance.definition.describe(subject)} refers to {name!r}, which {error}."
        self._report(instance.fault("", cause, subject, name))
        if isinstance(subject, Member):
            self._removed[id(subject)] = subject
        return Reference(instance.prefix + name)

    def _math(self, original: Element, copy: Element, math: Math) -> Math:
        time, varying = self._scales.time, self._names.varying
        if isinstance(math, Malformed):
            if self._instance.parent is not None:
                cause = f"Its math is malformed, so its ids cannot be renamed: {math.reason}"
                self._report(self._instance.fault("", cause, original))
            return math
        if isinstance(math, Lambda):
            if time and any(map(_tells_time, math.nodes())):
                cause = "A function that uses time, delay or rateOf cannot take a time conversion."
                self._report(self._instance.fault("", cause, original))
            local = {name: Reference(name) for name in math.parameters}
            return formulas.convert(math, self._find, local, ONE, varying)
        if isinstance(original, KineticLaw):
            assert isinstance(copy, KineticLaw)
            return self._kinetic_law(original, copy, math)
        return self._factor(original).times(formulas.convert(math, self._find, {}, time, varying))

    def _factor(self, obj: Element) -> Factor:
        """What the result of an object's math is multiplied by."""
        if isinstance(obj, Delay):
            return self._scales.time
        target = None
        if isinstance(obj, InitialAssignment):
            target = obj.symbol
        elif isinstance(obj, Rule | EventAssignment):
            target = getattr(obj, "variable", None)
        if target is None or target not in self._instance.definition.ids["SId"]:
            return ONE
        try:
            factor = self._names.find(self._instance, "SId", target).factor
        except Dangling:
            return ONE  # reported for the attribute
        return factor / self._scales.time if isinstance(obj, RateRule) else factor

    def _kinetic_law(self, original: KineticLaw, copy: KineticLaw, math: Math) -> Math:
        """Local parameters keep their ids, unless one would hide something that the law needs."""
        local: dict[str, Reference] = {}
        kept: list[LocalParameter] = []
        listed = (peek(law, "local_parameters") or () for law in (original, copy))
        for old, new in zip(*listed, strict=True):
            if id(old) in self._fate.links:
                try:
                    local[old.id] = self._names.of(Place(self._instance, old), "SId", old.id)
                except Dangling as error:
                    if old.id in math.names():
                        self._dangling(old.id, error)
            elif id(old) not in self._fate.gone:
                kept.append(new)

        def converted(own: dict[str, Reference]) -> Math:
            time, varying = self._scales.time, self._names.varying
            return self._scales.rate.times(
                formulas.convert(math, self._find, local | own, time, varying)
            )

        if not kept:
            return converted({})
        if not (self._fate.links or self._instance.prefix):
            return converted({p.id: Reference(p.id) for p in kept})
        outer = converted({p.id: Reference("") for p in kept}).nodes()
        needed = {getattr(node, "id", None) or getattr(node, "function", "") for node in outer}
        taken = needed | {parameter.id for parameter in kept}
        own = {}
        for parameter in kept:
            name = parameter.id
            if name in needed:
                while parameter.id in taken:
                    parameter.id += "_"
                taken.add(parameter.id)
            own[name] = Reference(parameter.id)
        return converted(own)

    def _annotation(self, annotation: Xml, links: list[RdfLink]) -> Xml:
        renamed = Xml(annotation.view())  # a copy, which nothing else holds yet
        nodes = list(renamed.view().iter())
        for position, attribute, metaid in links:
            flat = self._find_if_there("ID", metaid) or self._instance.prefix + metaid
            nodes[position].set(attribute, f"#{flat}")
        return renamed

    def _remove(self, copies: dict[int, Element]) -> None:
        parents = self._instance.definition.parents
        doomed = {id(copies[key]) for key in self._removed if key in copies}
        for key in {id(parents[key]) for key in self._removed if key in copies}:
            parent = copies[key]
            if isinstance(parent, ListOf):
                parent[:] = [item for item in parent if id(item) not in doomed]
                self._note_emptied(copies[id(parents[key])], parent)
            for holder in parts(parent):
                for child in meta.info(holder).children:
                    value = peek(holder, child.field) if child.field else None
                    if id(value) in doomed:
                        setattr(holder, child.field, None)
                    elif child.kind == "many" and value:
                        value[:] = [item for item in value if id(item) not in doomed]

    def _note_emptied(self, owner: Element, items: Element) -> None:
        for holder in parts(owner):
            for child in meta.info(holder).children:
                if child.kind == "list" and peek(holder, child.field) is items:
                    self.emptied.append((holder, child.field))


def _tells_time(node: Math) -> bool:
    if isinstance(node, Symbol):
        return node.name == "time"
    return isinstance(node, Apply) and node.operator in ("delay", "rateOf")
