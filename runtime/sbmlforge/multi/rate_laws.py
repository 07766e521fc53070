"""A rule's rate law, as a template that each of its reactions fills in."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from sbmlforge_bindings.sbml import Species

from ..errors import ModelError, SbmlforgeWarning, UnsupportedError
from ..math import Apply, Math, Name, Number
from .formulas import add_up, factor
from .matching import Complex
from .rules import Participant, Rule
from .transformation import Match

REFERENCE = "multi:speciesReference"
REPRESENTATION = "multi:representationType"


class Event(NamedTuple):
    """All that the rate of one application of a rule can depend on."""

    reactants: tuple[Complex, ...]
    products: tuple[Complex, ...]
    counts: tuple[int, ...]
    """The value of each of the law's feature counts."""


class _Quantity(NamedTuple):
    product: bool
    position: int
    pattern: Species


class _Count(NamedTuple):
    product: bool
    position: int
    states: frozenset[str]
    node: int | None
    """A copy of the feature in the pattern; None to count throughout the complex."""


class RateLaw:
    """`outside` gives the meaning of a name that is no participant's, and `states` the state that
    each possible feature value stands for."""

    def __init__(
        self, rule: Rule, outside: Callable[[Name], Math], states: Mapping[str, str]
    ) -> None:
        self._rule, self._outside, self._states = rule, outside, states
        self._quantities: list[_Quantity] = []
        self._counts: list[_Count] = []
        self._turns: Counter[str] = Counter()
        law = rule.reaction.kinetic_law
        self._locals = {parameter.id for parameter in law.local_parameters} if law else set()
        self._template = None
        if rule.law is not None:
            unfolded = rule.law.with_source(None).rewrite(self._unfold).rewrite(_flatten_products)
            self._template = unfolded.rewrite(self._bind)
            self._warn_of_oddities()

    def counts(self, matches: Sequence[Match], products: Sequence[Complex]) -> tuple[int, ...]:
        found = []
        for product, position, states, node in self._counts:
            target = products[position] if product else matches[position].complex
            nodes: Sequence[int] = range(len(target.graph))
            if node is not None:
                nodes = target.children[target.graph.parents[matches[position].image[node]]]
            found.append(sum(target.graph.states[n] in states for n in nodes))
        return tuple(found)

    def fill(self, event: Event, quantity: Callable[[Complex, Species], Math]) -> Math | None:
        """`quantity` gives a complex's amount or concentration, as the pattern's id means it."""
        if self._template is None:
            return None
        values = {f"#{i}": factor(count) for i, count in enumerate(event.counts)}
        for i, (product, position, pattern) in enumerate(self._quantities):
            side = event.products if product else event.reactants
            values[f"${i}"] = quantity(side[position], pattern)
        return self._template.substitute(values)

    def _holders(self, name: Name) -> list[tuple[bool, Participant]]:
        """The participants that a name may speak of: reactants if any, or else products."""
        reference = name.attribute(REFERENCE)
        for product, side in enumerate((self._rule.reactants, self._rule.products)):
            found = [
                (bool(product), p)
                for p in side
                if reference in (None, p.reference.id)
                and (
                    name.id == p.species.id
                    or name.id in p.pattern.features
                    or name.id in self._states
                )
            ]
            if found:
                return found
        return []

    def _unfold(self, node: Math) -> Math:
        """With two copies of A, `A^2` is the one times the other."""
        match node:
            case Apply("power", (Name() as base, Number(exponent))):
                copies = [p for _, p in self._holders(base) if p.species.id == base.id]
                if exponent == len(copies) > 1:
                    return Apply("times", [base] * len(copies))
        return node

    def _bind(self, node: Math) -> Math:
        if not isinstance(node, Name):
            return node
        if node.attribute(REPRESENTATION) or (node.id in self._locals and not node.attributes):
            return self._outside(node)
        holders = self._holders(node)
        if not holders:
            self._check_reference(node)
            return self._outside(node)
        if node.id == holders[0][1].species.id:
            # Where several copies share the name, its mentions take them in turn.
            key = node.attribute(REFERENCE) or node.id
            product, participant = holders[self._turns[key] % len(holders)]
            self._turns[key] += 1
            self._quantities.append(_Quantity(product, participant.position, participant.species))
            return Name(f"${len(self._quantities) - 1}")
        product, participant = holders[0]
        if len({p.position for _, p in holders}) > 1:
            raise ModelError(
                f"Rule {self._rule.reaction.id!r}: its rate law counts {node.id!r}, "
                "but does not say in which species. Give that ci a speciesReference."
            )
        if feature := participant.pattern.features.get(node.id):
            if product:
                raise UnsupportedError(
                    f"Rule {self._rule.reaction.id!r}: its rate law counts the feature "
                    f"{node.id!r} of a product. Count a possible value instead."
                )
            count = _Count(
                False, participant.position, feature.states, participant.start + feature.node
            )
        else:
            count = _Count(product, participant.position, frozenset([self._states[node.id]]), None)
        self._counts.append(count)
        return Name(f"#{len(self._counts) - 1}")

    def _check_reference(self, name: Name) -> None:
        reaction, reference = self._rule.reaction, name.attribute(REFERENCE)
        participants = (*reaction.reactants, *reaction.products, *reaction.modifiers)
        if reference and not any((p.id, p.species) == (reference, name.id) for p in participants):
            raise ModelError(
                f"Rule {reaction.id!r}: its rate law reads {name.id!r} of {reference!r}, "
                "but no participant with that id has it."
            )

    def _warn_of_oddities(self) -> None:
        rule = self._rule
        if rule.reactants and self._quantities and all(q.product for q in self._quantities):
            warnings.warn(
                f"The rate of rule {rule.reaction.id!r} depends on its products, "
                "and not on its reactants.",
                SbmlforgeWarning,
                stacklevel=2,
            )


def total_rate(terms: Sequence[tuple[Math, int]], symmetry: int) -> Math:
    """Add up the laws of the events that make one reaction, each by how often it was found."""
    if len(terms) > 1:
        alike: dict[object, tuple[Math, int]] = {}
        for law, count in terms:
            key = frozenset(Counter(law.args).items()) if _is_product(law) else law
            first, earlier = alike.get(key, (law, 0))
            alike[key] = first, earlier + count
        terms = list(alike.values())
    return add_up([_scale(law, count / symmetry) for law, count in terms])


def _flatten_products(node: Math) -> Math:
    if not _is_product(node):
        return node
    return node.with_args(f for arg in node.args for f in (arg.args if _is_product(arg) else [arg]))


def _is_product(node: Math) -> bool:
    return isinstance(node, Apply) and node.operator == "times"


def _scale(law: Math, by: float) -> Math:
    return law if by == 1 else _flatten_products(Apply("times", (factor(by), law)))
