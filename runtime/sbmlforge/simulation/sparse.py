"""A program that computes a sparse matrix."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .derivatives import Gradient
from .graph import Graph
from .layout import FIRST
from .native import Floats, Ints
from .program import Program


@dataclass(frozen=True, slots=True)
class SparseProgram:
    """A matrix whose columns are the elements of the solver's vector."""

    program: Program
    rows: Ints
    columns: Ints

    @classmethod
    def of(cls, graph: Graph, rows: Sequence[Gradient]) -> SparseProgram:
        return cls(
            Program(graph, [node for row in rows for node in row.values()]),
            np.array([index for index, row in enumerate(rows) for _ in row], np.int64),
            np.array([cell - FIRST for row in rows for cell in row], np.int64),
        )

    def dense(self, values: Floats, shape: tuple[int, int]) -> Floats:
        matrix = np.zeros(shape)
        matrix[self.rows, self.columns] = self.program(values)
        return matrix
