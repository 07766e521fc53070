"""The value of an expression, computed in plain Python."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.errors import suggestion
from sbmlforge_bindings.support.formula_parser import parse_formula
from sbmlforge_bindings.support.tree import Apply, Constant, Malformed, Math, Name, Number, Symbol

from ..errors import ArgumentError, ModelError, UnknownIdError, UnsupportedError
from .arithmetic import AVOGADRO, CONSTANTS, OPERATORS
from .inlining import inline


def evaluate(
    math: Math | str,
    values: Mapping[str, float] = meta.NOTHING,
    functions: Mapping[str, Math | None] = meta.NOTHING,
    *,
    time: float | None = None,
    operators: Mapping[str, Callable[..., float]] = meta.NOTHING,
) -> float:
    """The value of an expression or a formula, with true and false as 1.0 and 0.0.

    `functions` gives the lambda of each function definition. `operators` gives a meaning to
    operators that have none without a simulation, such as `delay`; it is called with the values
    of the operands. Arithmetic follows IEEE 754: `1 / 0` is infinite and `ln(-1)` is NaN.
    """
    if isinstance(math, str):
        math = parse_formula(math, ids={*values, *functions})

    def value(node: Math, args: Sequence[float]) -> float:
        match node:
            case Name(name):
                try:
                    return float(values[name])
                except KeyError:
                    hint = suggestion(name, values)
                    raise UnknownIdError(f"No value is given for {name!r}.{hint}") from None
            case Number(number):
                return number
            case Apply(name) if name in operators:
                return float(operators[name](*args))
            case Apply(name) if name in OPERATORS:
                _check_operands(name, len(args))
                return OPERATORS[name](*args)
            case Constant(name) if name in CONSTANTS:
                return CONSTANTS[name]
            case Symbol("avogadro"):
                return AVOGADRO
            case Symbol("time"):
                if time is None:
                    raise ArgumentError("The expression reads the time: pass `time=`.")
                return float(time)
            case Apply(name) | Symbol(name) | Constant(name):
                raise UnsupportedError(f"{name!r} has no value outside a simulation.")
            case Malformed(reason):
                raise ModelError(f"The math is malformed: {reason}")
        raise ModelError("A lambda has no value until it is called.")

    return inline(math, functions).fold(value)


def _check_operands(name: str, count: int) -> None:
    known = meta.operators().get(name)
    if known and (count < known.least or (known.most is not None and count > known.most)):
        raise ModelError(f"The operator {name!r} cannot take {count} operands.")
