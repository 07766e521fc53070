"""XML that is kept as it is: notes, annotations and the elements of unknown packages."""

from __future__ import annotations

import copy
import re
from collections.abc import Iterator
from typing import Any, Self

from lxml import etree

from .parsing import parse_xml
from .values import escape_text

XHTML = "http://www.w3.org/1999/xhtml"

_MARKUP = re.compile(r"<(?:[^\W\d]|[!?])")
_PROSE = ("notes", "message")


class Xml:
    """One immutable XML element. `str` gives its source.

    Two are equal if their names, attributes and text are, whatever their prefixes and indentation.
    """

    __slots__ = ("_element",)
    _element: etree._Element

    def __init__(self, content: str | etree._Element) -> None:
        if not isinstance(content, str):
            self._element = copy.deepcopy(content)
        elif content.startswith(("<!--", "<?")) and not content.startswith("<?xml "):
            self._element = parse_xml(f"<x>{content}</x>")[0]
        else:
            self._element = parse_xml(content)

    @classmethod
    def share(cls, element: etree._Element) -> Self:
        """Wrap an element without copying it. The caller must leave it unchanged from then on."""
        xml = object.__new__(cls)
        xml._element = element
        return xml

    def view(self) -> etree._Element:
        """The lxml element itself, for reading only."""
        return self._element

    def element(self) -> etree._Element:
        """A copy as an lxml element, free to change."""
        return Xml(str(self))._element

    @property
    def text(self) -> str:
        """The text without its markup, on one line."""
        if not isinstance(self._element.tag, str):
            return (self._element.text or "").strip()
        return " ".join("".join(self._element.itertext(etree.Element)).split())

    def _content(self) -> Iterator[tuple[Any, ...]]:
        top = self._element
        for node in top.iter():
            tag = node.tag
            if node is top and isinstance(tag, str):
                tag = tag.rpartition("}")[2]  # it takes the namespace of the document it is in
            tail = "" if node is top else (node.tail or "").strip()
            yield tag, len(node), sorted(node.items()), (node.text or "").strip(), tail

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Xml):
            return NotImplemented
        return self._element is other._element or list(self._content()) == list(other._content())

    def __hash__(self) -> int:
        return hash(self.text)

    def __str__(self) -> str:
        return etree.tostring(self._element, encoding="unicode", with_tail=False)

    def __repr__(self) -> str:
        text = self.text
        return f"<Xml {text[:40] + '...' if len(text) > 43 else text!r}>"

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Xml, (str(self),)


def as_xml(content: Xml | str, tag: str) -> Xml:
    """The element `tag`, given as itself, as its content, or as plain text for a paragraph."""
    if isinstance(content, Xml):
        return content
    text = content.strip()
    if not _MARKUP.match(text):
        return Xml(f'<{tag}><p xmlns="{XHTML}">{escape_text(text)}</p></{tag}>')
    wrapped = Xml(f"<{tag}>{text}</{tag}>").view()
    whole = len(wrapped) == 1 and str(wrapped[0].tag).rpartition("}")[2] == tag
    if not whole and tag in _PROSE and any(str(child.tag).isalnum() for child in wrapped):
        # HTML without its namespace. Inside a `div`, text between the elements is valid too.
        if text.startswith(("<html", "<body")):
            return Xml(f"<{tag}>{text[:5]} xmlns={XHTML!r}{text[5:]}</{tag}>")
        return Xml(f'<{tag}><div xmlns="{XHTML}">{text}</div></{tag}>')
    return Xml.share(wrapped[0] if whole else wrapped)
