"""Math in the target's subset of MathML, and definitions in the order that it asks for."""

from __future__ import annotations

from collections.abc import Callable, Iterable, MutableSequence, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Any

from sbmlforge_bindings.sbml import AssignmentRule, FunctionDefinition, Model
from sbmlforge_bindings.support.meta import operators

from ...math import Apply, Call, Malformed, Math, Number, Symbol, parse_formula
from ...math.arithmetic import AVOGADRO
from .state import Conversion, formulas

# Level 3 Version 2's operators, in older terms. As functions they repeat no operand.
_TRUNCATED = "piecewise(ceil(a / b), a / b < 0, floor(a / b))"
_DEFINITIONS = {
    "max": "piecewise(a, a >= b, b)",
    "min": "piecewise(a, a <= b, b)",
    "quotient": _TRUNCATED,
    "rem": f"a - b * {_TRUNCATED}",
}


def convert(model: Model, conversion: Conversion) -> None:
    added: dict[str, str] = {}
    for owner, math in formulas(model):
        new = math.rewrite(_Translator(owner, added, conversion))
        if new is math and math.source is not None and "sbml/level3" in str(math.source):
            has_units = any(isinstance(node, Number) and node.units for node in math.nodes())
            new = math.with_source(None) if has_units else math  # they are in the old namespace
        if new is not math:
            if math.source is not None:
                conversion.lose("Annotations and comments inside rewritten math are dropped", owner)
            owner.math = new
    model.function_definitions[:0] = [
        FunctionDefinition(id=name, math=parse_formula(f"lambda(a, b, {_DEFINITIONS[operator]})"))
        for operator, name in added.items()
    ]
    if conversion.target < "L3":
        _order(model.function_definitions, lambda f: f.id, _calls)
    if conversion.target == "L2V1":
        _order(model.rules, lambda r: isinstance(r, AssignmentRule) and r.variable, Math.names)


class _Translator:
    def __init__(self, owner: Any, added: dict[str, str], conversion: Conversion) -> None:
        self.owner = owner
        self.added = added
        self.conversion = conversion

    def __call__(self, node: Math) -> Math:
        conversion = self.conversion
        match node:
            case Malformed():
                conversion.refuse("Malformed math cannot be carried over", self.owner)
            case Number() if node.units and conversion.target < "L3":
                conversion.lose("Numbers have no units in Level 2", self.owner)
                return Number(node.value, None, node.type, node.parts)
            case Symbol("avogadro") if self.lacks("avogadro"):
                return Number(AVOGADRO)
            case Apply("implies", (premise, conclusion)) if self.lacks("implies"):
                return Apply("or", (Apply("not", (premise,)), conclusion))
            case Apply(name, args) if name in _DEFINITIONS and args and self.lacks(name):
                if name not in self.added:
                    self.added[name] = conversion.new_id(f"{name}_of")
                return _pairwise(self.added[name], args)
            case Apply(name) | Symbol(name) if self.lacks(name):
                conversion.refuse(f"{conversion.title} has no {name}", self.owner)
        return node

    def lacks(self, name: str) -> bool:
        operator = operators().get(name)
        if operator is None:  # a package's own symbol, or a piecewise
            return name != "piecewise" and self.conversion.to_level_2
        versions = operator.versions.get("sbml")
        return versions is not None and self.conversion.target not in versions


def _pairwise(function: str, args: Sequence[Math]) -> Math:
    """A balanced tree of calls. A chain would double with each operand when a simulator inlines."""
    half = len(args) // 2
    if not half:
        return args[0]
    return Call(function, (_pairwise(function, args[:half]), _pairwise(function, args[half:])))


def _calls(math: Math) -> set[str]:
    return {node.function for node in math.nodes() if isinstance(node, Call)}


def _order(
    items: MutableSequence[Any],
    defines: Callable[[Any], object],
    uses: Callable[[Math], Iterable[str]],
) -> None:
    """Put each item after those that it uses, unless that is so already."""
    position = {defines(item): index for index, item in enumerate(items)}
    needs = {
        index: sorted(position[name] for name in uses(item.math) if name in position)
        for index, item in enumerate(items)
        if item.math is not None
    }
    if all(other < index for index, others in needs.items() for other in others):
        return
    try:
        order = list(
            TopologicalSorter({i: needs.get(i, []) for i in range(len(items))}).static_order()
        )
    except CycleError:
        return  # invalid in every version
    items[:] = [items[index] for index in order]
