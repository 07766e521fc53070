"""The key-value pairs that Version 3 lets any element carry in its annotation."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from lxml import etree

from sbmlforge_bindings.sbml import SBase
from sbmlforge_bindings.support.markup import Xml

from ..errors import ArgumentError

NAMESPACE = "http://sbml.org/fbc/keyvaluepair"
LIST = f"{{{NAMESPACE}}}listOfKeyValuePairs"
PAIR = f"{{{NAMESPACE}}}keyValuePair"


class KeyValuePair(NamedTuple):
    """One item of data about an element. `uri` names what defines the key."""

    key: str
    value: str | None = None
    uri: str | None = None
    id: str | None = None
    name: str | None = None


def key_value_pairs(element: SBase) -> dict[str, KeyValuePair]:
    """An element's pairs by key, in the file's order. Of two with one key, the first counts."""
    pairs: dict[str, KeyValuePair] = {}
    if element.annotation is not None:
        for node in element.annotation.view().iterfind(f"{LIST}/{PAIR}"):
            values = {name.rpartition("}")[2]: value for name, value in node.items()}
            key = values.get("key", "")
            pairs.setdefault(key, KeyValuePair(key, *map(values.get, KeyValuePair._fields[1:])))
    return pairs


def key_value_annotation(element: SBase, pairs: Iterable[KeyValuePair]) -> Xml | None:
    """An element's annotation with its pairs replaced by these. All else is kept."""
    root = element.annotation.element() if element.annotation else etree.Element("annotation")
    for old in root.findall(LIST):
        root.remove(old)
    holder = etree.Element(LIST, nsmap={None: NAMESPACE})
    keys = set()
    for pair in pairs:
        if pair.key in keys:
            raise ArgumentError(f"The key {pair.key!r} is given twice.")
        keys.add(pair.key)
        attributes = {name: text for name, text in pair._asdict().items() if text is not None}
        try:
            etree.SubElement(holder, PAIR, attributes)
        except (TypeError, ValueError) as error:
            raise ArgumentError(f"The pair {pair.key!r} is not text that XML can hold.") from error
    if keys:
        root.append(holder)
    return Xml(root) if len(root) else None
