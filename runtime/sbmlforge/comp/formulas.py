"""An instance's mathematics in the ids and scales of the flat model."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache

from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.tree import Apply, Call, Math, Name, Number, Symbol

from .factors import ONE, Factor
from .names import Reference

Find = Callable[[str, str], Reference]
"""Takes an id space and an id."""


def convert(
    math: Math, find: Find, local: Mapping[str, Reference], time: Factor, varying: set[str]
) -> Math:
    """Rename and rescale an expression. `local` holds the names that shadow the model's ids."""
    scaled: dict[int, tuple[Math, Name, Factor]] = {}

    def change(node: Math) -> Math:
        if isinstance(node, Name):
            found = local.get(node.id) or find("SId", node.id)
            if node.attributes:
                node = Name(found.id, [_attribute(*pair, find) for pair in node.attributes])
            elif found.id != node.id:
                node = Name(found.id)
            if not found.factor:
                return node
            inverse = ONE / found.factor
            value = inverse.times(node)
            scaled[id(value)] = value, node, inverse
            return value
        if isinstance(node, Apply):
            if node.operator == "delay" and time and len(node.args) == 2:
                return node.with_args((node.args[0], time.times(node.args[1])))
            if node.operator == "rateOf" and len(node.args) == 1:
                if id(node.args[0]) not in scaled:
                    return time.times(node)
                _, name, factor = scaled[id(node.args[0])]
                return (factor * time).times(_rate(node, name, factor, varying))
        elif isinstance(node, Number):
            if node.units and (units := find("UnitSId", node.units).id) != node.units:
                return Number(node.value, units, node.type, node.parts)
        elif isinstance(node, Call):
            if (function := find("SId", node.function).id) != node.function:
                return Call(function, node.args)
        elif isinstance(node, Symbol) and node.name == "time":
            return (ONE / time).times(node)
        return node

    return math.rewrite(change)


def _rate(rate_of: Apply, name: Name, factor: Factor, varying: set[str]) -> Math:
    """The rate of `name * factor`, over `factor`, by the product rule: rateOf takes only ids."""
    rate: Math = rate_of.with_args((name,))
    for operator, names in (("plus", factor.above), ("minus", factor.below)):
        for other in (Name(id_) for id_ in names if id_ in varying):
            change = Apply("divide", (rate_of.with_args((other,)), other))
            rate = Apply(operator, (rate, Apply("times", (name, change))))
    return rate


def _attribute(name: str, value: str, find: Find) -> tuple[str, str]:
    space = _ci_references().get(name)
    return name, find(space, value).id if space else value


@cache
def _ci_references() -> dict[str, str]:
    """The id space of each attribute of MathML's `ci` that a package declares as a reference."""
    return {
        f"{module.prefix}:{attribute.name}": attribute.refers
        for module in meta.modules().values()
        for attribute in module.ci_attributes
        if attribute.refers
    }
