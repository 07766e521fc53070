"""Taking a reversible rate law apart. Each direction of a rule has its own multiplicity."""

from __future__ import annotations

from collections.abc import Sequence, Set
from typing import NamedTuple

from ..math import Apply, Math, Name, Number
from .formulas import add_up


class _Terms(NamedTuple):
    positive: Math | None
    negative: Math | None
    varies: bool
    """It reads a reactant or a product."""


def split_law(law: Math, participants: Set[str]) -> tuple[Math | None, Math | None]:
    """The positive and the negative part of a law, through sums, factors and a denominator."""

    def combine(node: Math, args: Sequence[_Terms]) -> _Terms:
        varies = any(arg.varies for arg in args)
        if isinstance(node, Name):
            varies = node.id in participants or bool(node.attribute("multi:speciesReference"))
        if isinstance(node, Number) and node.value < 0:
            return _Terms(None, Number(-node.value, node.units), False)
        if not isinstance(node, Apply) or not (varies or _is_negation(node)):
            return _Terms(node, None, varies)
        if node.operator in ("plus", "minus"):
            terms = list(args)
            if node.operator == "minus":
                terms[-1] = _Terms(terms[-1].negative, terms[-1].positive, varies)
            positive, negative = [t.positive for t in terms], [t.negative for t in terms]
            return _Terms(_sum(positive), _sum(negative), varies)
        factors = {"times": len(args), "divide": 1}.get(node.operator, 0)
        signed = [i for i in range(factors) if args[i].negative is not None]
        if len(signed) != 1:
            return _Terms(node, None, varies)
        at = signed[0]
        before, after = node.args[:at], node.args[at + 1 :]
        forward, reverse = (
            None if term is None else node.with_args((*before, term, *after))
            for term in args[at][:2]
        )
        return _Terms(forward, reverse, varies)

    return law.fold(combine)[:2]


def _is_negation(node: Apply) -> bool:
    return node.operator == "minus" and len(node.args) == 1


def _sum(terms: list[Math | None]) -> Math | None:
    present = [term for term in terms if term is not None]
    return add_up(present) if present else None
