"""Joins MathML's operators with what each module adds or narrows."""

from __future__ import annotations

from collections.abc import Sequence

from ..model import Operator, SchemaError
from .catalog import Catalog


def merge_operators(catalog: Catalog, mathml: Sequence[Operator]) -> None:
    formats = {m.name: m.all_versions for m in catalog.modules.values() if m.host is None}
    merged = {operator.name: (operator, dict(formats)) for operator in mathml}
    for module in catalog.modules.values():
        for operator in module.operators:
            if operator.url is None and operator.name not in merged:
                cause = f"MathML has no operator {operator.name!r}; a csymbol needs a url"
                raise SchemaError(operator.place, cause)
            first, versions = merged.setdefault(operator.name, (operator, {}))
            if operator.url not in (None, first.url):
                raise SchemaError(operator.place, f"{operator.name!r} already names an operator")
            own = operator.versions
            versions[module.name] = module.all_versions if own is None else own
    catalog.operators = list(merged.values())
