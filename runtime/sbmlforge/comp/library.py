"""The models that a document can instantiate, its own and those of other documents."""

from __future__ import annotations

import hashlib

from sbmlforge_bindings.comp import ExternalModelDefinition, Submodel
from sbmlforge_bindings.sbml import Document, Model
from sbmlforge_bindings.support.errors import suggestion

from .. import documents
from ..errors import Error, LimitError
from .definitions import Definition, Origin
from .errors import Breach, breach
from .resolvers import Resolver

MAX_DOCUMENTS = 20_000


class Library:
    """Reads each document once, and indexes each model once."""

    def __init__(self, document: Document, resolver: Resolver) -> None:
        self.main = Origin(document, None if document.source is None else str(document.source))
        self.changed: dict[int, Breach] = {}
        """The external model definitions met so far whose checksum does not match."""
        self._resolver = resolver
        self._origins: dict[str, Origin] = {}
        self._sources: dict[tuple[str, str | None], Origin | Exception] = {}
        self._definitions: dict[int, Definition] = {}

    def definition(self, model: Model, origin: Origin) -> Definition:
        if id(model) not in self._definitions:
            self._definitions[id(model)] = Definition(model, origin)
        return self._definitions[id(model)]

    def instantiated(self, submodel: Submodel, origin: Origin) -> Definition:
        """The model that a submodel of `origin` is an instance of."""
        name = submodel.model_ref or ""
        found = origin.models.get(name)
        if found is None:
            cause = f"The document has no model {name!r}.{suggestion(name, origin.models)}"
            raise breach("comp-20615", cause, submodel, origin.location, name)
        if isinstance(found, Model):
            return self.definition(found, origin)
        return self.external(found, origin)

    def external(self, start: ExternalModelDefinition, origin: Origin) -> Definition:
        """The model at the end of a chain of external model definitions."""
        chain: dict[int, ExternalModelDefinition] = {}
        link: Model | ExternalModelDefinition = start
        while isinstance(link, ExternalModelDefinition) and id(link) not in self._definitions:
            if id(link) in chain:
                route = " > ".join(f"{e.id} ({e.source})" for e in chain.values())
                cause = f"The external model definitions form a cycle: {route}."
                raise breach("comp-20310", cause, link, origin.location, link.source)
            chain[id(link)] = link
            link, origin = self._follow(link, origin)
        found = self.definition(link, origin) if isinstance(link, Model) else None
        found = found or self._definitions[id(link)]
        self._definitions.update(dict.fromkeys(chain, found))
        return found

    def source(self, link: ExternalModelDefinition, origin: Origin) -> Origin:
        """The document that an external model definition of `origin` names."""
        key = (link.source or "", origin.location)
        if key not in self._sources:
            try:
                self._sources[key] = self._load(*key)
            except LimitError:
                raise
            except (OSError, LookupError, Error) as error:
                self._sources[key] = error
        found = self._sources[key]
        if isinstance(found, Exception):
            cause = f"The source {link.source!r} cannot be used: {str(found).rstrip('.')}."
            raise breach("comp-20304", cause, link, origin.location, link.source) from found
        if link.md5 and link.md5.strip().lower() not in found.checksums:
            cause = (
                f"{link.source!r} has changed: its md5 is {found.checksums[0]}, not {link.md5}. "
                "To accept the change, update or remove the md5 attribute."
            )
            self.changed[id(link)] = breach("comp-20306", cause, link, origin.location, link.md5)
        return found

    def _follow(
        self, link: ExternalModelDefinition, origin: Origin
    ) -> tuple[Model | ExternalModelDefinition, Origin]:
        other, name = self.source(link, origin), link.model_ref
        found = other.models.get(name) if name else other.document.model
        if found is None:
            missing = f"model {name!r}.{suggestion(name, other.models)}" if name else "main model."
            cause = f"{link.source!r} has no {missing}"
            raise breach("comp-20305", cause, link, origin.location, name)
        return found, other

    def _load(self, source: str, base: str | None) -> Origin:
        location, content = self._resolver(source, base)
        if location not in self._origins:
            if len(self._origins) >= MAX_DOCUMENTS:
                raise LimitError(f"The model draws on more than {MAX_DOCUMENTS:,} other documents.")
            document = documents.load(documents.parse(content, source=location), Document)
            aligned = self._aligned(document)
            self._origins[location] = Origin(aligned, location, _checksums(content), document.level)
        return self._origins[location]

    def _aligned(self, document: Document) -> Document:
        """The document in the main one's level and version, since the two will be one model."""
        main = self.main.document
        if document.version_name == main.version_name:
            return document
        from ..sbml.conversion import convert

        return convert(document, level=main.level or 3, version=main.version or 2)


def _checksums(content: bytes) -> tuple[str, ...]:
    unix = content.replace(b"\r\n", b"\n")
    forms = (content, unix, unix.replace(b"\n", b"\r\n"))
    return tuple(hashlib.md5(form, usedforsecurity=False).hexdigest() for form in forms)
