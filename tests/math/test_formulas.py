import math
import pickle
import random
import re

import libsbml
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sbmlforge as sf
from sbmlforge.math import (
    Apply,
    Call,
    Constant,
    FormulaError,
    Lambda,
    Name,
    Number,
    Symbol,
    evaluate,
    format_formula,
    parse_formula,
)
from sbmlforge_bindings.support.formula_syntax import INFIX, functions

OPERATORS = sorted(
    {(o.name, o.least, o.most or 4) for o in functions().values() if o.url is None}
    - {(name, 1, 1) for name in ("log10", "sqrt", "sqr")}
    - {("lambda", 1, 4)}
)
SIGNS = [o for o in OPERATORS if o[0] in INFIX or o[0] == "not"]


def applications(operands):
    return st.sampled_from(OPERATORS + SIGNS * 8).flatmap(
        lambda o: st.lists(operands, min_size=o[1], max_size=o[2]).map(lambda a: Apply(o[0], a))
    )


trees = st.recursive(
    st.sampled_from([Name("a"), Name("b"), Constant("pi"), Constant("true"), Symbol("time")])
    | st.builds(Number, st.floats() | st.integers(-3, 12)),
    applications,
    max_leaves=12,
)


@given(trees)
def test_a_printed_tree_parses_to_the_same_value(tree):
    again = parse_formula(format_formula(tree))
    values = {"a": 0.7, "b": -3.0}
    assert repr(evaluate(again, values, time=2)) == repr(evaluate(tree, values, time=2))


@pytest.mark.parametrize(
    "formula",
    [
        *"""Vm * S / (Km + S); a - (b - c); a + (b + c); a / (b * c); -a^b; (-a)^b; a^(b^c)
        (a^b)^c; -(a * b); -(-a); !(a < b); !a == b; (a && b) || c; a && b && c; a < b < c
        lt(a < b, c); a % b; a * b % (c * d) / e
        3 mole; (3/4) mole; x^(1/2); 1e-7; 1.5e300; 0.1; f(); f(a, g(b)); plus()
        times(a); sqrt(x); root(3, x); log10(x); log(2, x); ln(x); ceil(x); acoth(x); INF; NaN
        piecewise(1, a > b, 0); lambda(x, y, x + y); delay(x, 1); rateOf(x); time * avogadro
        xor(a, b); rem(a, b)""".replace("\n", ";").split(";")
    ],
)
def test_a_tidy_formula_prints_as_it_was_written(formula):
    assert format_formula(parse_formula(formula)) == formula.strip()


def from_libsbml(node):
    """Our tree for one of libSBML's, by way of no formula."""
    args = [from_libsbml(node.getChild(i)) for i in range(node.getNumChildren())]
    if node.isNumber():
        return Number(node.getValue(), node.getUnits() or None)
    if node.getType() == libsbml.AST_NAME:
        return Name(node.getName())
    if node.getType() == libsbml.AST_FUNCTION:
        return Call(node.getName(), args)
    name = node.getOperatorName() or node.getName()
    return Apply({"pow": "power", "ceil": "ceiling", "sqrt": "root"}.get(name, name), args)


def flat(tree):
    """libSBML merges `(a + b) + c` into one sum."""

    def merge(node):
        if isinstance(node, Apply) and node.operator in ("plus", "times", "and", "or"):
            first = node.args[0]
            if isinstance(first, Apply) and first.operator == node.operator:
                return node.with_args(first.args + node.args[1:])
        return node

    return tree.rewrite(merge)


def sentence(rng, depth):
    if depth == 0:
        return rng.choice(["a", "b", "2", "0.5", "1e3", "3 mole"])
    left, right = sentence(rng, rng.randrange(depth)), sentence(rng, depth - 1)
    return rng.choice(
        [
            *[left + sign + right for sign in (" + ", "-", " * ", "/", "^", " && ", "||")],
            rng.choice("-+!") + right,
            rng.choice(["", "", "f", "sin", "sqrt", "log"]) + f"({right})",
            f"g(a {rng.choice(['<', '>=', '==', '<>'])} {right})",
        ]
    )


def test_trees_agree_with_libsbml():
    rng = random.Random(1)
    for _ in range(1000):
        formula = sentence(rng, 4)
        peer = libsbml.parseL3Formula(formula)
        if peer is None:  # it takes the brackets of `f(2/2)` for those of a rational
            assert re.search(r"\w\(-?2/2\)", formula)
            continue
        assert flat(parse_formula(formula)) == flat(from_libsbml(peer)), formula


@pytest.mark.parametrize(
    ("formula", "meaning"),
    [
        ("a < b < c >= d", "(a < b < c) && (c >= d)"),
        ("a != b != c", "(a != b) && (b != c)"),
        ("a || b && c", "(a || b) && c"),
        ("a >< b", "a != b"),
        ("a^-b * c", "(a^(-b)) * c"),
        ("SIN(x) + pow(a, 2)", "sin(x) + sqr(a)"),
        ("log(x)", "log(10, x)"),
    ],
)
def test_other_spellings(formula, meaning):
    assert parse_formula(formula) == parse_formula(meaning)


@pytest.mark.parametrize("formula", ["a % b * c", "-a % b", "Pi * TIME + Inf", "eq(a < b, c)"])
def test_the_tree_is_libsbmls(formula):
    mathml = libsbml.writeMathMLToString(libsbml.parseL3Formula(formula)).partition("?>")[2]
    text = (
        '<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2"><model>'
        f"<listOfRules><algebraicRule>{mathml}</algebraicRule></listOfRules></model></sbml>"
    )
    assert parse_formula(formula, ids={"a", "b", "c"}) == sf.parse(text).model.rules[0].math


@pytest.mark.parametrize("formula", ["(a < b) == c", "(a && b < c) != a", "lt(a, b) < c"])
def test_a_comparison_that_libsbml_reads_as_a_chain_is_refused(formula):
    with pytest.raises(FormulaError, match="ambiguous"):
        parse_formula(formula)


def test_repeated_remainders_are_bounded():
    with pytest.raises(FormulaError, match="nest too deeply"):
        parse_formula("a" + " % b" * 100)


def test_a_models_own_names_are_not_captured():
    assert parse_formula("Pi + Inf").names() == {"Pi", "Inf"}
    assert parse_formula("max(time)", ids={"max", "time"}) == Call("max", [Name("time")])
    assert parse_formula("lambda(pi, pi)") == Lambda(["pi"], Name("pi"))
    assert parse_formula("sum(a)") == Call("sum", [Name("a")])


@pytest.mark.parametrize(
    ("formula", "position", "words"),
    [
        (" ", 0, "empty"),
        ("a +", 3, "ends"),
        ("a * (b + c", 4, "never closed"),
        ("a)", 1, "closes nothing"),
        ("a ** 2", 2, "Did you mean '^'"),
        ("a b", 2, "Expected an operator"),
        ("f(a,)", 4, "Expected a value"),
        ("()", 1, "Expected a value"),
        ("(a, b)", 2, "comma"),
        ("sin(a, b)", 3, "takes 1 argument, not 2"),
        ("lambda(1, 2)", 6, "must be names"),
        ("1e999", 0, "too large"),
        ("k\N{GREEK SMALL LETTER BETA}", 1, "Expected an operator"),
    ],
)
def test_a_fault_has_a_position(formula, position, words):
    with pytest.raises(FormulaError) as caught:
        parse_formula(formula)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.position == position
    assert words in str(error)
    assert str(error).endswith(" " * (position + 2) + "^")


def test_depth_is_no_obstacle():
    formula = "(1 + " * 10_000 + "x" + ")" * 10_000
    tree = parse_formula(formula)
    assert format_formula(tree) == formula[1:-1]
    assert evaluate(tree, {"x": 0.5}) == 10_000.5


def test_nested_chains_cannot_blow_up(monkeypatch):
    monkeypatch.setattr("sbmlforge_bindings.support.formula_parser.REPEATED_NODE_LIMIT", 1000)
    with pytest.raises(FormulaError, match="nest too deeply"):
        parse_formula("(a < " * 60 + "b" + " > c)" * 60)


def test_a_literal_of_many_digits():
    assert parse_formula("0" * 5000 + "7").value == 7
    assert parse_formula("1e-" + "9" * 5000).value == 0
    assert math.isclose(parse_formula("9" * 30).value, 1e30)


PIECES = [*"()(),,+-*/^%<>=!&|. 019e", "a", "pi", "sin(", "lambda(", "log(", "&&", "==", "\x00"]


@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join) | st.text(max_size=10))
def test_any_text_gives_a_tree_or_our_error(text):
    try:
        tree = parse_formula(text)
    except sf.Error as error:
        assert 0 <= error.position <= len(text)
    else:
        assert flat_text(parse_formula(flat_text(tree))) == flat_text(tree)


def flat_text(tree):
    return format_formula(parse_formula(format_formula(tree)))
