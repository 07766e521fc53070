"""Dimensional analysis of one expression.

None stands for units that are not declared. They are never in conflict: a product with such a
factor is undeclared too, and in a sum such a term takes the units of the others.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple, Protocol

from sbmlforge_bindings.support.tree import Apply, Constant, Math, Name, Number, Symbol

from ..math.arithmetic import OPERATORS
from .algebra import DIMENSIONLESS, Units

Operands = Sequence[Units | None]

# Operators whose result takes its units from one operand, with that operand's index.
_SUBJECTS = {"power": 0, "root": -1, "delay": 0, "rem": 0}


class Conflict(NamedTuple):
    """A part of an expression whose operands have units that its operator cannot take."""

    math: Math
    message: str
    kind: Literal["mismatch", "dimensioned", "fractional"]
    """Operands that differ, one that should be dimensionless, or a root that does not exist."""
    certain: bool = True
    """False where it rests on an assumption, such as the units of a bare number."""


class Analysis(NamedTuple):
    """The units of an expression, or None if undeclared, and the conflicts inside it."""

    units: Units | None
    conflicts: list[Conflict]
    certain: bool = True
    """False where an undeclared part was assumed to have the units that would fit."""


class Scope(Protocol):
    """What an expression's leaves mean."""

    @property
    def time(self) -> Units | None: ...

    @property
    def level(self) -> int: ...

    def symbol(self, id: str) -> Units | None: ...

    def named(self, unit_id: str | None) -> Units | None: ...

    def fixed_value(self, math: Math) -> float | None: ...


def analyse(math: Math, scope: Scope) -> Analysis:
    """Analyse an expression. A call of a function that was not inlined has undeclared units."""
    analyser = _Analyser(scope)
    return Analysis(math.fold(analyser.units), analyser.conflicts, id(math) not in analyser.assumed)


def quoted(math: Math) -> str:
    """A formula for a message, cut short if it is long."""
    for count, _ in enumerate(math.nodes()):
        if count > 200:  # printing each level of a deep tree would take quadratic time
            return "a long expression"
    text = str(math)
    return f"'{text}'" if len(text) <= 70 else f"'{text[:40]} ... {text[-25:]}'"


class _Analyser:
    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.conflicts: list[Conflict] = []
        self.assumed: set[int] = set()  # the nodes whose units rest on an undeclared part

    def units(self, node: Math, args: Operands) -> Units | None:
        if type(node) is Name:
            return self.scope.symbol(node.id)
        if type(node) is Apply:
            rule = _RULES.get(node.operator)
            found = rule(self, node, args) if rule and args else None
            if found is not None and not self.declared(node, args):
                self.assumed.add(id(node))
            return found
        if type(node) is Number:
            return self.scope.named(node.units) if node.units else None
        if type(node) is Symbol:
            return {"time": self.scope.time, "avogadro": DIMENSIONLESS}.get(node.name)
        if type(node) is Constant and node.name not in ("infinity", "notanumber"):
            return DIMENSIONLESS
        return None

    def declared(self, node: Apply, args: Operands) -> bool:
        """Whether these first operands have their units without any assumption."""
        if node.operator in _SUBJECTS:
            return id(node.args[_SUBJECTS[node.operator]]) not in self.assumed
        return all(args) and self.assumed.isdisjoint(map(id, node.args[: len(args)]))

    def common(self, node: Apply, args: Operands, step: int = 1) -> Units | None:
        """The units that the operands share. None after a conflict, so that it is the only one."""
        first, source = None, 0
        for index in range(0, len(args), step):
            units = args[index]
            if first is None:
                first, source = units, index
            elif units is not None and units is not first and units != first:
                message = (
                    f"The operands of {node.operator} differ in units: "
                    f"{quoted(node.args[source])} is in {first}, "
                    f"but {quoted(node.args[index])} is in {units}."
                )
                certain = self.declared(node, args[: index + 1])
                self.conflicts.append(Conflict(node, message, "mismatch", certain))
                return None
        return first

    def pure(self, node: Math, operand: Math, units: Units | None, role: str) -> bool:
        """Check that an operand is dimensionless."""
        if units is None or units.is_dimensionless:
            return True
        message = f"The {role} should be dimensionless, but {quoted(operand)} is in {units}."
        certain = id(operand) not in self.assumed
        self.conflicts.append(Conflict(node, message, "dimensioned", certain))
        return False

    def relation(self, node: Apply, args: Operands) -> Units | None:
        self.common(node, args)
        return DIMENSIONLESS

    def function(self, node: Apply, args: Operands) -> Units | None:
        for operand, units in zip(node.args, args, strict=True):
            self.pure(node, operand, units, f"operand of {node.operator}")
        return None if any(units is None for units in args) else DIMENSIONLESS

    def logic(self, node: Apply, args: Operands) -> Units | None:
        self.function(node, args)
        return DIMENSIONLESS

    def first(self, node: Apply, args: Operands) -> Units | None:
        return args[0]

    def product(self, node: Apply, args: Operands) -> Units | None:
        product = args[0]
        for units in args[1:]:
            if product is None or units is None:
                return None
            product *= units
        return product

    def ratio(self, node: Apply, args: Operands) -> Units | None:
        return args[0] / args[1] if len(args) == 2 and args[0] and args[1] else None

    def piecewise(self, node: Apply, args: Operands) -> Units | None:
        for operand, units in zip(node.args[1::2], args[1::2], strict=True):
            self.pure(node, operand, units, "condition of a piece")
        return self.common(node, args, step=2)

    def delay(self, node: Apply, args: Operands) -> Units | None:
        time, lag = self.scope.time, args[-1]
        if len(args) == 2 and time and lag and lag != time:
            message = f"The delay {quoted(node.args[1])} is in {lag}, but time is in {time}."
            certain = id(node.args[1]) not in self.assumed
            self.conflicts.append(Conflict(node, message, "mismatch", certain))
        return args[0]

    def rate(self, node: Apply, args: Operands) -> Units | None:
        return self.ratio(node, (args[0], self.scope.time))

    def power(self, node: Apply, args: Operands) -> Units | None:
        if len(args) != 2 or not self.pure(node, node.args[1], args[1], "exponent"):
            return None
        base, exponent = args[0], node.args[1]
        if args[1] is None and not isinstance(exponent, Number):
            self.assumed.add(id(node))  # to be dimensionless
        if base is None or base == DIMENSIONLESS:
            return base
        value = self.scope.fixed_value(exponent)
        if value is None:
            return None
        result = base**value
        # Level 3 has units such as metre^2.3, but a fraction must still give a root that exists.
        is_fraction = isinstance(exponent, Apply) and exponent.operator == "divide"
        is_fraction |= isinstance(exponent, Number) and exponent.type == "rational"
        if value % 1 and not result.has_whole_exponents and (is_fraction or self.scope.level < 3):
            message = (
                f"{quoted(node.args[0])} is in {base}, so its power {quoted(exponent)} is in "
                f"{result}, which has fractional exponents."
            )
            certain = isinstance(exponent, Number) and self.declared(node, args)
            self.conflicts.append(Conflict(node, message, "fractional", certain))
            return None
        return result

    def root(self, node: Apply, args: Operands) -> Units | None:
        if len(args) == 2 and not self.pure(node, node.args[0], args[0], "degree of a root"):
            return None
        base = args[-1]
        if base is None or base == DIMENSIONLESS:
            return base
        degree = self.scope.fixed_value(node.args[0]) if len(args) == 2 else 2
        return base ** (1 / degree) if degree else None


_RULES: dict[str, Callable[[_Analyser, Apply, Operands], Units | None]] = {
    **dict.fromkeys(OPERATORS, _Analyser.function),  # exp, ln, sin and their like
    **dict.fromkeys(("plus", "minus", "max", "min"), _Analyser.common),
    **dict.fromkeys(("eq", "neq", "lt", "leq", "gt", "geq"), _Analyser.relation),
    **dict.fromkeys(("and", "or", "xor", "not", "implies"), _Analyser.logic),
    **dict.fromkeys(("abs", "floor", "ceiling", "rem"), _Analyser.first),
    **dict.fromkeys(("divide", "quotient"), _Analyser.ratio),
    "times": _Analyser.product,
    "power": _Analyser.power,
    "root": _Analyser.root,
    "piecewise": _Analyser.piecewise,
    "delay": _Analyser.delay,
    "rateOf": _Analyser.rate,
}
