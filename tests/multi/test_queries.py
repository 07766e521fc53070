"""Fully defined species, matching, sameness and notation."""

import random

import pytest

from sbmlforge import multi
from sbmlforge.errors import ArgumentError, ModelError, UnknownIdError
from sbmlforge.multi.canonical import canonical
from sbmlforge.multi.graph import NONE, Graph, Part, Place
from tests.multi.bngl import Builder, feature

TYPES = "A(x,x,y~U~P) B(z,w~U~P)"


def model_of(*texts):
    builder = Builder(TYPES)
    for i, text in enumerate(texts):
        builder.species(text, f"s{i}")
    return builder.model


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A(x,x,y~U)", True),
        ("A(x!1,x,y~U).B(z!1,w~P)", True),
        ("A(x,y~U)", False),
        ("A(x,x,y)", False),
        ("A(x,x!+,y~U)", False),
        ("A(x,x,y~U~P)", False),
    ],
)
def test_fully_defined(text, expected):
    assert multi.is_fully_defined(model_of(text), "s0") is expected


def test_a_species_in_a_compartment_type_is_not_fully_defined():
    model = model_of("A(x,x,y~U)")
    model.compartments[0].multi.is_type = True
    assert not multi.is_fully_defined(model, "s0")


@pytest.mark.parametrize(
    ("pattern", "count"),
    [
        ("A()", 2),
        ("A(x)", 2),
        ("A(x,x)", 0),
        ("A(x!+,y~P)", 1),
        ("A(y~U~P)", 2),
        ("A(x!1).A(x!1)", 2),
        ("A(x!1,y~P).A(x!1)", 1),
        ("B()", 0),
    ],
)
def test_ways_to_match(pattern, count):
    model = model_of("A(x!1,x,y~U).A(x,x!1,y~P)", pattern)
    assert multi.count_matches(model, "s0", "s1") == count
    assert multi.matches(model, "s0", "s1") is bool(count)


def test_identical_sites_match_in_every_order():
    assert multi.count_matches(model_of("A(x,x,y~U)", "A(x,x)"), "s0", "s1") == 2


@pytest.mark.parametrize(
    ("relation", "expected"), [("and", [0, 0, 1]), ("or", [0, 1, 1]), ("not", [1, 1, 0])]
)
def test_sublists(relation, expected):
    pools = [f"A(x!1,x,y~{y}).B(z!1,w~{w})" for y, w in ("UU", "UP", "PP")]
    model = model_of(*pools, "A(x!1).B(z!1)")
    pattern = model.species["s3"]
    pattern.multi.species_features.append(
        multi.SubListOfSpeciesFeatures(
            relation=multi.Relation(relation),
            species_features=[
                feature("state", ["A_y_P"], "y_0"),
                feature("state", ["B_w_P"], "w_0"),
            ],
        )
    )
    assert [multi.count_matches(model, f"s{i}", pattern) for i in range(3)] == expected


def test_sameness_ignores_order_and_which_identical_site_is_used():
    model = model_of(
        "A(x!1,x,y~U).B(z!1,w~P)", "B(w~P,z!1).A(x,x!1,y~U)", "B(w~U,z!1).A(x,x!1,y~U)"
    )
    assert multi.same(model, "s0", "s1")
    assert not multi.same(model, "s0", "s2")
    assert multi.same(model, *(model.species[id].multi.species_type for id in ("s0", "s2")))
    assert not multi.same(model, "A", "B")


def test_a_complex_is_the_same_however_it_is_nested():
    model = model_of("B(z!1).A(x!1,x!2).B(z!2)", "A(x!1).B(z!1)")
    flat, pair = (species.multi.species_type for species in model.species)
    nested = multi.SpeciesType(
        id="nested",
        species_type_instances=[
            multi.SpeciesTypeInstance(id="pair", species_type=pair),
            multi.SpeciesTypeInstance(id="single", species_type="B"),
        ],
        species_type_component_indexes=[
            multi.SpeciesTypeComponentIndex(id="end", component="z_0", identifying_parent="single")
        ],
        in_species_type_bonds=[multi.InSpeciesTypeBond(binding_site1="x_1", binding_site2="end")],
    )
    model.multi.species_types.append(nested)
    assert multi.same(model, flat, nested)
    nested.in_species_type_bonds[0].binding_site2 = "z_0"
    with pytest.raises(ModelError, match="'z_0' names 2 components"):
        multi.same(model, flat, nested)


@pytest.mark.parametrize(
    "text", ["A()", "A(x!+,y~P!?)", "A(x,x,y~U)", "A(x!1).B(w~U,z!1)", "A(x!1,x,y~P).B(w~U,z!1)"]
)
def test_notation(text):
    assert multi.to_bngl(model_of(text), "s0") == text


def test_bad_questions():
    model = model_of("A(x)", "A()")
    with pytest.raises(ArgumentError, match="itself a pattern"):
        multi.matches(model, "s0", "s1")
    with pytest.raises(UnknownIdError, match="Did you mean 's1'"):
        multi.to_bngl(model, "S1")


def regular(edges):
    """Molecules with identical sites, bound as in a graph."""
    graph = Graph()
    for _ in range(1 + max(map(max, edges))):
        graph.add(Part("M", ""), NONE, Place(""))
    for edge in edges:
        graph.bind(*(graph.add(Part("s", "s"), end, Place("")) for end in edge))
    return graph


def test_rings_that_colour_refinement_cannot_tell_apart():
    prism = [(i, (i + 1) % 3) for i in range(3)] + [(3 + i, 3 + (i + 1) % 3) for i in range(3)]
    prism += [(i, i + 3) for i in range(3)]
    bipartite = [(i, j) for i in range(3) for j in range(3, 6)]
    assert canonical(regular(prism)).key != canonical(regular(bipartite)).key


def test_keys_do_not_depend_on_the_order_of_nodes():
    rng = random.Random(1)
    graphs = [regular([(0, 1)] * 9)]
    for _ in range(60):
        size = rng.randint(2, 8)
        edges = [(i, rng.randrange(i)) for i in range(1, size)]
        edges += [(rng.randrange(size), rng.randrange(size)) for _ in range(rng.randint(0, 4))]
        graphs.append(regular(edges))
    for graph in graphs:
        shuffled = graph.select(rng.sample(range(len(graph)), len(graph)))
        first, second = canonical(graph), canonical(shuffled)
        assert first.key == second.key
        assert graph.select(first.order) == shuffled.select(second.order)
