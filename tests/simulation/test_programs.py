"""Compiled math against the interpreter, and derivatives against differences."""

import math
import random

import numpy as np
import pytest

from sbmlforge.math import Apply, Constant, Name, Number, evaluate, parse_formula
from sbmlforge.math.arithmetic import OPERATORS
from sbmlforge.simulation.program import Program
from sbmlforge.simulation.system import System, Variable
from tests.simulation.equations import start, system

AWKWARD = [0.0, 1.0, -1.0, 2.0, 3.0, 4.0, -8.0, 10.0, 0.5, -2.5, 1e-300, 1e300, math.inf, math.nan]
MANY = ("plus", "times", "max", "min", "eq", "lt", "leq", "gt", "geq", "and", "or", "xor")
COUNTS = {
    **dict.fromkeys(OPERATORS, (1,)),
    **dict.fromkeys(MANY, (2, 3)),
    **dict.fromkeys(("divide", "power", "quotient", "rem", "neq", "implies"), (2,)),
    **dict.fromkeys(("minus", "root", "log"), (1, 2)),
    "piecewise": (1, 2, 3, 4, 5),
}


def random_expression(generator, depth):
    if depth == 0:
        number = Number(generator.choice(AWKWARD))
        return generator.choice([Name("x"), Name("y"), Name("k"), number, Constant("pi")])
    operator = generator.choice(sorted(COUNTS))
    operands = range(generator.choice(COUNTS[operator]))
    return Apply(
        operator, [random_expression(generator, generator.randrange(depth)) for _ in operands]
    )


def three_variables():
    """Two that vary, and a constant, whose operations are hoisted."""
    return start(system({"x": 0, "y": 0, "k": 0}, rates={"x": "0", "y": "0"}))


@pytest.mark.parametrize("operator", sorted(OPERATORS))
def test_each_operator_means_what_the_interpreter_says(operator):
    run, generator = three_variables(), random.Random(operator)
    names = [Name(name) for name in "xykxy"]
    expressions = [Apply(operator, names[:count]) for count in COUNTS[operator]]
    points = [(x, y, generator.choice(AWKWARD)) for x in AWKWARD for y in AWKWARD]
    actual, expected = [], []
    for point in points:
        values = dict(zip("xyk", point, strict=True))
        run.set(values)
        actual.append(run.evaluate(expressions))
        expected.append([evaluate(expression, values) for expression in expressions])
    np.testing.assert_allclose(actual, expected, rtol=1e-14)


def test_tape_machine_code_and_interpreter_agree_on_random_expressions():
    run, generator = three_variables(), random.Random(1)
    expressions = [random_expression(generator, 4) for _ in range(400)]
    nodes = [run.compiled.node(expression) for expression in expressions]
    taped, optimised = Program(run.compiled.graph, nodes), Program(run.compiled.graph, nodes)
    optimised.optimise()
    assert optimised.code.entry != taped.code.entry
    for _ in range(20):
        values = {name: generator.uniform(-3, 3) for name in "xyk"}
        run.set(values)
        actual = run.evaluate(taped)
        np.testing.assert_array_equal(run.evaluate(optimised), actual)
        expected = [evaluate(expression, values) for expression in expressions]
        np.testing.assert_allclose(actual, expected, rtol=1e-9, atol=1e-12)


@pytest.mark.parametrize("operator", sorted(OPERATORS))
def test_each_derivative_matches_a_difference(operator):
    run = three_variables()
    operands = [parse_formula(text) for text in ("x * y", "x + y", "y", "k", "x")]
    expression = Apply(operator, operands[: COUNTS[operator][-1]])
    slopes = run.compiled.derivatives([expression], ["x", "y"])
    checked = 0
    for point in ({"x": 0.7, "y": 0.4, "k": 1}, {"x": 1.3, "y": 2.2, "k": 0}):
        if math.isfinite(evaluate(expression, point)):
            run.set(point)
            ends = [
                [evaluate(expression, point | {name: point[name] + h}) for h in (1e-6, -1e-6)]
                for name in "xy"
            ]
            expected = [(high - low) / 2e-6 for high, low in ends]
            np.testing.assert_allclose(run.evaluate(slopes), expected, rtol=1e-6, atol=1e-8)
            checked += 1
    assert checked


def test_a_sum_nested_10000_deep_is_integrated():
    total = Name("x0")
    for index in range(1, 10_000):
        total = Apply("plus", [total, Name(f"x{index}")])
    terms = [Variable(f"x{index}", 1.0, rate=Number(1)) for index in range(10_000)]
    run = start(System([*terms, Variable("y", 0.0, rate=total)]))
    assert run.integrate([2.0], ["y"])[0, 0] == pytest.approx(40_000)


def test_a_chain_of_5000_rules_needs_no_recursion():
    rules = {f"a{index}": f"a{index + 1} + 1" for index in range(5000)}
    assert start(system({"a5000": 0}, rules=rules))["a0"] == 5000
