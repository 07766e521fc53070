"""Checking an XPath, by itself and against its model."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from lxml import etree

from ...errors import Error, ModelError
from ...sedml import xpath
from ...sedml.models import LoadedModel
from ...sedml.notices import collecting
from ..context import Context
from ..diagnostic import Fault
from ..values import quoted

_EMPTY = etree.Element("empty")


def _scopes(context: Context) -> xpath.Scopes:
    return xpath.Scopes(context.document)


def _said(context: Context) -> set[str]:
    return set()


def _once(context: Context, message: str, target: str) -> Iterator[Fault]:
    """A fault that every target of a document shares is one mistake."""
    if message not in (said := context.cached(_said)):
        said.add(message)
        yield Fault(message, value=target)


def is_xpath(target: str) -> bool:
    try:
        with collecting([]):
            xpath.select(_EMPTY, target, {})
    except Error:
        return False
    return True


def syntax_faults(context: Context, owner: Any, target: str) -> Iterator[Fault]:
    if not is_xpath(target):
        yield Fault(f"The target {quoted(target)} is not an XPath to a node.", value=target)
        return
    for prefix in xpath.undeclared(target, context.cached(_scopes).of(owner)):
        message = f"The prefix {prefix!r} of this and perhaps later targets is not declared."
        yield from _once(context, message, target)


def repair_faults(context: Context, owner: Any, target: str, model: LoadedModel) -> Iterator[Fault]:
    """A target that a run would mend, because by the letter it selects nothing."""
    namespaces = context.cached(_scopes).of(owner)
    repairs: list[str] = []
    try:
        with collecting(repairs):
            xpath.select_one(model.tree, target, namespaces)
    except Error:
        return
    if not xpath.undeclared(target, namespaces):
        for repair in repairs:
            yield from _once(context, f"The target selects nothing as written. {repair}", target)


def match_faults(context: Context, owner: Any, target: str, model: LoadedModel) -> Iterator[Fault]:
    """A target that does not select exactly one node."""
    if not is_xpath(target):
        return
    try:
        with collecting([]):
            model.find(target, owner)
    except ModelError as error:
        yield Fault(sentence(error), value=target)
    except Error:
        return  # the model's submodels are out of reach
    else:
        yield from repair_faults(context, owner, target, model)


def sentence(error: BaseException) -> str:
    text = str(getattr(error, "cause", error))
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?")) else ".")
