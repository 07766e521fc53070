"""Which quantities the algebraic rules of a Level 1 model determine.

Level 1 has no `constant` attribute, so this must be inferred.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from .elements import SBML, Element, warn


def _reluctance(element: Element) -> int:
    """How unlikely it is that the author meant this quantity to vary."""
    if element.tag == SBML + "species":
        return 2 if element.get("boundaryCondition", "").strip() in ("true", "1") else 1
    if element.tag == SBML + "parameter":
        return 1 if element.get("value") is None else 3
    return 4


def choose(rules: Sequence[tuple[Element, set[str]]], free: Mapping[str, Element]) -> set[str]:
    """One of the `free` quantities for each rule, given with the names that it reads."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import min_weight_full_bipartite_matching

    names = list(free)
    columns = {name: column for column, name in enumerate(names)}
    edges = [
        (_reluctance(free[name]), row, columns[name])
        for row, (_, read) in enumerate(rules)
        for name in sorted(read & columns.keys())
    ]
    # Each rule may stay unmatched at a high price. Validation reports such a model.
    edges += [(5 * len(rules), row, len(names) + row) for row in range(len(rules))]
    weights, rows, cols = zip(*edges, strict=True)
    matched = min_weight_full_bipartite_matching(csr_array((weights, (rows, cols))))
    chosen = {int(r): names[c] for r, c in zip(*matched, strict=True) if c < len(names)}
    unknowns = set(chosen.values())
    for row, name in chosen.items():
        rule, read = rules[row]
        others = (read & columns.keys()) - unknowns
        rivals = sorted(n for n in others if _reluctance(free[n]) == _reluctance(free[name]))
        if rivals:
            warn(
                rule,
                f"This algebraic rule is taken to determine {name!r}, with {', '.join(rivals)} "
                "constant. The file does not say which of them varies.",
            )
    return unknowns
