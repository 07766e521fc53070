"""Writing kept XML into a document, where other namespaces may be in force than where it was."""

from __future__ import annotations

import re

from .markup import Xml
from .values import escape

_START_TAG = re.compile(r'<(?:([^\s:/>]+):)?[^\s/>]+((?: xmlns(?::[^=]+)?="[^"]*")*)')
_DECLARATION = re.compile(r' xmlns:?([^=]*)="([^"]*)"')


class Fragments:
    """Serialises kept XML without the declarations that its place already has."""

    def __init__(self) -> None:
        self._known: dict[tuple[str | None, str, str | None], str] = {}
        self.scope: dict[str, str] = {}
        """The namespaces in force, by prefix; "" is the default one."""

    def enter(self, scope: dict[str, str]) -> dict[str, str]:
        """Put other namespaces in force, and return the earlier ones."""
        earlier, self.scope = self.scope, scope
        self._known.clear()
        return earlier

    def text(self, xml: Xml, namespace: str | None = None) -> str:
        """The source of `xml`, with its outer element moved to `namespace` if one is given."""
        text = str(xml)
        tag = None if text[1] in "!?" else _START_TAG.match(text)
        if tag is None:
            return text
        key = (tag[1], tag[2], namespace)
        if key not in self._known:
            declared = {"": "", **dict(_DECLARATION.findall(tag[2]))}
            if namespace is not None:
                declared[tag[1] or ""] = escape(namespace)
            self._known[key] = declarations(
                {p: name for p, name in declared.items() if escape(self.scope.get(p, "")) != name}
            )
        return text[: tag.start(2)] + self._known[key] + text[tag.end(2) :]


def declarations(escaped: dict[str, str]) -> str:
    return "".join([f' xmlns{p and ":"}{p}="{name}"' for p, name in escaped.items()])
