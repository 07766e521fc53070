import copy
import pickle

import pytest

import sbmlforge as sf
from sbmlforge_bindings.support.tree import Apply, Malformed, Name, Number
from tests.bindings.samples import CORE, kept, with_math

TIME = '<csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">t</csymbol>'


def math_of(content, attributes=""):
    return kept(with_math(content, attributes)).model.rules[0].math


@pytest.mark.parametrize(
    ("content", "value"),
    [
        ("<cn> 1.50 </cn>", 1.5),
        ('<cn type="integer">-3</cn>', -3),
        ('<cn type="e-notation">1.1<sep/>-3</cn>', 1.1e-3),
        ('<cn type="rational">1<sep/>3</cn>', 1 / 3),
        ("<cn>1<!-- and a half -->.5</cn>", 1.5),
    ],
)
def test_numbers(content, value):
    assert math_of(content) == Number(value)


def test_a_number_keeps_its_units():
    assert math_of('<cn s:units="mole">2</cn>', f'xmlns:s="{CORE}"') == Number(2, "mole")


@pytest.mark.parametrize(
    ("content", "formula"),
    [
        ("<apply><log/><logbase><cn>2</cn></logbase><ci>x</ci></apply>", "log(2, x)"),
        ("<apply><root/><ci>x</ci><degree><cn>3</cn></degree></apply>", "root(3, x)"),
        ("<apply><root/><cn>3</cn><ci>x</ci></apply>", "root(3, x)"),
        (f"<apply><ci>f</ci>{TIME}<pi/></apply>", "f(time, pi)"),
        ('<apply id="a"><plus class="c"/><!-- c --><ci>x</ci><ci>y</ci></apply>', "x + y"),
        ("<semantics><ci>x</ci><annotation-xml><any><b/></any></annotation-xml></semantics>", "x"),
        (
            "<piecewise><otherwise><ci>b</ci></otherwise><piece><ci>a</ci><true/></piece>"
            "</piecewise>",
            "piecewise(a, true, b)",
        ),
    ],
)
def test_markup_is_kept_and_the_meaning_is_read(content, formula):
    assert str(math_of(content)) == formula


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("<apply><diff/><ci>x</ci></apply>", "<diff> is not in the subset"),
        ("<apply><plus/>3<ci>x</ci></apply>", "stray text '3'"),
        ("<apply><log/><logbase><cn>2</cn></logbase></apply>", "<log> takes 1 expression, not 0"),
        ("<apply><sin/><degree><cn>2</cn></degree></apply>", "<degree> is out of place"),
        ("<cn>1,5</cn>", "'1,5'"),
        ('<cn base="16">10</cn>', "not a number"),
        ("<ci>x</ci><ci>y</ci>", "<math> takes 1 expression, not 2"),
        ("<piecewise><piece><ci>x</ci></piece></piecewise>", "<piece> takes 2"),
        ("<apply/>", "<apply>"),
    ],
)
def test_what_has_no_clear_meaning_is_marked_and_kept(content, reason):
    math = math_of(content)
    assert isinstance(math, Malformed)
    assert reason in math.reason


def test_trees_are_immutable():
    with pytest.raises(AttributeError):
        Apply("plus", [Name("a")]).operator = "minus"


def test_an_edit_replaces_the_kept_markup():
    document = sf.parse(with_math('<apply id="a"><abs/><ci>x</ci></apply>'))
    rule = document.model.rules[0]
    rule.math = rule.math.substitute({"x": Name("y")})
    assert str(sf.parse(sf.to_xml(document)).model.rules[0].math) == "abs(y)"


def test_a_sum_nested_ten_thousand_deep():
    depth = 10_000
    xml = with_math("<apply><plus/>" * depth + "<ci>x</ci>" + "<cn>1</cn></apply>" * depth)
    document = kept(xml)
    assert sum(1 for _ in document.model.rules[0].math.nodes()) == 2 * depth + 1
    assert pickle.loads(pickle.dumps(document)) == copy.deepcopy(document)
