"""The words and signs of infix formulas, which the parser and the printer share."""

from __future__ import annotations

import functools
from collections.abc import Mapping

from .meta import Operator, operators
from .tree import Constant, Math, Symbol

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

# These match by exact case, so that `Pi` can be phosphate and `Inf` the infected.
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
