"""Gene associations as text, and as conditions on which gene products are present."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping

from sbmlforge_bindings.fbc import And, Association, GeneProductAssociation, GeneProductRef, Or
from sbmlforge_bindings.sbml import Model, Reaction
from sbmlforge_bindings.support.errors import suggestion

from ..errors import ArgumentError, LimitError, UnknownIdError

_MAX_DEPTH = 100
_OPERATORS = {"and": "and", "&": "and", "&&": "and", "or": "or", "|": "or", "||": "or"}


def format_association(
    source: Reaction | GeneProductAssociation | Association, model: Model | None = None
) -> str:
    """An association as text, such as `a and (b or c)`; empty if a reaction has none.

    Gene products appear by id or, if `model` is given, by label.
    """
    labels = {gene.id: gene.label for gene in model.fbc.gene_products} if model else {}

    def text(node: Association, nested: bool) -> str:
        if isinstance(node, GeneProductRef):
            return labels.get(node.gene_product) or node.gene_product
        assert isinstance(node, And | Or)
        word = " and " if isinstance(node, And) else " or "
        joined = word.join(text(operand, True) for operand in node.associations)
        return f"({joined})" if nested else joined

    top = _top(source)
    return "" if top is None else text(top, False)


def parse_association(text: str, model: Model | None = None) -> GeneProductAssociation:
    """Read text such as `a and (b or c)`, where `and` binds tighter than `or`.

    The names are ids. If `model` is given they may be labels too, and must exist in it.
    """
    ids = None
    if model is not None:
        ids = {gene.label: gene.id for gene in model.fbc.gene_products}
        ids.update({gene.id: gene.id for gene in model.fbc.gene_products})
    words = re.findall(r"[()]|&&?|\|\|?|[^\s()&|]+", text)
    tokens = ["", *(_OPERATORS.get(word.lower(), word) for word in reversed(words))]
    association = _read(tokens, ids, "or", 0)
    if tokens[-1]:
        raise ArgumentError(f"In a gene association, 'and' or 'or' must precede {tokens[-1]!r}.")
    return GeneProductAssociation(association=association)


def is_active(reaction: Reaction, absent: Collection[str]) -> bool:
    """Whether a reaction can run without the gene products whose ids are in `absent`."""

    def holds(node: Association) -> bool:
        if isinstance(node, GeneProductRef):
            return node.gene_product not in absent
        assert isinstance(node, And | Or)
        return (all if isinstance(node, And) else any)(map(holds, node.associations))

    top = _top(reaction)
    return top is None or holds(top)


def _top(source: Reaction | GeneProductAssociation | Association) -> Association | None:
    holder = source.fbc.gene_product_association if isinstance(source, Reaction) else source
    return holder.association if isinstance(holder, GeneProductAssociation) else holder


def _read(tokens: list[str], ids: Mapping[str, str] | None, word: str, depth: int) -> Association:
    """Operands joined by `word`. The tokens are in reverse order, with "" for the end."""
    operands = []
    while True:
        operands.append(
            _read(tokens, ids, "and", depth) if word == "or" else _one(tokens, ids, depth)
        )
        if tokens[-1] != word:
            break
        tokens.pop()
    return (
        operands[0] if len(operands) == 1 else (Or if word == "or" else And)(associations=operands)
    )


def _one(tokens: list[str], ids: Mapping[str, str] | None, depth: int) -> Association:
    token = tokens.pop()
    if token in ("", ")", "and", "or"):
        place = f"before {token!r}" if token else "at the end"
        raise ArgumentError(f"A gene association lacks a name {place}.")
    if token == "(":
        if depth >= _MAX_DEPTH:
            raise LimitError(f"A gene association is nested more than {_MAX_DEPTH} levels deep.")
        inner = _read(tokens, ids, "or", depth + 1)
        if tokens.pop() != ")":
            raise ArgumentError("A gene association lacks a closing parenthesis.")
        return inner
    if ids is not None and token not in ids:
        raise UnknownIdError(f"There is no gene product {token!r}.{suggestion(token, ids)}")
    return GeneProductRef(gene_product=token if ids is None else ids[token])
