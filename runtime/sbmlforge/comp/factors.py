"""Conversion factors, as products and quotients of parameters."""

from __future__ import annotations

from dataclasses import dataclass

from sbmlforge_bindings.support.tree import Apply, Math, Name


@dataclass(frozen=True, slots=True)
class Factor:
    """The flat ids above and below the line. False if there are none, so that it equals 1."""

    above: tuple[str, ...] = ()
    below: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.above or self.below)

    def __mul__(self, other: Factor) -> Factor:
        if not (self and other):
            return self or other
        if not (self.below or other.below):
            return Factor(self.above + other.above)
        above, below = [], [*self.below, *other.below]
        for name in self.above + other.above:
            if name in below:
                below.remove(name)
            else:
                above.append(name)
        return Factor(tuple(above), tuple(below))

    def __truediv__(self, other: Factor) -> Factor:
        return self * Factor(other.below, other.above) if other else self

    def times(self, math: Math) -> Math:
        """An expression multiplied by this factor."""
        if self.above:
            math = Apply("times", (math, *map(Name, self.above)))
        if self.below:
            names = [Name(name) for name in self.below]
            math = Apply("divide", (math, Apply("times", names) if names[1:] else names[0]))
        return math


ONE = Factor()
