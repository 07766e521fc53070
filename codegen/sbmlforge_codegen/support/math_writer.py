"""A tree to MathML."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import TypeAlias

from .dialect import MATHML
from .errors import WriteError
from .math_reader import QUALIFIERS
from .meta import operators
from .tree import Apply, Call, Constant, Lambda, Math, Name, Number, Symbol
from .values import escape, escape_text, format_double

_DEEPEST_INDENT = 120  # or a long nested sum would be mostly spaces

_Group: TypeAlias = "tuple[str, str, Sequence[Math | _Group]]"
"""An element with children: its tag, the text of its operator if it has one, and the others."""


def write_math(
    root: Math, indent: str, prefix_of: Callable[[str], str], units_namespace: Callable[[], str]
) -> str:
    """The `<math>` element, with `indent` (a newline and spaces) before each line."""
    out = [""]
    declaration = ""
    # For each open element: the children that remain, their indent, and its end tag.
    stack: list[tuple[Iterator[Math | _Group], str, str]] = [(iter((root,)), indent + "  ", "")]
    while stack:
        children, here, end = stack[-1]
        for node in children:
            if isinstance(node, Name):
                extra = _package_attributes(node, prefix_of) if node.attributes else ""
                out.append(f"{here}<ci{extra}> {escape(node.id)} </ci>")
            elif isinstance(node, Number):
                if node.units is not None:
                    declaration = f' xmlns:sbml="{units_namespace()}"'
                out.append(here + _number(node))
            elif isinstance(node, Constant):
                out.append(here + _operator(node.name, None))
            elif isinstance(node, Symbol):
                out.append(here + _csymbol(node.name, node.label))
            else:
                tag, head, args = _group(node)
                inner = here + "  " if len(here) < _DEEPEST_INDENT else here
                out.append(f"{here}<{tag}>{inner}{head}" if head else f"{here}<{tag}>")
                stack.append((iter(args), inner, f"{here}</{tag}>"))
                break
        else:
            out.append(end)
            stack.pop()
    out[0] = f'{indent}<math xmlns="{MATHML}"{declaration}>'
    out.append(f"{indent}</math>")
    return "".join(out)


def _group(node: Math | _Group) -> _Group:
    if isinstance(node, Apply):
        operator, args = node.operator, node.args
        if operator == "piecewise":
            pairs = [args[i : i + 2] for i in range(0, len(args), 2)]
            return "piecewise", "", [("piece" if p[1:] else "otherwise", "", p) for p in pairs]
        head = _operator(operator, node.label)
        if operator in QUALIFIERS and len(args) == 2:
            return "apply", head, ((QUALIFIERS[operator], "", args[:1]), args[1])
        return "apply", head, args
    if isinstance(node, Call):
        return "apply", f"<ci> {escape(node.function)} </ci>", node.args
    if isinstance(node, Lambda):
        return "lambda", "", [*[("bvar", "", (Name(p),)) for p in node.parameters], *node.args]
    if isinstance(node, tuple):
        return node
    raise WriteError(f"{node!r} cannot be part of an expression")


def _package_attributes(node: Name, prefix_of: Callable[[str], str]) -> str:
    pairs = [(key.partition(":"), value) for key, value in node.attributes]
    return "".join([f' {prefix_of(key[0])}{key[2]}="{escape(value)}"' for key, value in pairs])


@lru_cache(maxsize=256)
def _operator(name: str, label: str | None) -> str:
    operator = operators().get(name)
    return f"<{name}/>" if operator and not operator.url else _csymbol(name, label)


def _csymbol(name: str, label: str | None) -> str:
    operator = operators().get(name)
    url = operator.url if operator else name
    if url is None or not (operator or label is not None or ":" in url):
        raise WriteError(f"MathML has no operator or symbol {name!r}")
    text = escape_text(name.rpartition("/")[2] if label is None else label)
    return f'<csymbol encoding="text" definitionURL="{escape(url)}"> {text} </csymbol>'


def _number(node: Number) -> str:
    kind, parts, value = node.type, node.parts, node.value
    if not parts:
        if not math.isfinite(value) and node.units is None:
            if value < 0:
                return "<apply><minus/><infinity/></apply>"
            return "<infinity/>" if value > 0 else "<notanumber/>"
        digits, _, exponent = format_double(value).partition("e")
        if kind == "integer" and value.is_integer():
            parts = (str(int(value)),)
        elif exponent or kind == "e-notation":
            kind, parts = "e-notation", (digits, str(int(exponent or 0)))
        else:
            kind, parts = "real" if kind == "real" else None, (digits,)
    attributes = "" if node.units is None else f' sbml:units="{escape(node.units)}"'
    if kind is not None:
        attributes += f' type="{escape(kind)}"'
    return f"<cn{attributes}> {' <sep/> '.join(map(escape, parts))} </cn>"
