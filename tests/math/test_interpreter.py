import itertools
from math import inf, nan

import numpy as np
import pytest

from sbmlforge.errors import ArgumentError, LimitError, ModelError, UnknownIdError, UnsupportedError
from sbmlforge.math import Apply, Inliner, Number, evaluate, inline, parse_formula
from sbmlforge.math.arithmetic import OPERATORS
from sbmlforge_bindings.support import meta

EDGES = [0.0, -0.0, 0.5, -0.5, 1.0, -1.0, 2.0, -3.0, 2.5, 801.0, -801.0, 1e308, inf, -inf, nan]

NUMPY = {
    **{n: getattr(np, n) for n in ("divide", "power", "abs", "exp", "floor")},
    **{
        a + n + h: getattr(np, a + n + h)
        for a, n, h in itertools.product(("", "arc"), ("sin", "cos", "tan"), ("", "h"))
    },
    **{"ln": np.log, "log": np.log10, "root": np.sqrt, "ceiling": np.ceil, "rem": np.fmod},
    **{"max": np.maximum, "min": np.minimum},
}


@pytest.mark.parametrize("name", NUMPY)
def test_edge_cases_agree_with_numpy(name):
    for args in itertools.product(EDGES, repeat=NUMPY[name].nin):
        if name == "power" and args[1] == 0.5:
            continue  # NumPy takes a square root here, which differs from C's pow at -inf
        with np.errstate(all="ignore"):
            expected = float(NUMPY[name](*args))
        found = evaluate(Apply(name, map(Number, args)))
        assert found == pytest.approx(expected, rel=1e-14, abs=0, nan_ok=True), args


def test_every_operator_of_the_schemas_gives_a_float_for_any_input():
    for operator in meta.operators().values():
        if operator.kind == "function" and operator.url is None:
            for args in itertools.product(EDGES, repeat=min(2, operator.most or 2)):
                assert type(OPERATORS[operator.name](*args)) is float


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("plus() + 2 * times()", 2),
        ("and() + 2 * or() + 4 * xor(1, 2, 3)", 5),
        ("1 < 2 < 2", 0),
        ("NaN != NaN", 1),
        ("implies(false, false)", 1),
        ("quotient(-7, 2)", -3),
        ("rem(-7, 2)", -1),
        ("factorial(5)", 120),
        ("factorial(171)", inf),
        ("root(3, -8)", -2),
        ("log(2, 8)", 3),
        ("acot(-1) * 4 / pi", -1),
        ("sec(0) + sech(0) + asec(1)", 2),
        ("piecewise(1, false, 2, 3, 4)", 2),
        ("piecewise(1, false)", nan),
        ("avogadro", 6.02214179e23),
    ],
)
def test_values(formula, value):
    assert evaluate(formula) == pytest.approx(value, nan_ok=True)


def test_what_has_no_value_is_named():
    with pytest.raises(UnknownIdError, match="Did you mean 'Km'"):
        evaluate("km", {"Km": 1})
    with pytest.raises(ArgumentError, match="time"):
        evaluate("time")
    with pytest.raises(UnsupportedError, match="delay"):
        evaluate("delay(1, 2)")
    with pytest.raises(ModelError, match="3 operands"):
        evaluate(Apply("divide", [Number(1)] * 3))
    assert evaluate("delay(1, 2)", operators={"delay": lambda x, _: x}) == 1


def define(**formulas):
    return {name: parse_formula(formula) for name, formula in formulas.items()}


def test_inlining_does_not_confuse_scopes():
    functions = define(f="lambda(x, y, g(y) - x)", g="lambda(x, x * y)", one="lambda(1)")
    assert str(inline(parse_formula("f(y, f(one(), x))"), functions)) == "(x * y - 1) * y - y"


@pytest.mark.parametrize(
    ("formula", "words"),
    [("f(1)", "f -> g -> f"), ("f(1, 2)", "2 arguments"), ("F(1)", "mean 'f'"), ("e()", "lambda")],
)
def test_calls_that_cannot_be_inlined(formula, words):
    functions = define(f="lambda(x, g(x))", g="lambda(x, f(x))") | {"e": None}
    with pytest.raises(ModelError, match=words):
        inline(parse_formula(formula), functions)


@pytest.mark.parametrize("body", ["{f}(x) + {f}(x)", "{f}({f}(x))", "{f}(x + x)"])
def test_blow_up_is_refused(body):
    functions = define(f0="lambda(x, x)")
    for i in range(1, 100):
        functions[f"f{i}"] = parse_formula(f"lambda(x, {body.format(f=f'f{i - 1}')})")
    with pytest.raises(LimitError, match="f99"):
        Inliner(functions, limit=1000)(parse_formula("f99(1)"))


def test_many_moderate_expansions_are_limited_in_total():
    inliner = Inliner(define(f=f"lambda(x, {' + '.join('x' * 50)})"), limit=100)
    with pytest.raises(LimitError):
        for _ in range(100):
            inliner(parse_formula("f(1)"))


def test_a_long_chain_of_functions_works():
    functions = define(
        f0="lambda(x, x)", **{f"f{i + 1}": f"lambda(x, f{i}(x) + 1)" for i in range(3000)}
    )
    assert evaluate("f3000(0)", functions=functions) == 3000
