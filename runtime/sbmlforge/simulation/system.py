"""A system of equations, in no particular file format.

Ids are arbitrary strings. Expressions may use every MathML operator of `sbmlforge.math`, the
symbols `time` and `avogadro`, `delay(x, lag)`, `rateOf(x)` and calls of the system's functions.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from sbmlforge_bindings.support.tree import Lambda, Math


@dataclass(slots=True)
class Variable:
    """A named quantity.

    One with an `assignment` is computed whenever it is read. Any other is stored, and changes
    through its `rate`, reactions, an algebraic equation or events.
    """

    id: str
    value: float = math.nan
    """The initial value where there is no `initial`, and the first guess of an unknown."""
    initial: Math | None = None
    """Gives the value at and before the initial time."""
    assignment: Math | None = None
    rate: Math | None = None
    """The time derivative. What reactions contribute is added to it."""
    algebraic: bool = False
    """Whether an algebraic equation may determine it. Matching decides whether one does."""
    sets: tuple[str, Math] | None = None
    """Makes an assigned variable settable: `(id, factor)` stores the value times `factor` in `id`.

    A concentration sets its amount in this way.
    """
    scale: Math | None = None
    """Multiplies the absolute tolerance, if it is positive and below 1 when the solver starts."""


@dataclass(slots=True)
class Reaction:
    """A process that changes stored variables in proportion to its rate."""

    id: str
    """The variable that holds the rate."""
    stoichiometry: list[tuple[str, Math]] = field(default_factory=list)
    """Variables with their signed coefficients. A variable may occur more than once."""
    reversible: bool = False
    fast: bool = False
    """Whether it is at equilibrium at all times."""
    propensity: Math | None = None
    """What the stochastic method takes in place of the rate."""


@dataclass(slots=True)
class Equation:
    """An algebraic equation: `residual` is zero at all times."""

    residual: Math
    label: str = ""
    """Names the equation in messages."""


@dataclass(slots=True)
class Event:
    """Assignments that are made when `trigger` turns from false to true."""

    id: str
    trigger: Math
    assignments: list[tuple[str, Math]] = field(default_factory=list)
    """The factor of a target's `sets` is read at execution, before any of them is made."""
    delay: Math | None = None
    priority: Math | None = None
    initial_value: bool = True
    """The trigger's value just before the initial time."""
    persistent: bool = True
    use_values_from_trigger_time: bool = True


@dataclass(slots=True)
class Constraint:
    """A condition whose violation is reported."""

    condition: Math
    message: str = ""


@dataclass(slots=True)
class System:
    """Variables, and everything that changes them. The order of the lists is free."""

    variables: list[Variable] = field(default_factory=list)
    reactions: list[Reaction] = field(default_factory=list)
    equations: list[Equation] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)
    functions: dict[str, Lambda] = field(default_factory=dict)
