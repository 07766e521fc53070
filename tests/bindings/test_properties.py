"""Round trips of generated documents, and of damaged ones."""

import copy
import random
import warnings

from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

import sbmlforge as sf
from sbmlforge import sbml
from sbmlforge_bindings.support.meta import operators
from sbmlforge_bindings.support.tree import Apply, Call, Constant, Name, Number, Symbol
from tests.bindings.samples import VERSIONS, enzyme
from tests.xml_content import difference

IDS = st.from_regex(r"[A-Za-z_][A-Za-z0-9_]{0,5}", fullmatch=True)
TEXT = st.text(st.characters(exclude_categories=["Cs", "Cc", "Cn"], include_characters="\t\r\n"))
FUNCTIONS = sorted(
    {name for name, o in operators().items() if o.kind == "function"} - {"log", "root"}
)
MATH = st.recursive(
    st.builds(Number, st.floats(allow_nan=False, allow_infinity=False))
    | st.builds(Name, IDS)
    | st.sampled_from([Constant("pi"), Constant("true"), Symbol("time")]),
    lambda inner: (
        st.builds(Apply, st.sampled_from([*FUNCTIONS, "piecewise"]), st.lists(inner, max_size=4))
        | st.builds(
            Apply, st.sampled_from(["log", "root"]), st.lists(inner, min_size=1, max_size=2)
        )
        | st.builds(Call, IDS, st.lists(inner, max_size=2))
    ),
    max_leaves=10,
)


@settings(max_examples=60)
@given(st.sampled_from(VERSIONS), IDS, st.none() | TEXT, st.none() | st.floats(), MATH)
def test_a_built_document_reads_back_equal(version, id, name, value, math):
    document = enzyme(*version)
    document.model.parameters.append(sbml.Parameter(id=id, name=name, value=value, constant=None))
    document.model.rules.append(sbml.RateRule(variable=id, math=math))
    assert sf.parse(sf.to_xml(document)) == document


def rearranged(xml, rng):
    """Well-formed XML with elements and attributes dropped, doubled, moved or renamed."""
    root = etree.fromstring(xml.encode())
    for _ in range(rng.randint(1, 4)):
        elements = list(root.iter())
        one, other = rng.choice(elements[1:] or elements), rng.choice(elements)
        step = rng.randrange(6)
        if step == 0 and one is not root:
            one.getparent().remove(one)
        elif step == 1:
            other.insert(rng.randint(0, len(other)), copy.deepcopy(one))
        elif step == 2 and one is not root:
            one.tag = other.tag
        elif step == 3:
            one.attrib.update(other.attrib)
        elif step == 4 and one.attrib:
            one.set(rng.choice(one.keys()), rng.choice(["", " ", "x y", "1e999", "-1", "1.5"]))
        elif step == 5:
            one.text = rng.choice([None, "x", "1e", "2"])
    return etree.tostring(root)


def test_any_rearrangement_is_written_back():
    rng = random.Random(1)
    sources = [sf.to_xml(enzyme(*version)) for version in VERSIONS]
    for _ in range(400):
        xml = rearranged(rng.choice(sources), rng)
        assert difference(xml, sf.to_xml(sf.parse(xml))) is None, xml.decode()


def test_damaged_bytes_raise_only_our_error():
    rng = random.Random(2)
    source = sf.to_xml(enzyme()).encode()
    refused = 0
    for _ in range(600):
        data = bytearray(source)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(rng.choice([60, len(data)]))
            data[at : at + rng.randint(0, 3)] = rng.randbytes(rng.randint(0, 2))
        try:
            with warnings.catch_warnings(action="ignore"):
                sf.to_xml(sf.parse(bytes(data)))
        except sf.Error:
            refused += 1
    assert 0 < refused < 600
