"""SED-ML's mathematics: element by element over arrays, with aggregates and random draws."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sbmlforge_bindings.sedml import ComputeChange, DataGenerator, FunctionalRange
from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.errors import suggestion

from ..errors import LimitError, ModelError, UnknownIdError, UnsupportedError
from ..math import Apply, Call, Constant, Malformed, Math, Name, Number
from ..math.arithmetic import CONSTANTS, OPERATORS
from .notices import warn

MAX_VALUES = 100_000_000
"""Numbers in the result of one task, or in one data generator."""
MAX_DOCUMENT_VALUES = 500_000_000

Array = NDArray[np.float64]
Calculation = ComputeChange | DataGenerator | FunctionalRange

_AGGREGATES: Mapping[str, Callable[[Array], Any]] = {
    "minOf": lambda x: np.fmin.reduce(x, axis=None, initial=np.nan),
    "maxOf": lambda x: np.fmax.reduce(x, axis=None, initial=np.nan),
    "sumOf": np.nansum,
    "productOf": np.nanprod,
}
_DISTRIBUTIONS = ("uniform", "normal", "lognormal", "gamma", "poisson")
# Other operators are rare, and go through the scalar definitions one value at a time.
_UFUNCS: Mapping[str, np.ufunc] = {
    "plus": np.add,
    "times": np.multiply,
    "divide": np.divide,
    "power": np.power,
    "exp": np.exp,
    "ln": np.log,
    "abs": np.abs,
}


def check_size(count: int, what: str) -> None:
    """Refuse an array that would fill the memory."""
    if count > MAX_VALUES:
        raise LimitError(f"{what} would hold {count:,} values; the limit is {MAX_VALUES:,}")


class Budget:
    """Counts the values that a whole document holds."""

    def __init__(self) -> None:
        self._spent = 0

    def spend(self, count: int) -> None:
        if self._spent + count > MAX_DOCUMENT_VALUES:
            raise LimitError(f"the results pass the limit of {MAX_DOCUMENT_VALUES:,} values in all")
        self._spent += count


def pad(values: Array, shape: Sequence[int]) -> Array:
    """The array extended with NaN to `shape`, whose extra axes come first."""
    if values.shape == tuple(shape):
        return values
    padded = np.full(shape, np.nan)
    padded[(0,) * (len(shape) - values.ndim) + tuple(map(slice, values.shape))] = values
    return padded


def constants(calculation: Calculation) -> dict[str, float]:
    """The values of a calculation's parameters, by id."""
    values = {}
    for parameter in calculation.parameters:
        if parameter.value is None:
            raise ModelError(f"the parameter {parameter.id} has no value")
        values[parameter.id] = parameter.value
    return values


def is_random(math: Math) -> bool:
    """Whether the expression draws from a distribution."""
    return any(_operator(node) in _DISTRIBUTIONS for node in math.nodes())


def evaluate(
    math: Math | None,
    values: Mapping[str, ArrayLike],
    random: np.random.Generator | None = None,
    shape: tuple[int, ...] = (),
) -> Array:
    """The value of an expression. Whatever is computed from a missing value, NaN, is missing.

    A distribution gives an array of at least this `shape`, each element from a draw of its own.
    """
    if math is None:
        raise ModelError("the calculation has no math")

    def combine(node: Math, args: Sequence[Array]) -> Array:
        match node:
            case Number(value):
                return np.asarray(value)
            case Constant(name):
                return np.asarray(CONSTANTS[name])
            case Name(name) if name in values:
                return np.asarray(values[name], dtype=float)
            case Name(name) if re.fullmatch(r"[-+]?\d+\.?\d*([eE][-+]?\d+)?", name):
                warn("A number is written as an identifier, with <ci>, and is read as a number.")
                return np.asarray(float(name))
            case Name(name):
                raise UnknownIdError(
                    f"the math uses {name!r}, which is none of its variables or parameters."
                    + suggestion(name, values)
                )
            case Apply() | Call():
                if _operator(node) in _DISTRIBUTIONS and args:
                    args = [np.add(*_align([args[0], np.zeros(shape)])), *args[1:]]
                return np.asarray(_apply(_operator(node), args, random), dtype=float)
            case Malformed(reason):
                raise ModelError(f"the math is malformed: {reason}")
        raise UnsupportedError(f"SED-ML's math has no {node}")

    with np.errstate(all="ignore"):
        return math.fold(combine)


def _operator(node: Math) -> str:
    if isinstance(node, Call):  # a formula has no spelling for a csymbol
        return node.function + "Of" if node.function + "Of" in _AGGREGATES else node.function
    return node.operator if isinstance(node, Apply) else ""


def _apply(name: str, args: Sequence[Array], random: np.random.Generator | None) -> Any:
    if name not in (*OPERATORS, *_AGGREGATES, *_DISTRIBUTIONS):
        raise UnsupportedError(f"SED-ML's math has no function {name!r}")
    operator = meta.operators().get(name)
    if operator and not operator.least <= len(args) <= (operator.most or len(args)):
        raise ModelError(f"{name} cannot take {len(args)} operands")
    if name in ("min", "max") and len(args) == 1 and args[0].size > 1:
        warn(f"MathML's {name} of a single variable is taken over all of its values.")
        name += "Of"
    if name in _AGGREGATES:
        return _AGGREGATES[name](args[0])
    if not args:
        return OPERATORS[name]()
    args = _align(args)
    if name == "piecewise":
        result = args[-1] if len(args) % 2 else np.asarray(np.nan)
        for value, condition in reversed(list(zip(args[::2], args[1::2], strict=False))):
            result = np.where(np.isnan(condition), np.nan, np.where(condition, value, result))
        return result
    if name == "minus":
        return args[0] - args[1] if len(args) == 2 else -args[0]
    missing = functools.reduce(np.logical_or, map(np.isnan, args))
    if name in _DISTRIBUTIONS:
        result = _draw(name, [np.where(missing, 1.0, arg) for arg in args], random)
    elif name in _UFUNCS:
        ufunc = _UFUNCS[name]
        result = ufunc(args[0]) if ufunc.nin == 1 else functools.reduce(ufunc, args)
    else:
        columns = [arg.ravel().tolist() for arg in np.broadcast_arrays(*args)]
        result = np.fromiter(map(OPERATORS[name], *columns), float).reshape(np.shape(missing))
    return np.where(missing, np.nan, result)


def _draw(name: str, args: Sequence[Array], random: np.random.Generator | None) -> Any:
    if random is None:
        raise UnsupportedError(f"a draw from the {name} distribution is not possible here")
    try:
        return getattr(random, name)(*args)
    except (ValueError, OverflowError) as error:
        raise ModelError(f"the {name} distribution has wrong arguments: {error}") from error


def _align(args: Sequence[Array]) -> Sequence[Array]:
    """Axes pair up from the last. One of length 1 is repeated, and a shorter one gets NaN."""
    shapes = {arg.shape for arg in args if arg.ndim}
    if len(shapes) < 2:
        return args
    rank = max(map(len, shapes))
    args = [arg.reshape((1,) * (rank - arg.ndim) + arg.shape) for arg in args]
    full = [max(lengths) for lengths in zip(*(arg.shape for arg in args), strict=True)]
    check_size(int(np.prod(full, dtype=object)), "a calculation")
    return [
        pad(arg, [1 if own == 1 else most for own, most in zip(arg.shape, full, strict=True)])
        for arg in args
    ]
