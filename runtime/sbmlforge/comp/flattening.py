"""Flattening: a composed model as one model without comp."""

from __future__ import annotations

import copy
import warnings

from sbmlforge_bindings.groups import Member
from sbmlforge_bindings.sbml import Document
from sbmlforge_bindings.support.documents import no_collection
from sbmlforge_bindings.support.objects import clone, peek, walk

from .. import documents
from ..errors import ArgumentError, SbmlforgeWarning, UnsupportedError
from . import fluxes, merging, unknown
from .copies import Copy
from .definitions import Definition
from .errors import Breach
from .instances import Instance, instantiate
from .library import Library
from .names import Names
from .pointers import Pointers
from .replacements import Place, Replacements
from .resolvers import FileResolver, Resolver
from .templates import Template

MAX_OBJECTS = 5_000_000


def is_composed(document: Document) -> bool:
    """Whether a document uses comp, so that flattening would change it."""
    holders = (document, document.model)
    return "comp" in document.packages or any(
        holder is not None and peek(holder, "comp") is not None for holder in holders
    )


def flatten(
    document: documents.Source,
    *,
    resolver: Resolver | None = None,
    allow_urls: bool = False,
    max_objects: int = MAX_OBJECTS,
) -> Document:
    """A new document in which the main model holds the content of all its submodels.

    External models are found relative to the file that names them, and on the web only with
    `allow_urls`. A `resolver` finds them in a way of your own. `max_objects` bounds what the
    submodels may add. A cycle, a missing or changed file, or a dangling reference is a
    `CompositionError`.
    """
    if resolver is not None and allow_urls:
        raise ArgumentError("allow_urls is for the default resolver. Give one or the other.")
    loaded = documents.load(document, Document)
    library = Library(loaded, resolver or FileResolver(allow_urls=allow_urls))
    result = Flattening(library, Pointers(library), max_objects)
    for fault in (*library.changed.values(), *result.faults):
        if not isinstance(fault.subject, Member):
            raise fault
    for cause in result.unscaled:
        raise UnsupportedError(cause)
    notes = [f"{fault} It is left out." for fault in result.faults]
    for note in dict.fromkeys([*notes, *result.notes]):
        warnings.warn(note, SbmlforgeWarning, stacklevel=2)
    return result.document


class Flattening:
    """The flat document, with what validation needs to know of how it came about."""

    def __init__(self, library: Library, pointers: Pointers, max_objects: int) -> None:
        self.faults: list[Breach] = []
        """What is wrong with the result, but did not stop the work."""
        self.idle: list[Breach] = []
        """What is invalid, but has no effect on the result."""
        self.unscaled: list[str] = []
        """Where a valid model needs a conversion that the result does not have."""
        self.notes: list[str] = []
        self._copies: list[tuple[Instance, Copy]] = []
        self._templates: dict[Definition, Template] = {}

        source = library.main.document
        shell = copy.copy(source)
        shell.model = None
        shell.disable("comp")
        self.document = clone(shell)
        unknown.strip(self.document, everything=False)
        if self.document.extras is not None:
            self.document.extras.order = ()
        if source.model is not None:
            top = library.definition(source.model, library.main)
            with no_collection():
                self._build(instantiate(top, library, max_objects), pointers)

    def origins(self) -> dict[int, Place]:
        """Where each object of the flat model comes from, by its identity."""
        return {
            id(flat): Place(instance, original)
            for instance, made in self._copies
            for original, flat in made.pairs
        }

    def _build(self, instances: list[Instance], pointers: Pointers) -> None:
        replacements = Replacements(instances, pointers)
        self.notes += replacements.ignored.values()
        self.idle = replacements.idle
        names = Names(instances[0], replacements)
        defaults: dict[Instance | None, merging.Defaults] = {}
        for instance in instances:
            fate = replacements.fates[instance]
            if fate.dropped:
                continue
            made = Copy(instance, self._template(instance), fate, names, self.faults.append)
            self._copies.append((instance, made))
            self.unscaled += fluxes.unscaled(instance, self._template(instance), fate, names)
            if instance.parent is None:
                flat = self.document.model = made.model
            else:
                outer = defaults.get(instance.parent, {})
                defaults[instance] = merging.hand_down(made.model, outer, flat)
                merging.merge(made.model, flat)
        for _, parameter, assignment in names.products:
            flat.parameters.append(parameter)
            flat.initial_assignments.append(assignment)
        # A list without items is invalid in Level 3 Version 1, even if it has a metaid.
        for _, made in self._copies:
            for holder, field in made.emptied:
                if not peek(holder, field):
                    setattr(holder, field, None)
        self._drop_unknown_packages()

    def _template(self, instance: Instance) -> Template:
        definition = instance.definition
        if definition not in self._templates:
            template = self._templates[definition] = Template(instance)
            self._refuse_unknown_packages(instance, template)
            if instance.parent is not None:
                self._declare_packages(instance, template)
        return self._templates[definition]

    def _refuse_unknown_packages(self, instance: Instance, template: Template) -> None:
        affected = [n for n in unknown.required(self.document) if n in template.dropped]
        if instance.parent is not None:
            affected += unknown.required(instance.definition.origin.document)
        if affected:
            cause = (
                f"The package {affected[0]} is required, so it can change the mathematics. "
                "It is unknown, so its ids cannot be renamed."
            )
            raise instance.fault("", cause, instance.definition.model)

    def _declare_packages(self, instance: Instance, template: Template) -> None:
        for package in sorted(template.packages):
            version = instance.definition.origin.document.package_version(package)
            current = self.document.package_version(package)
            if version and current and version != current:
                cause = f"It uses {package} {version}, and the rest of the model {current}."
                raise instance.fault("", cause, instance.definition.model)
            self.document.enable(package, version)

    def _drop_unknown_packages(self) -> None:
        dropped: dict[str, Definition] = {}
        for definition, template in self._templates.items():
            for namespace in sorted(template.dropped):
                dropped.setdefault(namespace, definition)
        if not dropped:
            return
        still_used = {name for obj in walk(self.document) for name in unknown.used(obj)}
        for namespace, definition in dropped.items():
            self.notes.append(
                f"The package {namespace} is unknown, so what the {definition.describe()} has of "
                "it is left out."
            )
            if namespace not in still_used:
                unknown.undeclare(self.document, namespace)
