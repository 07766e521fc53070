"""Infix formulas, in libSBML's Level 3 syntax, to math trees.

This is operator-precedence parsing on explicit stacks, so any depth of brackets works.
"""

from __future__ import annotations

import math
import re
from collections.abc import Container, Iterator
from typing import Literal

from . import formula_syntax as syntax
from .errors import Error
from .meta import Operator
from .tree import Apply, Call, Lambda, Math, Name, Number

REPEATED_NODE_LIMIT = 1_000_000
"""`a < b <= c` and `a % b` repeat operands, so nesting them multiplies the size of the tree."""

_LARGEST_INTEGER = 2**31 - 1  # what SBML allows in a `cn` of type integer
_ID = r"[A-Za-z_][A-Za-z0-9_]*"
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_RATIONAL = r"\(\s*(?P<above>-?[0-9]{1,9})\s*/\s*(?P<below>[1-9][0-9]{0,8})\s*\)"
_TOKEN = re.compile(
    rf"(?P<literal>(?:(?P<digits>{_NUMBER})|{_RATIONAL})(?:\s*(?P<units>{_ID}))?)"
    rf"|(?P<call>(?P<function>{_ID})\s*\()"
    rf"|(?P<name>{_ID})"
    r"|(?P<sign>&&|\|\||[=!<>]=|<>|><|\*\*|\S)"
)
_COMMA = re.compile(r"\s*,")
_SIGNS = {
    **{sign: (name, rank) for name, (sign, rank) in syntax.INFIX.items()},
    "<>": ("neq", syntax.RELATION),
    "><": ("neq", syntax.RELATION),
    "%": ("%", syntax.PRODUCT),
}
_PREFIXES = {"-": "minus", "!": "not", "+": ""}
_MEANT = {"**": "^", "=": "==", "&": "&&", "|": "||"}
_BRACKET = 0  # ranks below every sign
_TWO = Number(2, None, "integer", ("2",))
_TEN = Number(10, None, "integer", ("10",))


class FormulaError(Error, ValueError):
    """A formula that does not parse. `position` is the index of the fault in `formula`."""

    def __init__(self, cause: str, formula: str, position: int) -> None:
        super().__init__(cause, formula, position)
        self.cause = cause
        self.formula = formula
        self.position = position

    def __str__(self) -> str:
        start, end = max(0, self.position - 40), self.position + 40
        before = ("..." if start else "") + self.formula[start : self.position]
        after = self.formula[self.position : end] + ("..." if end < len(self.formula) else "")
        excerpt = "".join(c if c.isprintable() else " " for c in before + after)
        return (
            f"{self.cause} (character {self.position + 1} of the formula)\n"
            f"  {excerpt}\n  {' ' * len(before)}^"
        )


def parse_formula(
    text: str, *, ids: Container[str] | None = None, level: Literal[1, 3] = 3
) -> Math:
    """The tree of a formula such as `Vm * S / (Km + S)`.

    Names in `ids` belong to the model, even where they are built in, like `time` or `max`.
    Without `ids`, a constant in an unusual case, like `Pi` or `Inf`, is taken for an id too.
    In the syntax of `level=1`, `log` is the natural logarithm, `-a^b` is `(-a)^b`, `a^b^c` is
    `(a^b)^c`, and numbers have no units.
    """
    return _Parser(text, ids, level == 1).parse()


class _Pending:
    """An open bracket, a prefix sign, or a run of infix signs that waits for its last operand."""

    __slots__ = ("args", "name", "operators", "position", "rank")

    def __init__(self, rank: int, name: str, position: int) -> None:
        self.rank = rank
        self.name = name  # the operator; for a bracket its function, if any
        self.position = position
        self.args: list[Math] = []
        self.operators = [name]  # of a chain of relations


class _Parser:
    def __init__(self, text: str, ids: Container[str] | None, level1: bool) -> None:
        self.text = text
        self.ids = () if ids is None else ids
        self.any_case = ids is not None
        self.level1 = level1
        self.stack: list[_Pending] = []
        self.bound: set[str] = set()  # built-in words that a lambda takes as parameters
        self.repeated = 0

    def error(self, cause: str, position: int) -> FormulaError:
        return FormulaError(cause, self.text, position)

    def parse(self) -> Math:
        value: Math | None = None  # the operand just read; None where one must come next
        for token in _TOKEN.finditer(self.text):
            value = self.operand(token) if value is None else self.sign(token, value)
        if value is None:
            if not self.stack:
                raise self.error("The formula is empty", 0)
            raise self.error("The formula ends where a value should follow", len(self.text))
        value = self.reduce(value, _BRACKET)
        if self.stack:
            raise self.error("This bracket is never closed", self.stack[-1].position)
        return value

    def operand(self, token: re.Match[str]) -> Math | None:
        text, kind = token[0], token.lastgroup
        top = self.stack[-1] if self.stack else None
        if kind == "name":
            word = syntax.WORDS.get(text.lower() if self.any_case else text)
            if word is None or text in self.ids:
                return Name(text)
            if top and top.name.lower() == "lambda" and _COMMA.match(self.text, token.end()):
                self.bound.add(text)
            return Name(text) if text in self.bound else word
        if kind == "literal":
            return self.number(token)
        if kind == "call" or text == "(":
            self.stack.append(_Pending(_BRACKET, token["function"] or "", token.end() - 1))
        elif text in _PREFIXES:
            rank = syntax.ATOM if self.level1 else syntax.PREFIX
            self.stack.append(_Pending(rank, _PREFIXES[text], token.start()))
        elif text == ")" and top and top.rank == _BRACKET and top.name and not top.args:
            return self.call(self.stack.pop())
        else:
            raise self.error(f"Expected a value, but found {text!r}", token.start())
        return None

    def number(self, token: re.Match[str]) -> Number:
        digits, units = token["digits"], token["units"]
        if units and self.level1:
            raise self.error(f"Expected an operator, but found {units!r}", token.start("units"))
        if digits is None:
            above, below = int(token["above"]), int(token["below"])
            return Number(above / below, units, "rational", (str(above), str(below)))
        value = float(digits)
        if math.isinf(value):
            raise self.error("This number is too large for double precision", token.start())
        mantissa, _, exponent = digits.lower().partition("e")
        if exponent and len(exponent) <= 4:
            return Number(value, units, "e-notation", (mantissa, str(int(exponent))))
        if digits.isdigit() and value <= _LARGEST_INTEGER:
            return Number(value, units, "integer", (str(int(value)),))
        return Number(value, units)

    def sign(self, token: re.Match[str], value: Math) -> Math | None:
        text, position = token[0], token.start()
        if text in _SIGNS:
            self.infix(*_SIGNS[text], value, position)
            return None
        if text not in (",", ")"):
            hint = f". Did you mean {_MEANT[text]!r}?" if text in _MEANT else ""
            raise self.error(f"Expected an operator, but found {text[:40]!r}{hint}", position)
        value = self.reduce(value, _BRACKET)
        bracket = self.stack[-1] if self.stack else None
        if text == ",":
            if bracket is None or not bracket.name:
                raise self.error("A comma can only separate a function's arguments", position)
            bracket.args.append(value)
            return None
        if bracket is None:
            raise self.error("This bracket closes nothing", position)
        self.stack.pop()
        bracket.args.append(value)
        return self.call(bracket) if bracket.name else value

    def infix(self, name: str, rank: int, value: Math, position: int) -> None:
        value = self.reduce(value, rank)
        top = self.stack[-1] if self.stack else None
        groups_left = rank != syntax.POWER or self.level1
        if top and top.rank == rank and groups_left:
            if rank == syntax.RELATION or (name == top.name and name in syntax.ASSOCIATIVE):
                top.operators.append(name)
                top.args.append(value)
                return
            value = self.close(self.stack.pop(), value)
        if rank == syntax.RELATION and syntax.continues_chain(value):
            # libSBML disregards the brackets of `(a < b) == c`, and reads `a < b && b == c`.
            cause = f"It is ambiguous to compare a comparison with a sign. Write {name}(..., ...)"
            raise self.error(cause, position)
        pending = _Pending(rank, name, position)
        pending.args.append(value)
        self.stack.append(pending)

    def reduce(self, value: Math, rank: int) -> Math:
        """Apply the waiting signs that bind more tightly than `rank`."""
        while self.stack and self.stack[-1].rank > rank:
            value = self.close(self.stack.pop(), value)
        return value

    def close(self, pending: _Pending, last: Math) -> Math:
        pending.args.append(last)
        if pending.rank == syntax.RELATION:
            links = list(self.links(pending))
            return links[0] if len(links) == 1 else Apply("and", links)
        if pending.name == "%":
            self.repeat(pending.args, 4, pending.position)
            return syntax.modulo(*pending.args)
        return Apply(pending.name, pending.args) if pending.name else last

    def links(self, chain: _Pending) -> Iterator[Math]:
        """`a < b < c >= d` gives `a < b < c` and `c >= d`."""
        start = 0
        for end, name in enumerate(chain.operators, 1):
            if name != "neq" and chain.operators[end : end + 1] == [name]:
                continue
            if start:
                self.repeat(chain.args[start : start + 1], 1, chain.position)
            yield Apply(name, chain.args[start : end + 1])
            start = end

    def repeat(self, operands: list[Math], times: int, position: int) -> None:
        self.repeated += times * sum(1 for operand in operands for _ in operand.nodes())
        if self.repeated > REPEATED_NODE_LIMIT:
            raise self.error("Chained comparisons or % signs nest too deeply", position)

    def call(self, bracket: _Pending) -> Math:
        args = bracket.args
        operator = syntax.functions().get(bracket.name.lower())
        if operator is None or bracket.name in self.ids:
            return Call(bracket.name, args)
        if len(args) < operator.least or (operator.most is not None and len(args) > operator.most):
            cause = f"{bracket.name} takes {_arguments(operator)}, not {len(args)}"
            raise self.error(cause, bracket.position)
        match operator.name, args:
            case "lambda", [*parameters, body]:
                names = [p.id for p in parameters if isinstance(p, Name)]
                if len(names) < len(parameters):
                    raise self.error("The parameters of a lambda must be names", bracket.position)
                self.bound.difference_update(names)
                return Lambda(names, body)
            case "log", [_] if self.level1:
                return Apply("ln", args)
            case "log10" | "log", [x]:
                return Apply("log", (_TEN, x))
            case "sqrt", [x]:
                return Apply("root", (_TWO, x))
            case "sqr", [x]:
                return Apply("power", (x, _TWO))
        return Apply(operator.name, args, operator.name if operator.url else None)


def _arguments(operator: Operator) -> str:
    least, most = operator.least, operator.most
    count = (
        f"at least {least}" if most is None else least if least == most else f"{least} or {most}"
    )
    return f"{count} argument{'' if (most or least) == 1 else 's'}"
