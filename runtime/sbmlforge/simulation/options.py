"""The settings of the solvers."""

from __future__ import annotations

import math
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Literal

from ..errors import ArgumentError

_CHOICES = {"method": ("bdf", "adams"), "backend": ("auto", "sundials", "scipy")}


@dataclass(frozen=True, slots=True)
class Options:
    """How to integrate. A step size of None or zero leaves the choice to the solver."""

    rtol: float = 1e-6
    atol: float = 1e-12
    method: Literal["bdf", "adams"] = "bdf"
    """A system with algebraic equations always uses BDF."""
    max_step: float | None = None
    min_step: float | None = None
    initial_step: float | None = None
    max_steps: int = 1_000_000
    """The most steps from one output time to the next."""
    max_order: int | None = None
    backend: Literal["auto", "sundials", "scipy"] = "auto"
    """`auto` takes SUNDIALS, or SciPy with a warning if SUNDIALS cannot be loaded."""
    seed: int | None = 0
    """Orders simultaneous events of equal priority. None gives another order in each run."""

    def __post_init__(self) -> None:
        for name in ("rtol", "atol", "max_step", "min_step", "initial_step"):
            value = getattr(self, name)
            if name.endswith("_step") and value is None:
                continue
            if not isinstance(value, Real) or not float(value) >= 0:
                raise ArgumentError(f"{name} must be a number of zero or more, not {value!r}.")
            if value == math.inf and name != "max_step":
                raise ArgumentError(f"{name} must be finite.")
        if not (self.rtol or self.atol):
            raise ArgumentError("rtol and atol cannot both be zero.")
        if (self.min_step or 0) > (self.max_step or math.inf):
            raise ArgumentError("min_step cannot be larger than max_step.")
        for name in ("max_steps", "max_order"):
            value = getattr(self, name)
            if name == "max_order" and value is None:
                continue
            if not isinstance(value, Integral) or int(value) < 1:
                raise ArgumentError(f"{name} must be a whole number of 1 or more, not {value!r}.")
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) not in choices:
                raise ArgumentError(f"{name} must be one of {', '.join(choices)}, not {value!r}.")
