from itertools import pairwise, product

from hypothesis import given
from hypothesis import strategies as st

from sbmlforge.validation.graphs import components, cycles, matching

LISTS = st.lists(st.lists(st.integers(0, 4), max_size=3), max_size=5)


def reach(edges, start):
    found = {start}
    for _ in edges:
        found |= {b for a in found for b in edges.get(a, ())}
    return found


@given(LISTS)
def test_components_are_the_nodes_that_reach_each_other(lists):
    edges = dict(enumerate(lists))
    expected = {frozenset(b for b in reach(edges, a) if a in reach(edges, b)) for a in edges}
    assert set(map(frozenset, components(edges))) == expected
    for cycle in cycles(edges):
        assert cycle[0] == cycle[-1] and all(b in edges[a] for a, b in pairwise(cycle))


@given(LISTS)
def test_a_matching_is_as_large_as_any(options):
    found = matching(options)
    assert all(node in options[index] for node, index in found.items())
    best = max(len(set(choice) - {None}) for choice in product(*([None, *o] for o in options)))
    assert len(set(found.values())) == len(found) == best
