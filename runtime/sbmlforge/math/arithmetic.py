"""The operators on floats. As in IEEE 754, a fault gives an infinity or NaN and never raises.

Python's `math` raises where C does not, so each such case is mapped back here. Truth values are
1.0 and 0.0, and any number but zero counts as true.
"""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Callable, Mapping
from math import inf, nan

Unary = Callable[[float], float]

AVOGADRO = 6.02214179e23  # SBML fixes the value of 2006

CONSTANTS: Mapping[str, float] = {
    "pi": math.pi,
    "exponentiale": math.e,
    "true": 1.0,
    "false": 0.0,
    "infinity": inf,
    "notanumber": nan,
}


def divide(a: float, b: float) -> float:
    return a / b if b else a * math.copysign(inf, b)


def power(base: float, exponent: float) -> float:
    try:
        return math.pow(base, exponent)
    except (OverflowError, ValueError):
        if base < 0 and exponent % 1:
            return nan
        return math.copysign(inf, base) if exponent % 2 == 1 else inf


def _total(function: Unary, *, odd: bool = False, poles: Mapping[float, float] = {}) -> Unary:
    """`function`, with NaN outside its domain and an infinity on overflow."""

    def total(x: float) -> float:
        try:
            return function(x)
        except ValueError:
            return poles.get(x, nan)
        except OverflowError:
            return math.copysign(inf, x) if odd else inf

    return total


def _rounding(function: Callable[[float], int]) -> Unary:
    return lambda x: math.copysign(function(x), x) if math.isfinite(x) else x


_ln = _total(math.log, poles={0: -inf})
_log10 = _total(math.log10, poles={0: -inf})
_sqrt = _total(math.sqrt)
_gamma = _total(math.gamma, poles={0: inf})
_truncate = _rounding(math.trunc)


def _log(*args: float) -> float:
    base, x = args if len(args) == 2 else (10, *args)
    return _log10(x) if base == 10 else divide(_ln(x), _ln(base))


def _root(*args: float) -> float:
    degree, x = args if len(args) == 2 else (2, *args)
    if degree == 2:
        return _sqrt(x)
    if x < 0 and degree % 2 == 1:
        return -power(-x, 1 / degree)
    return power(x, divide(1, degree))


def _factorial(x: float) -> float:
    return float(math.factorial(int(x))) if 0 <= x <= 170 and x % 1 == 0 else _gamma(x + 1)


def _remainder(a: float, b: float) -> float:
    return nan if b == 0 or math.isinf(a) else math.fmod(a, b)


def _extreme(pick: Callable[[tuple[float, ...]], float]) -> Callable[..., float]:
    return lambda *args: nan if any(map(math.isnan, args)) else pick(args)


def _chain(holds: Callable[[float, float], bool]) -> Callable[..., float]:
    return lambda *args: float(all(map(holds, args, args[1:])))


def _piecewise(*args: float) -> float:
    for value, condition in zip(args[::2], args[1::2], strict=False):
        if condition:
            return value
    return args[-1] if len(args) % 2 else nan


def _trigonometry() -> dict[str, Unary]:
    def reciprocal(function: Unary) -> Unary:
        return lambda x: divide(1, function(x))

    def of_reciprocal(function: Unary) -> Unary:
        return lambda x: function(divide(1, x))

    table = {}
    for name, partner in (("sin", "csc"), ("cos", "sec"), ("tan", "cot")):
        for h in ("", "h"):
            forward = _total(getattr(math, name + h), odd=name == "sin")
            inverse = _total(
                getattr(math, f"a{name}{h}"), poles={1: inf, -1: -inf} if name == "tan" else {}
            )
            table[name + h] = forward
            table[partner + h] = reciprocal(forward)
            table[f"arc{name}{h}"] = inverse
            table[f"arc{partner}{h}"] = of_reciprocal(inverse)
    return table


OPERATORS: Mapping[str, Callable[..., float]] = {
    # Not `sum`, whose rounding differs between versions of Python.
    "plus": lambda *args: functools.reduce(operator.add, args) if args else 0.0,
    "minus": lambda a, b=None: -a if b is None else a - b,
    "times": lambda *args: math.prod(args, start=1.0),
    "divide": divide,
    "power": power,
    "root": _root,
    "abs": abs,
    "exp": _total(math.exp),
    "ln": _ln,
    "log": _log,
    "floor": _rounding(math.floor),
    "ceiling": _rounding(math.ceil),
    "factorial": _factorial,
    "quotient": lambda a, b: _truncate(divide(a, b)),
    "rem": _remainder,
    "max": _extreme(max),
    "min": _extreme(min),
    "eq": _chain(operator.eq),
    "neq": _chain(operator.ne),
    "gt": _chain(operator.gt),
    "lt": _chain(operator.lt),
    "geq": _chain(operator.ge),
    "leq": _chain(operator.le),
    "and": lambda *args: float(all(args)),
    "or": lambda *args: float(any(args)),
    "xor": lambda *args: float(sum(map(bool, args)) % 2),
    "not": lambda x: float(not x),
    "implies": lambda a, b: float(not a or bool(b)),
    "piecewise": _piecewise,
    **_trigonometry(),
}
