"""Finds the targets of changes and variables in a model's XML."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from lxml import etree

from sbmlforge_bindings.sedml import SedDocument
from sbmlforge_bindings.support.errors import suggestion
from sbmlforge_bindings.support.objects import children

from ..errors import LimitError, ModelError
from .notices import warn
from .trees import Element, element_id, local_name

MAX_LENGTH = 10_000

Namespaces = Mapping[str, str]
Memo = dict[object, dict[str | None, list[Element]]]
"""Elements by id, so that a target for each of thousands of reactions is no search. Whoever edits
more than a value must clear it."""

_NAME = r"[^\W\d][\w.-]*"
_TOKEN = re.compile(rf"""'[^']*'|"[^"]*"|{_NAME}(?::(?:{_NAME}|\*))?|\d+\.?\d*|::|//|\.\.|\S""")
_LAST_ATTRIBUTE = re.compile(rf"(.*[^/])/\s*@({_NAME}(?::{_NAME})?)\s*", re.DOTALL)
_BY_ID = re.compile(rf"""({_NAME}|\*)\[\s*@(?:{_NAME}:)?id\s*=\s*['"]([^'"]*)['"]\s*\]""")
_KEYED = re.compile(
    rf"""((?:/{_NAME}(?::{_NAME})?)+)\[@({_NAME}(?::{_NAME})?)=(['"])([^'"]*)\3\]((?:/[^|]*)?)"""
)
_BEFORE_OPERAND = frozenset(["", *"@([,/|+-=<>", "::", "//"])
_OUTWARD = ("..", "parent", "ancestor", "following", "preceding")


class AttributeNode(NamedTuple):
    """An attribute of an element, which need not be set."""

    element: Element
    name: str
    """In lxml's notation: `{namespace}name`, or a plain name."""


Node = Element | AttributeNode


class Scopes:
    """The namespace prefixes that are in force at each object of a document."""

    def __init__(self, document: SedDocument) -> None:
        self._root = {k: v for k, v in document.namespaces.items() if k}
        self._inner: dict[int, Namespaces] = {}
        stack: list[tuple[Any, Namespaces]] = [(document, self._root)]
        while stack:
            obj, scope = stack.pop()
            if obj.extras is not None and obj.extras.namespaces:
                scope = {**scope, **{k: v for k, v in obj.extras.namespaces.items() if k}}
            if scope is not self._root:
                self._inner[id(obj)] = scope
            stack.extend((child, scope) for child in children(obj))

    def of(self, obj: object) -> Namespaces:
        return self._inner.get(id(obj), self._root)


def strict(root: Element, target: str, namespaces: Namespaces) -> list[Node]:
    """What an XPath selects, by the letter."""
    _check_cost(target)
    try:
        found = etree.XPath(target, namespaces=dict(namespaces), regexp=False)(root)
    except (etree.XPathError, ValueError) as error:
        raise ModelError(f"the target {target} cannot be evaluated: {error}") from error
    nodes: list[Node] = []
    for node in found if isinstance(found, list) else [found]:
        if getattr(node, "is_attribute", False):
            nodes.append(AttributeNode(node.getparent(), node.attrname))
        elif isinstance(getattr(node, "tag", None), str):
            nodes.append(node)
        else:
            raise ModelError(f"the target {target} gives neither elements nor attributes")
    return nodes


def undeclared(target: str, namespaces: Namespaces) -> list[str]:
    """The prefixes that an XPath uses without a declaration."""
    return sorted(_without_namespaces(target)[1] - {*namespaces, "xml"})


def _search(
    root: Element, target: str, namespaces: Namespaces | None, memo: Memo | None
) -> list[Node]:
    """As `strict`, or by local names if there are no namespaces."""

    def evaluate(start: Element, path: str) -> list[Node]:
        if namespaces is None:
            return strict(start, _without_namespaces(path)[0], {})
        return strict(start, path, namespaces)

    keyed = _KEYED.fullmatch(target)
    if memo is None or keyed is None or not keyed[2].endswith(("id", "name")):
        return evaluate(root, target)
    head, attribute, _, value, tail = keyed.groups()
    key = (root, head, attribute, None if namespaces is None else tuple(namespaces.items()))
    if key not in memo:
        table: dict[str | None, list[Element]] = {}
        for node in evaluate(root, f"{head}/@{attribute}"):
            assert isinstance(node, AttributeNode)
            table.setdefault(node.element.get(node.name), []).append(node.element)
        memo[key] = table
    return [node for element in memo[key].get(value, ()) for node in evaluate(element, f".{tail}")]


def select(
    root: Element, target: str, namespaces: Namespaces, memo: Memo | None = None
) -> list[Node]:
    """What a target selects. Wrong namespaces, or a wrong path to an id, give a warning."""
    unknown = undeclared(target, namespaces)
    if not unknown and (nodes := _search(root, target, namespaces, memo)):
        return nodes
    try:
        nodes = _search(root, target, None, memo)
    except ModelError as error:
        raise ModelError(
            f"the target {target} is not an XPath to elements or attributes"
        ) from error
    if nodes:
        if unknown:
            warn(f"The XPath prefix {unknown[0]!r} is not declared, so namespaces are ignored.")
        else:
            warn("The namespaces in XPath targets are not the model's, so they are ignored.")
        return nodes
    return [] if _LAST_ATTRIBUTE.fullmatch(target) else _by_id(root, target)


def select_one(
    root: Element, target: str, namespaces: Namespaces, memo: Memo | None = None
) -> Node:
    """The single node that a target stands for, which may be an attribute that is not set."""
    nodes = select(root, target, namespaces, memo)
    path, attribute = target, None
    if not nodes and (split := _LAST_ATTRIBUTE.fullmatch(target)):
        path, attribute = split.groups()
        nodes = select(root, path, namespaces, memo)
    if not nodes:
        raise NoMatchError(root, path)
    if len(nodes) > 1:
        raise ModelError(f"the target {target} selects {len(nodes)} nodes, and must select one")
    node = nodes[0]
    if attribute is None or isinstance(node, AttributeNode):
        return node
    prefix, _, name = attribute.rpartition(":")
    present = [key for key in node.attrib if local_name(key) == name]
    uri = prefix and (node.nsmap.get(prefix) or namespaces.get(prefix))
    return AttributeNode(node, present[0] if present else f"{{{uri}}}{name}" if uri else name)


class NoMatchError(ModelError):
    """A target that selects nothing."""

    def __init__(self, root: Element, target: str) -> None:
        ids = {element_id(element) or "" for element in root.iter("*")}
        unknown = [name for _, name in _BY_ID.findall(target) if name not in ids]
        hint = suggestion(unknown[0], ids) if unknown else ""
        super().__init__(f"the target {target} selects nothing in the model.{hint}")


def _by_id(root: Element, target: str) -> list[Node]:
    """The one element with the id that ends the path, below those that the path names."""
    steps = list(_BY_ID.finditer(target))
    if re.fullmatch(r"\w+", target):
        tag, wanted, outer = "*", target, set()
    elif steps and steps[-1].end() == len(target.rstrip()):
        (tag, wanted), outer = steps[-1].groups(), {step[2] for step in steps[:-1]}
    else:
        return []
    found = [
        element
        for element in root.iter("*")
        if element_id(element) == wanted
        and outer <= {element_id(ancestor) for ancestor in element.iterancestors()}
    ]
    found = [element for element in found if local_name(element.tag) == tag] or found
    if len(found) != 1:
        return []
    path = _BY_ID.sub(r"\1", target)
    warn(f"The path {path} is wrong, so its {local_name(found[0].tag)} is found by id.")
    return [found[0]]


def _tokens(target: str) -> Iterator[tuple[str, bool]]:
    """Each token, and whether an operand may stand there (XPath 1.0, section 3.7)."""
    operand = True
    for token in _TOKEN.findall(target):
        yield token, operand
        is_operator = not operand and token in ("and", "or", "div", "mod", "*")
        operand = is_operator or token in _BEFORE_OPERAND


def _without_namespaces(target: str) -> tuple[str, set[str]]:
    """The XPath with name tests that look at local names alone, and the prefixes that it had."""
    tokens = list(_tokens(target))
    parts, prefixes = [], set()
    for (token, operand), (following, _) in zip(tokens, [*tokens[1:], ("", False)], strict=False):
        if operand and re.match(_NAME, token) and following not in ("(", "::"):
            prefix, _, name = token.rpartition(":")
            prefixes.add(prefix)
            parts.append("*" if name == "*" else f"*[local-name()='{name}']")
        else:
            parts.append(f" {token} " if not operand and token.isalpha() else token)
    return "".join(parts), prefixes - {""}


def _check_cost(target: str) -> None:
    """Each predicate that searches the whole model multiplies the time by the model's size."""
    if len(target) > MAX_LENGTH:
        raise LimitError(f"a target is longer than the limit of {MAX_LENGTH:,} characters")
    depth, previous = 0, ""
    for token, operand in _tokens(target):
        depth += (token == "[") - (token == "]")
        absolute = operand and token in ("/", "//") and previous not in ("/", "//")
        if depth > 1 and (
            absolute or token.startswith(_OUTWARD) or (previous, token) == ("id", "(")
        ):
            raise LimitError(f"the target {target} searches the model from a nested predicate")
        previous = token
