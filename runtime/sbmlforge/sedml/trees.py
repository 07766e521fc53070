"""Small helpers for the lxml trees of models."""

from __future__ import annotations

from lxml import etree

Element = etree._Element


def local_name(name: object) -> str:
    """A tag or attribute name without its namespace."""
    return str(name).rpartition("}")[2]


def namespace(element: Element) -> str:
    """The element's namespace, or ""."""
    return str(element.tag).rpartition("}")[0].removeprefix("{")


def element_id(element: Element) -> str | None:
    """The `id` attribute, plain or in the element's own namespace."""
    return element.get("id") or element.get(f"{{{namespace(element)}}}id")
