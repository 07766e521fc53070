"""MathML to a tree.

The elements are visited last to first, so the results for an element's children lie on top of a
stack when its own turn comes, and no depth of nesting needs recursion.
"""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple

from lxml import etree

from .dialect import MATHML, Dialect
from .markup import Xml
from .meta import operators
from .tree import Apply, Call, Constant, Lambda, Malformed, Math, Name, Number, Symbol
from .values import parse_double, parse_integer

QUALIFIERS = {"log": "logbase", "root": "degree"}
_STRUCTURE = (
    *("math", "apply", "ci", "cn", "sep", "csymbol", "lambda", "bvar", "piecewise", "piece"),
    *("otherwise", "semantics", "annotation", "annotation-xml", *QUALIFIERS.values()),
)
_LEAVES = frozenset(("ci", "cn", "csymbol", "annotation", "annotation-xml"))


class _Part(NamedTuple):
    """An element that is no expression by itself: an operator, a qualifier, a piece."""

    name: str
    args: tuple[Math, ...] = ()


class _Fault(Exception):
    """It stands on the stack for its element, as it does no harm inside an annotation."""


@cache
def _vocabulary() -> tuple[dict[Any, str], dict[str, Any], dict[str, str]]:
    """Local names by tag, the result for each operator or constant, and names by URL."""
    plain = [operator for operator in operators().values() if operator.url is None]
    fixed = {o.name: Constant(o.name) if o.kind == "constant" else _Part(o.name) for o in plain}
    names = {f"{{{MATHML}}}{name}": name for name in (*_STRUCTURE, *fixed)}
    return names, fixed, {o.url: o.name for o in operators().values() if o.url}


class MathReader:
    """Reads the `<math>` elements of one document. Equal leaves are shared."""

    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect
        self._leaves: dict[Any, Math] = {}
        self._unusual = False

    def read(self, math: etree._Element) -> Math:
        names, fixed, _ = _vocabulary()
        self._unusual = False
        stack: list[Any] = []
        value: Any
        for element in reversed(list(math.iter())):
            name = names.get(element.tag)
            count = len(element)
            try:
                if name in _LEAVES:
                    if count:
                        del stack[-count:]
                    value = self._leaf(name, element, count)
                elif count == 0 and name in fixed and not element.text:
                    value = fixed[name]
                    if element.keys():
                        self._unusual = True
                else:
                    parts = stack[: -count - 1 : -1] if count else []
                    del stack[len(stack) - count :]
                    value = self._branch(name, element, parts)
            except _Fault as fault:
                value = fault
            stack.append(value)
        value = stack[0]
        if isinstance(value, _Fault):
            return Malformed(str(value), Xml.share(math))
        root: Math = value.args[0]
        return root.with_source(Xml.share(math)) if self._unusual else root

    def _leaf(self, name: str | None, element: etree._Element, count: int) -> Any:
        attributes = element.items()
        if count == 0 and not attributes:
            key: Any = element.text if name == "ci" else (name, element.text)
            if (known := self._leaves.get(key)) is not None:
                return known
        if name not in ("ci", "cn", "csymbol"):
            return _Part("annotation")
        texts = [element.text or ""]
        for child in element:
            if not isinstance(child.tag, str):
                self._unusual = True
                texts[-1] += child.tail or ""
            elif name == "cn" and child.tag == f"{{{MATHML}}}sep":
                if len(child) or child.text or child.keys():
                    self._unusual = True
                texts.append(child.tail or "")
            else:
                raise _Fault(f"<{name}> cannot hold <{_local(child)}>")
        parts = tuple([text.strip() for text in texts])
        others = dict(attributes)
        if name == "cn":
            leaf: Math = self._number(parts, others)
        elif name == "ci":
            leaf = self._name(parts[0], others)
        else:
            leaf = self._symbol(parts[0], others)
        if others:
            self._unusual = True
        elif count == 0 and not attributes:
            self._leaves[key] = leaf
        return leaf

    def _name(self, text: str, attributes: dict[str, str]) -> Name:
        if not text:
            raise _Fault("<ci> is empty")
        known = self._dialect.ci_attributes
        return Name(text, [(known[k], attributes.pop(k)) for k in list(attributes) if k in known])

    def _symbol(self, label: str, attributes: dict[str, str]) -> Symbol:
        url = attributes.pop("definitionURL", "").strip()
        if not url:
            raise _Fault("<csymbol> has no definitionURL")
        if attributes.pop("encoding", None) != "text":
            self._unusual = True
        return Symbol(_vocabulary()[2].get(url, url), label)

    def _number(self, parts: tuple[str, ...], attributes: dict[str, str]) -> Number:
        kind = attributes.pop("type", None)
        value = _number_value(kind, parts) if attributes.get("base", "10") == "10" else None
        if value is None:
            raise _Fault(
                f"<cn> holds {' '.join(parts)[:40]!r}, not a number of type {kind or 'real'}"
            )
        return Number(value, attributes.pop(self._dialect.units or "", None), kind, parts)

    def _branch(self, name: str | None, element: etree._Element, parts: list[Any]) -> Any:
        if name is None and not isinstance(element.tag, str):
            self._unusual = True
            return None  # a comment
        if element.keys():
            self._unusual = True
        if self._unusual:
            parts = [part for part in parts if part is not None]
        for text in (element.text, *[child.tail for child in element]):
            if text and not text.isspace():
                raise _Fault(f"<{_local(element)}> holds the stray text {text.strip()[:40]!r}")
        if name == "apply" and parts:
            return self._apply(parts[0], parts[1:])
        if name == "piecewise":
            return self._piecewise(parts)
        if name == "lambda":
            return _lambda(parts)
        if name == "semantics":
            self._unusual = True
            return _expressions(name, [p for p in parts if p != _Part("annotation")], 1)[0]
        if name is None:
            raise _Fault(f"<{_local(element)}> is not in the subset of MathML")
        if name in _vocabulary()[1] and not parts:
            return _vocabulary()[1][name]
        count = 2 if name == "piece" else 0 if name == "sep" or name not in _STRUCTURE else 1
        return _Part(name, _expressions(name, parts, count))

    def _apply(self, head: Any, rest: list[Any]) -> Math:
        if type(head) is _Part and head.name not in _STRUCTURE:
            if head.name in QUALIFIERS:
                given = [p for p in rest if type(p) is _Part and p.name == QUALIFIERS[head.name]]
                if given and rest[0] is not given[0]:
                    self._unusual = True
                operands = [part for part in rest if not given or part is not given[0]]
                if not given and len(operands) == 2:
                    self._unusual = True  # some tools write the base or degree as an operand
                    return Apply(head.name, _expressions(head.name, operands))
                args = _expressions(head.name, operands, 1)
                return Apply(head.name, (*given[0].args, *args) if given else args)
            return Apply(head.name, _expressions("apply", rest))
        if type(head) is Name:
            if head.attributes:
                self._unusual = True
            return Call(head.id, _expressions("apply", rest))
        if type(head) is Symbol:
            return Apply(head.name, _expressions("apply", rest), head.label)
        if type(head) is Apply and head.operator == "piecewise" and not rest:
            self._unusual = True  # some tools wrap it so
            return head
        raise head if isinstance(head, _Fault) else _Fault("<apply> starts with no operator")

    def _piecewise(self, parts: list[Any]) -> Math:
        for part in parts:
            if type(part) is not _Part or part.name not in ("piece", "otherwise"):
                fault = _Fault("<piecewise> holds something other than <piece> and <otherwise>")
                raise part if isinstance(part, _Fault) else fault
        ordered = sorted(parts, key=lambda part: part.name == "otherwise")
        if len(ordered) > 1 and ordered[-2].name == "otherwise":
            raise _Fault("<piecewise> has more than one <otherwise>")
        if parts and parts[-1] is not ordered[-1]:
            self._unusual = True
        return Apply("piecewise", [arg for part in ordered for arg in part.args])


def _local(element: etree._Element) -> str:
    return str(element.tag).rpartition("}")[2]


def _expressions(parent: str, parts: list[Any], count: int | None = None) -> tuple[Math, ...]:
    for part in parts:
        if not isinstance(part, Math):
            misplaced = isinstance(part, _Part)
            raise _Fault(f"<{part.name}> is out of place in <{parent}>") if misplaced else part
    if count is not None and len(parts) != count:
        raise _Fault(f"<{parent}> takes {count} expression{'s' * (count != 1)}, not {len(parts)}")
    return tuple(parts)


def _lambda(parts: list[Any]) -> Lambda:
    parameters = []
    for part in parts:
        if type(part) is not _Part or part.name != "bvar":
            break
        if not isinstance(part.args[0], Name):
            raise _Fault("<bvar> holds something other than a <ci>")
        parameters.append(part.args[0].id)
    return Lambda(parameters, _expressions("lambda", parts[len(parameters) :], 1)[0])


def _number_value(kind: str | None, parts: tuple[str, ...]) -> float | None:
    if len(parts) == 1 and kind in (None, "real", "integer"):
        return (
            None
            if kind == "integer" and parse_integer(parts[0]) is None
            else parse_double(parts[0])
        )
    if len(parts) != 2 or (second := parse_integer(parts[1])) is None:
        return None
    if kind == "e-notation":
        digits, _, inner = parts[0].lower().partition("e")
        exponent = parse_integer(inner or "0")
        return None if exponent is None else parse_double(f"{digits}e{second + exponent}")
    if kind != "rational" or (first := parse_integer(parts[0])) is None:
        return None
    try:
        return first / second
    except ZeroDivisionError:
        return float("nan" if first == 0 else "inf" if first > 0 else "-inf")
    except OverflowError:
        return float("inf" if (first > 0) == (second > 0) else "-inf")
