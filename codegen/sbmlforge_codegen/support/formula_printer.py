"""Math trees to infix formulas, in libSBML's Level 3 syntax."""

from __future__ import annotations

import math
from collections.abc import Sequence

from . import formula_syntax as syntax
from .tree import Apply, Call, Constant, Lambda, Malformed, Math, Name, Number, Symbol

_CONSTANTS = {"infinity": "INF", "notanumber": "NaN"}
_PREFIXES = {"minus": "-", "not": "!"}
_BINARY = frozenset({"minus", "divide", "power", "neq"})
_IMPLIED = {"log": ("log10", Number(10)), "root": ("sqrt", Number(2))}

Pieces = list[str | Math]


def format_formula(math: Math) -> str:
    """The formula of a tree. Parsing it gives an expression with exactly the same value."""
    text: list[str] = []
    stack: Pieces = [math]
    while stack:
        piece = stack.pop()
        if isinstance(piece, str):
            text.append(piece)
        else:
            stack.extend(reversed(_pieces(piece)))
    return "".join(text)


def _pieces(node: Math) -> Pieces:
    match node:
        case Name(name) | Symbol(name):
            return [name]
        case Number():
            return [_number(node)]
        case Apply():
            return _application(node)
        case Constant(name):
            return [_CONSTANTS.get(name, name)]
        case Call(function, args):
            return _call(function, args)
        case Lambda(parameters, body):
            return _call("lambda", [*parameters, body])
        case Malformed(reason):
            return [f"<malformed math: {reason}>"]
    raise TypeError(f"not a node of the math tree: {type(node).__name__}")


def _number(number: Number) -> str:
    value = number.value
    if math.isnan(value):
        return "NaN"
    if math.isinf(value):
        return "INF" if value > 0 else "-INF"
    if number.type == "rational" and len(number.parts) == 2:
        text = "({}/{})".format(*number.parts)
    else:
        mantissa, _, exponent = repr(value).partition("e")
        text = mantissa.removesuffix(".0") + (f"e{int(exponent)}" if exponent else "")
    return f"{text} {number.units}" if number.units else text


def _rank(node: Math) -> int:
    """How tightly the printed node holds together."""
    if isinstance(node, Apply):
        operator, count = node.operator, len(node.args)
        if count == 1 and operator in _PREFIXES:
            return syntax.PREFIX
        if operator in syntax.INFIX and (count == 2 or (count > 2 and operator not in _BINARY)):
            rank = syntax.INFIX[operator][1]
            ambiguous = rank == syntax.RELATION and syntax.continues_chain(node.args[0])
            return syntax.ATOM if ambiguous else rank
        if _modulo_operands(node):
            return syntax.PRODUCT
    elif isinstance(node, Number) and _number(node).startswith("-"):
        return syntax.PREFIX
    return syntax.ATOM


def _modulo_operands(node: Apply) -> tuple[Math, Math] | None:
    """The `a` and `b` of a piecewise that is what `a % b` stands for."""
    match node:
        case Apply("piecewise", (_, _, Apply("minus", (a, Apply("times", (b, _)))))):
            return (a, b) if node == syntax.modulo(a, b) else None
    return None


def _application(node: Apply) -> Pieces:
    operator, args, rank = node.operator, node.args, _rank(node)
    if operator == "piecewise" and (operands := _modulo_operands(node)):
        a, b = operands
        return [*_bracketed(a, _rank(a) < rank), " % ", *_bracketed(b, _rank(b) <= rank)]
    if rank == syntax.PREFIX:
        # `-a^2` is usual, but `!a^2` and `--a` would puzzle the reader.
        least = syntax.POWER if operator == "minus" else syntax.ATOM
        return [_PREFIXES[operator], *_bracketed(args[0], _rank(args[0]) < least)]
    if rank == syntax.ATOM:
        if operator in _IMPLIED:
            name, implied = _IMPLIED[operator]
            if len(args) == 1 or (len(args) == 2 and args[0] == implied):
                return _call(name, args[-1:])
        return _call(syntax.SHORT_NAMES.get(operator, operator), args)

    first = args[0]
    # Sums and products group to the left. `&&` and `||` bind equally here but not in C or
    # Python, so a mixture always gets brackets.
    groups_left = rank in (syntax.SUM, syntax.PRODUCT) or (
        rank == syntax.LOGIC and isinstance(first, Apply) and first.operator == operator
    )
    pieces = _bracketed(first, _rank(first) < (rank if groups_left else rank + 1))
    sign = "^" if rank == syntax.POWER else f" {syntax.INFIX[operator][0]} "
    for arg in args[1:]:
        pieces += [sign, *_bracketed(arg, _rank(arg) <= rank)]
    return pieces


def _bracketed(node: Math, needed: bool) -> Pieces:
    return ["(", node, ")"] if needed else [node]


def _call(name: str, args: Sequence[str | Math]) -> Pieces:
    listed: Pieces = [piece for arg in args for piece in (", ", arg)]
    return [name, "(", *listed[1:], ")"]
