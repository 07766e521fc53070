"""The annotations in our own namespace, which XSD and UML schemas share (docs/schemas.md)."""

from __future__ import annotations

from collections.abc import Sequence

from lxml import etree

from .model import Attribute, Declaration, Place, Rules, SchemaError, Versions

NAMESPACE = "urn:sbmlforge:schema"
_PREFIX = f"{{{NAMESPACE}}}"


class Annotations:
    """The `sf:` attributes of one schema element. What nobody takes becomes an option."""

    def __init__(self, element: etree._Element, place: Place, versions: Sequence[str]) -> None:
        self.place = place
        self._known = list(versions)
        self._values = {
            name.removeprefix(_PREFIX): " ".join(value.split())
            for name, value in element.items()
            if name.startswith(_PREFIX)
        }

    def take(self, name: str) -> str | None:
        return self._values.pop(name, None)

    def words(self, name: str) -> tuple[str, ...]:
        return tuple((self.take(name) or "").split())

    def versions(self, name: str) -> Versions | None:
        text = self.take(name)
        return None if text is None else self.parse_versions(text)

    def parse_versions(self, text: str) -> Versions:
        """Names (`L2V4`), levels (`L3`) and ranges (`L2V2-L2V5`, `L2V2-`), by space or comma."""
        found: set[str] = set()
        for word in text.replace(",", " ").split():
            first, dash, last = word.partition("-")
            start = self._positions(first)[0] if first else 0
            end = (last if dash else first) and self._positions(last or first)[-1] + 1
            found.update(self._known[start : end or None])
        return frozenset(found)

    def _positions(self, word: str) -> list[int]:
        found = [i for i, v in enumerate(self._known) if v == word or v.startswith(word + "V")]
        if not found:
            known = ", ".join(self._known)
            raise SchemaError(self.place, f"there is no version {word!r}; the schema has {known}")
        return found

    def by_version(self, word: str) -> dict[str, str]:
        """`value` or `value@VERSIONS`, as the value of each version."""
        value, at, versions = word.partition("@")
        chosen = self.parse_versions(versions) if at else self._known
        return {version: value for version in self._known if version in chosen}

    def rules(self) -> Rules:
        """`sf:rules="allowed=20623@L3 allowed=10103@L2 type=20608"`."""
        rules: Rules = {}
        for word in self.words("rules"):
            kind, equals, number = word.partition("=")
            if not (kind and equals and number):
                raise SchemaError(self.place, f"sf:rules takes kind=number, not {word!r}")
            rules.setdefault(kind, {}).update(self.by_version(number))
        return rules

    def finish(self, declaration: Declaration) -> None:
        """Apply what any declaration may carry. Call it last."""
        if (versions := self.versions("versions")) is not None:
            declaration.versions = versions
        declaration.doc = self.take("doc") or declaration.doc
        declaration.rules.update(self.rules())
        declaration.options.update(self._values)

    def finish_attribute(self, attribute: Attribute) -> None:
        """Apply what an attribute may carry. Call it last."""
        attribute.field_name = self.take("field") or attribute.field_name
        if (required := self.versions("required")) is not None:
            attribute.required = required
        for word in self.words("default"):
            attribute.defaults.update(self.by_version(word))
        attribute.initial = self.take("initial") or attribute.initial
        attribute.aliases += self.words("aliases")
        for word in self.words("name"):
            attribute.names.update(self.by_version(word))
        attribute.defines = self.take("defines") or attribute.defines
        attribute.refers = self.take("refers") or attribute.refers
        attribute.targets = self.words("targets") or attribute.targets
        self.finish(attribute)
