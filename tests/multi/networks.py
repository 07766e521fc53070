"""Expanded networks in a form that a test can spell out."""

from tests.multi.peer import key, our_network


def network(document):
    """The rate constant of each reaction, by its reactants and products."""
    return our_network(document)[1]


def rates(*reactions):
    """The same form, from pairs such as `("A(x) + B(y) -> A(x!1).B(y!1)", 2)`."""
    return {
        tuple(
            tuple(sorted(key(name) for name in side.split(" + ") if name != "0"))
            for side in text.split(" -> ")
        ): rate
        for text, rate in reactions
    }
