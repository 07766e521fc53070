"""Initial values, and values that a caller sets."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import numpy as np

from sbmlforge_bindings.support.errors import suggestion

from ..errors import ArgumentError, ModelError, UnknownIdError
from .graph import ONE, TIME, Node
from .layout import START
from .lowering import Lowering
from .memory import Memory
from .native import Ints
from .program import Program


class Initialisation:
    """Computes the stored variables at the initial time."""

    def __init__(self, lowering: Lowering) -> None:
        layout = self._layout = lowering.layout
        self.targets: dict[str, tuple[Node, Node]] = {}
        """For each id that can be set: the cell, and the factor for the value."""
        for name, variable in layout.variables.items():
            if name in layout.cells:
                self.targets[name] = layout.cells[name], ONE
            elif variable.sets is not None:
                stored, factor = variable.sets
                if stored not in layout.cells:
                    raise ModelError(f"{name!r} sets {stored!r}, which is no stored variable.")
                self.targets[name] = layout.cells[stored], lowering.node(factor)
        computed = [name for name in layout.cells if layout.variables[name].initial is not None]
        self._computed = _indices([layout.cells[name] for name in computed])
        self.program = Program(layout.graph, [lowering.initial(name) for name in computed])
        self._lowering = lowering

    def seal(self) -> None:
        """Call once the whole system is lowered."""
        lowering, cells, graph = self._lowering, self._layout.cells, self._layout.graph
        lowering.sealed = True
        self.given = {cells[name]: cell for name, cell in lowering.given.items()}
        self._overridden = {cells[name]: cell for name, cell in lowering.overridden.items()}
        self._sources, self._copies = _indices(self.given), _indices(self.given.values())
        factors = dict.fromkeys(factor for _, factor in self.targets.values())
        self._factors = Program(graph, list(factors))
        self._factor_index = {factor: index for index, factor in enumerate(factors)}
        self.inputs = max(graph.defaults.keys() - graph.literals.keys()) + 1
        """The cells up to here hold the whole state."""
        self._defaults = np.array([graph.defaults.get(cell, 0.0) for cell in range(self.inputs)])

    def reset(self, memory: Memory, changes: Mapping[str, float], time: float) -> None:
        """Give every cell its initial value. `changes` come before the initial assignments."""
        direct, scaled = self._resolve(changes)
        values = memory.values
        values[: self.inputs] = self._defaults
        values[TIME] = values[START] = time
        if self.given:
            values[self._copies] = values[self._sources]
        self.override(memory, direct)
        # A factor may have an initial assignment, which may in turn read a changed value.
        for _ in range(len(scaled) + 1 if scaled else 0):
            wanted = self._scale(memory, scaled)
            settled = all(memory.values[cell] == value for cell, value in wanted.items())
            self.override(memory, wanted)
            if settled:
                return
        if scaled:
            wanted = self._scale(memory, scaled)
            if not np.allclose(memory.values[list(wanted)], list(wanted.values()), 1e-12, 0, True):
                names = ", ".join(repr(n) for n in changes if self.targets[n][1] != ONE)
                raise ArgumentError(f"The size that scales {names} depends on the value to be set.")

    def override(self, memory: Memory, changes: Mapping[Node, float]) -> None:
        """Fix the initial value of some cells, and compute the other initial values again."""
        values = memory.values
        for cell, value in changes.items():
            values[cell] = value
            if cell in self.given:
                values[self.given[cell]] = value
                if cell in self._overridden:
                    values[self._overridden[cell]] = 1.0
        if len(self._computed):
            values[self._computed] = self.program(values)

    def set(self, memory: Memory, changes: Mapping[str, float]) -> None:
        """Change present values. A concentration is meant for its compartment's new size."""
        direct, scaled = self._resolve(changes)
        for cell, value in direct.items():
            memory.values[cell] = value
        for cell, value in self._scale(memory, scaled).items():
            memory.values[cell] = value

    def _resolve(
        self, changes: Mapping[str, float]
    ) -> tuple[dict[Node, float], dict[Node, tuple[float, Node]]]:
        direct: dict[Node, float] = {}
        scaled: dict[Node, tuple[float, Node]] = {}
        for name, value in changes.items():
            if name not in self.targets:
                if name in self._layout.variables:
                    raise ArgumentError(
                        f"{name!r} cannot be set: it is computed from other values."
                    )
                hint = suggestion(str(name), self.targets)
                raise UnknownIdError(f"The model has no {name!r}.{hint}")
            cell, factor = self.targets[name]
            if factor == ONE:
                direct[cell] = value
                scaled.pop(cell, None)
            else:
                scaled[cell] = value, factor
        return direct, scaled

    def _scale(self, memory: Memory, scaled: dict[Node, tuple[float, Node]]) -> dict[Node, float]:
        factors = memory.evaluate(self._factors).tolist() if scaled else []
        index = self._factor_index
        return {cell: value * factors[index[factor]] for cell, (value, factor) in scaled.items()}


def _indices(cells: Iterable[Node]) -> Ints:
    return np.fromiter(cells, np.int64)
