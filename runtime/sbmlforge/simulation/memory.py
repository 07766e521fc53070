"""The values of one run."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .native import Floats
from .program import Program

if TYPE_CHECKING:
    from .compiled import CompiledSystem


class Memory:
    """A cell for each node of a graph, which may grow as more expressions are asked for."""

    def __init__(self, compiled: CompiledSystem) -> None:
        self._compiled = compiled
        self.values: Floats = np.empty(0)
        self.fit()

    def fit(self) -> Floats:
        """The values, in a new array if the graph has grown.

        Another thread can make it grow at any time, so hold no view of the values across this call.
        """
        graph, size = self._compiled.graph, len(self.values)
        if len(graph.nodes) > size:
            with self._compiled.lock:
                values = np.zeros(len(graph))
                values[list(graph.defaults)] = list(graph.defaults.values())
            values[:size] = self.values
            self.values = values
        return self.values

    def evaluate(self, program: Program) -> Floats:
        return program(self.values if program.extent <= len(self.values) else self.fit())
