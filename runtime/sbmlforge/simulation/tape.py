"""The interpreter of programs, which lets a model run before it has machine code of its own.

A tape is a sequence of batches. Each has one operation, so its loop has no branch to mispredict.
It starts with the operation and its number of entries, and an entry is four cells: the result and
three operands. An operation of zero ends the batches, and heads the cells to hand out.
"""

import math
from collections.abc import Callable

from .graph import ADD, DIV, EQ, LE, LT, MUL, RATE, SELECT, SUB
from .native import Floats, Int32s, Ints, Struct, kernel, reinterpret

# C lets a function ignore further arguments, so this one signature serves for them all.
_Function = Callable[[float, float, float], float]


class Code(Struct):
    """A program as kernels see it: call `prepare` when a constant has changed, then `execute`."""

    entry: Callable[[Int32s, Ints, Floats, Floats], None]
    """`interpret`, or the program's own machine code."""
    tape: Int32s
    prelude: Int32s
    """The tape that computes the constants."""
    functions: Ints
    """For each operation that is a call, the function's address."""
    size: int
    """The number of results."""


@kernel
def interpret(tape: Int32s, functions: Ints, values: Floats, out: Floats) -> None:
    at = 0
    while True:
        op = tape[at]
        start = at + 2
        if op == 0:
            for i in range(tape[at + 1]):
                out[i] = values[tape[start + i]]
            return
        at = start + 4 * tape[at + 1]
        if op == MUL:
            for i in range(start, at, 4):
                values[tape[i]] = values[tape[i + 1]] * values[tape[i + 2]]
        elif op == ADD:
            for i in range(start, at, 4):
                values[tape[i]] = values[tape[i + 1]] + values[tape[i + 2]]
        elif op == SUB:
            for i in range(start, at, 4):
                values[tape[i]] = values[tape[i + 1]] - values[tape[i + 2]]
        elif op == DIV:
            for i in range(start, at, 4):
                values[tape[i]] = values[tape[i + 1]] / values[tape[i + 2]]
        else:
            for i in range(start, at, 4):
                a = values[tape[i + 1]]
                b = values[tape[i + 2]]
                c = values[tape[i + 3]]
                if op > RATE:
                    a = reinterpret(_Function, functions[op])(a, b, c)
                elif op == SELECT:
                    a = b if a else c
                elif op == LT:
                    a = a < b
                elif op == LE:
                    a = a <= b
                elif op == EQ:
                    a = a == b
                values[tape[i]] = a


@kernel
def prepare(code: Code, values: Floats) -> None:
    interpret(code.prelude, code.functions, values, values)


@kernel
def execute(code: Code, values: Floats, out: Floats) -> None:
    code.entry(code.tape, code.functions, values, out)


@kernel
def evaluate(code: Code, values: Floats, out: Floats) -> None:
    prepare(code, values)
    execute(code, values, out)


@kernel
def power(base: float, exponent: float) -> float:
    """Most Hill coefficients are small whole numbers, for which `pow` is needlessly slow."""
    if exponent == 1:
        return base
    square = base * base
    if exponent == 2:
        return square
    if exponent == 3:
        return square * base
    if exponent == 4:
        return square * square
    return math.pow(base, exponent)


@kernel
def digamma(x: float) -> float:
    total = 0.0
    if x <= 0:
        total = -math.pi / math.tan(math.pi * x)
        x = 1 - x
    while x < 20:
        total -= 1 / x
        x += 1
    r = 1 / (x * x)
    return total + math.log(x) - 0.5 / x - r * (1 / 12 - r * (1 / 120 - r * (1 / 252 - r / 240)))
