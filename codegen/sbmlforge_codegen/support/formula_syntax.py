"""The words and signs of infix formulas, which the parser and the printer share."""

from __future__ import annotations

import functools
from collections.abc import Mapping

from .meta import Operator, operators
from .tree import Apply, Constant, Math, Number, Symbol

# How tightly each kind of sign binds.
LOGIC, RELATION, SUM, PRODUCT, PREFIX, POWER, ATOM = range(1, 8)

INFIX = {
    "and": ("&&", LOGIC),
    "or": ("||", LOGIC),
    "eq": ("==", RELATION),
    "neq": ("!=", RELATION),
    "lt": ("<", RELATION),
    "leq": ("<=", RELATION),
    "gt": (">", RELATION),
    "geq": (">=", RELATION),
    "plus": ("+", SUM),
    "minus": ("-", SUM),
    "times": ("*", PRODUCT),
    "divide": ("/", PRODUCT),
    "power": ("^", POWER),
}

ASSOCIATIVE = frozenset({"plus", "times", "and", "or"})

# Other cases match only if the ids are known: `Pi` may be phosphate, and `Inf` the infected.
WORDS: Mapping[str, Math] = {
    "pi": Constant("pi"),
    "exponentiale": Constant("exponentiale"),
    **dict.fromkeys(("true", "True", "TRUE"), Constant("true")),
    **dict.fromkeys(("false", "False", "FALSE"), Constant("false")),
    **dict.fromkeys(("INF", "inf", "infinity"), Constant("infinity")),
    **dict.fromkeys(("NaN", "nan", "notanumber"), Constant("notanumber")),
    "time": Symbol("time", "time"),
    "avogadro": Symbol("avogadro", "avogadro"),
}

_TRIGONOMETRIC = [f + h for f in ("sin", "cos", "tan", "sec", "csc", "cot") for h in ("", "h")]
SHORT_NAMES = {"ceiling": "ceil", **{f"arc{name}": f"a{name}" for name in _TRIGONOMETRIC}}
_OTHER_NAMES = {"pow": "power", "equals": "eq"}


def modulo(a: Math, b: Math) -> Math:
    """`a % b`, in operators that every level has. The result has the sign of `a`."""
    zero = Number(0, None, "integer", ("0",))
    up, down = (
        Apply("minus", (a, Apply("times", (b, Apply(rounding, (Apply("divide", (a, b)),))))))
        for rounding in ("ceiling", "floor")
    )
    opposite = Apply("xor", (Apply("lt", (a, zero)), Apply("lt", (b, zero))))
    return Apply("piecewise", (up, opposite, down))


def continues_chain(node: Math) -> bool:
    """Whether libSBML would take a comparison sign after this operand as a link of a chain."""
    if isinstance(node, Apply) and node.operator == "and" and node.args:
        node = node.args[-1]
    return isinstance(node, Apply) and INFIX.get(node.operator, ("", ATOM))[1] == RELATION


@functools.cache
def functions() -> Mapping[str, Operator]:
    """What may stand before an opening bracket, by its name in lower case."""
    found = {
        name.lower(): operator
        for name, operator in operators().items()
        # Other formats' symbols, such as SED-ML's `sum`, must not capture a model's functions.
        if operator.kind == "function" and (operator.url is None or "/sbml/" in operator.url)
    }
    spellings = _OTHER_NAMES | {short: name for name, short in SHORT_NAMES.items()}
    found |= {short: found[name] for short, name in spellings.items() if name in found}
    found |= {name: Operator(name, "function", 1, 1) for name in ("log10", "sqrt", "sqr")}
    found |= {name: Operator(name, "function", 1) for name in ("lambda", "piecewise")}
    return found
