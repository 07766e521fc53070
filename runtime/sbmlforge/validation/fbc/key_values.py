"""Key-value pairs. They stand in annotations, where the schemas do not reach."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING

from lxml import etree

from sbmlforge_bindings.sbml import SBase
from sbmlforge_bindings.support.parsing import line_of

from ...fbc.key_values import LIST, PAIR, KeyValuePair
from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import not_checked, rule

if TYPE_CHECKING:
    from lxml.etree import _Element

not_checked("fbc-21504 fbc-21505 fbc-21506 fbc-21507", "Every attribute value is a string.")
not_checked("fbc-21508", "A list of key-value pairs is recognised by that namespace alone.")

_CORE = ("metaid", "sboTerm")


def _within(element: SBase, path: str) -> list[_Element]:
    return element.annotation.view().findall(path) if element.annotation is not None else []


def _strangers(node: _Element, allowed: Collection[str], qualified: bool) -> Iterator[Fault]:
    for name in map(etree.QName, node.keys()):
        if bool(name.namespace) == qualified and name.localname not in allowed:
            message = f"Its <{etree.QName(node).localname}> has the attribute {name.localname!r}."
            yield Fault(message, value=name.localname, line=line_of(node))


@rule("fbc-21501", "A key-value pair has only known attributes.", on=SBase, versions="V3")
def pair_core_attributes(element: SBase, context: Context) -> Faults:
    for pair in _within(element, f"{LIST}/{PAIR}"):
        yield from _strangers(pair, _CORE + KeyValuePair._fields, qualified=False)


@rule("fbc-21502", "A key-value pair holds only notes and an annotation.", on=SBase, versions="V3")
def pair_elements(element: SBase, context: Context) -> Faults:
    for child in _within(element, f"{LIST}/{PAIR}/*"):
        if (name := etree.QName(child).localname) not in ("notes", "annotation"):
            yield Fault(f"<{name}> has no place in a key-value pair.", line=line_of(child))


@rule("fbc-21503", "A key-value pair has a key that no other has.", on=SBase, versions="V3")
def pair_key(element: SBase, context: Context) -> Faults:
    seen = set()
    for pair in _within(element, f"{LIST}/{PAIR}"):
        yield from _strangers(pair, KeyValuePair._fields, qualified=True)
        key = next((v for k, v in pair.items() if etree.QName(k).localname == "key"), None)
        if key is None:
            yield Fault("One of its key-value pairs has no key.", line=line_of(pair))
        elif key in seen:
            message = f"Two of its key-value pairs have the key {key!r}."
            yield Fault(message, value=key, line=line_of(pair), severity="warning")
        seen.add(key)


@rule("fbc-21509", "A list of key-value pairs has only known attributes.", on=SBase, versions="V3")
def list_attributes(element: SBase, context: Context) -> Faults:
    for holder in _within(element, LIST):
        yield from _strangers(holder, _CORE, qualified=False)
