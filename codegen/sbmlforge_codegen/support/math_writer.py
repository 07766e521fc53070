"""A tree to MathML."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from .dialect import MATHML
from .errors import WriteError
from .math_reader import QUALIFIERS
from .meta import operators
from .tree import Apply, Call, Constant, Lambda, Math, Name, Number, Symbol
from .values import escape, escape_text, format_double

_DEEPEST_INDENT = 120  # or a long nested sum would be mostly spaces


def write_math(
    root: Math, indent: str, prefix_of: Callable[[str], str], units_namespace: Callable[[], str]
) -> str:
    """The `<math>` element, with `indent` (a newline and spaces) before each line."""
    out = [""]
    declaration = ""
    # An entry is text, or a node with its indent. Children are pushed last to first.
    stack: list[Any] = [(root, indent + "  ")]
    while stack:
        entry = stack.pop()
        if type(entry) is str:
            out.append(entry)
            continue
        node, here = entry
        kind = type(node)
        if kind is Name:
            extra = _package_attributes(node, prefix_of) if node.attributes else ""
            out.append(f"{here}<ci{extra}> {escape(node.id)} </ci>")
        elif kind is Number:
            if node.units is not None:
                declaration = f' xmlns:sbml="{units_namespace()}"'
            out.append(here + _number(node))
        elif kind is Constant:
            out.append(here + _operator(node.name, None))
        elif kind is Symbol:
            out.append(here + _csymbol(node.name, node.label))
        else:
            inner = here + "  " if len(here) < _DEEPEST_INDENT else here
            stack += _branch(node, here, inner)[::-1]
    out[0] = f'{indent}<math xmlns="{MATHML}"{declaration}>'
    out.append(f"{indent}</math>")
    return "".join(out)


def _branch(node: Math, here: str, inner: str) -> list[Any]:
    def wrapped(tag: str, args: tuple[Math, ...]) -> list[Any]:
        return [f"{inner}<{tag}>", *[(arg, inner + "  ") for arg in args], f"{inner}</{tag}>"]

    args = node.args
    tag = "apply"
    if isinstance(node, Apply) and node.operator == "piecewise":
        tag, head, args = "piecewise", [], ()
        for i in range(0, len(node.args), 2):
            pair = node.args[i : i + 2]
            head += wrapped("piece" if len(pair) == 2 else "otherwise", pair)
    elif isinstance(node, Apply):
        head = [inner + _operator(node.operator, node.label)]
        if len(args) == 2 and node.operator in QUALIFIERS:
            head += wrapped(QUALIFIERS[node.operator], args[:1])
            args = args[1:]
    elif isinstance(node, Call):
        head = [f"{inner}<ci> {escape(node.function)} </ci>"]
    elif isinstance(node, Lambda):
        tag = "lambda"
        head = [line for name in node.parameters for line in wrapped("bvar", (Name(name),))]
    else:
        raise WriteError(f"{node!r} cannot be part of an expression")
    return [f"{here}<{tag}>", *head, *[(arg, inner) for arg in args], f"{here}</{tag}>"]


def _package_attributes(node: Name, prefix_of: Callable[[str], str]) -> str:
    pairs = [(key.partition(":"), value) for key, value in node.attributes]
    return "".join([f' {prefix_of(key[0])}{key[2]}="{escape(value)}"' for key, value in pairs])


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
