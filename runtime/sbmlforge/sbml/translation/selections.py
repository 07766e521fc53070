"""A translated model, and the names by which its quantities are selected and changed."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from numbers import Real

from sbmlforge_bindings.support.errors import suggestion
from sbmlforge_bindings.support.tree import Apply, Math, Name, Symbol

from ...errors import ArgumentError, ModelError, UnknownIdError
from ...simulation.errors import listed
from ...simulation.system import System


class SelectionError(UnknownIdError, ArgumentError):
    """A name that the model does not have. It is the caller's mistake, not the file's."""


@dataclass(frozen=True, eq=False, repr=False)
class Translation:
    """The equations of an SBML model."""

    system: System
    species: tuple[str, ...]
    concentrations: frozenset[str]
    """The species whose id stands for a concentration in the model's formulas."""
    shown: tuple[str, ...]
    """The SBML ids of the default selection."""
    missing: dict[str, str]
    """The ids that the equations need but that have no value, each with its message."""

    @cached_property
    def _ids(self) -> frozenset[str]:
        return frozenset(variable.id for variable in self.system.variables)

    @cached_property
    def _shown_symbols(self) -> list[str]:
        return [self.symbol(id_) for id_ in self.shown]

    def symbol(self, id_: str) -> str:
        """The selection for what an id means in the model's formulas: `[S1]` or `S1`."""
        if id_ not in self._ids:
            raise self._unknown(id_)
        return f"[{id_}]" if id_ in self.concentrations else id_

    def default_selection(self, *, amounts: bool = False) -> list[str]:
        """The floating species and the variables of rate rules, or else whatever varies."""
        return list(self.shown if amounts else self._shown_symbols)

    def output(self, selection: str) -> Math:
        """The expression for a selection. A trailing `'` selects the rate of change."""
        if not isinstance(selection, str):
            raise ArgumentError(f"a selection is a name such as '[S1]', not {selection!r}")
        name = selection.removesuffix("'")
        if name in self._ids:
            value: Math = Name(name)
        elif name == "time":
            value = Symbol("time")
        else:
            raise self._unknown(name)
        return value if name == selection else Apply("rateOf", (value,))

    def checked_changes(self, changes: Mapping[str, float] | None) -> dict[str, float]:
        """`changes` as numbers, if they make sense."""
        if not isinstance(changes, Mapping | None):
            raise ArgumentError(f"changes must be a dict such as {{'k1': 2}}, not {changes!r}")
        checked: dict[str, float] = {}
        for name, value in (changes or {}).items():
            if name not in self._ids:
                raise self._unknown(name)
            if not isinstance(value, (float, Real)) or math.isnan(value):
                raise ArgumentError(f"the new value of {name!r} must be a number, not {value!r}")
            if f"[{name}]" in (changes or ()):
                raise ArgumentError(f"change the amount or the concentration of {name!r}, not both")
            checked[name] = float(value)
        return checked

    def require_values(self, changes: Collection[str] | None = None) -> None:
        """Refuse to go on if a value is missing, and `changes` does not supply it."""
        given = changes or ()
        missing = [id_ for id_ in self.missing if id_ not in given and f"[{id_}]" not in given]
        if missing:
            others = f" Values are also missing for {listed(missing[1:])}." if missing[1:] else ""
            raise ModelError(f"{self.missing[missing[0]]}.{others}")

    def _unknown(self, name: str) -> SelectionError:
        if name.startswith("[") and name[1:-1] in self._ids:
            return SelectionError(f"{name[1:-1]!r} is not a species, so it has no concentration.")
        local = sorted(id_ for id_ in self._ids if id_.endswith(f".{name}"))
        hint = f" Did you mean the local parameter {local[0]!r}?" if local else ""
        return SelectionError(
            f"the model has no quantity {name!r}.{hint or suggestion(name, self._ids)}"
        )
