"""A list of nodes, made executable."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from itertools import chain

import numpy as np

from . import tape
from .emitter import emit
from .graph import CALL, PAST, Graph, Node
from .native import Floats, Int32s, Ints, address, direct
from .native.jit import MachineCode, c_function

# Compiling an operation takes about as long as interpreting it this many times, and LLVM has a
# fixed cost worth so many operations besides.
_BREAK_EVEN = 30_000
_FIXED_COST = 100
# Longer code falls out of the processor's caches, and is then no faster than its tape.
_LONGEST_COMPILED = 20_000


class Program:
    """Computes nodes from the leaves in an array of values, whose other cells it overwrites.

    It starts as a tape, which takes no time to make, and `optimise` gives it machine code. Both do
    the same IEEE operations, so no result depends on which one ran. Threads may share a program.
    """

    def __init__(self, graph: Graph, nodes: Sequence[Node]) -> None:
        self.graph = graph
        self.nodes = nodes
        self.extent = max(nodes, default=0) + 1
        """The number of cells that it needs."""
        needed = [node for node in graph.below(nodes) if graph.depths[node]]
        self._varying = [node for node in needed if graph.varies[node]]
        constant = [node for node in needed if not graph.varies[node]]
        reads_past = any(graph.nodes[node][0] == PAST for node in self._varying)
        self.code = tape.Code(
            entry=tape.interpret,
            tape=_tape(graph, self._varying, nodes),
            prelude=_tape(graph, constant, ()),
            functions=_functions(reads_past),
            size=len(nodes),
        )
        self._evaluate = direct(tape.evaluate)
        self._calls = 0
        self._machine_code: list[MachineCode] = []

    def __len__(self) -> int:
        return len(self.nodes)

    @property
    def cost(self) -> int:
        """The number of operations in one execution."""
        return len(self._varying) + len(self.nodes)

    def __call__(self, values: Floats) -> Floats:
        """The value of each node."""
        if len(values) < self.extent:
            raise IndexError("the values have too few cells for this program")
        out = np.empty(len(self.nodes))
        self._evaluate(self.code.address, address(values), address(out))
        return out

    def count(self, calls: int) -> None:
        """Note executions, and optimise once they have cost as much as compiling will."""
        self._calls += calls
        if self._calls >= _BREAK_EVEN and not self._machine_code:
            cost = self.cost
            if self._calls * cost >= _BREAK_EVEN * (cost + _FIXED_COST):
                self.optimise()

    def optimise(self) -> None:
        """Replace the tape by machine code, unless that would be no faster."""
        if not self._machine_code and self.cost <= _LONGEST_COMPILED:
            code = MachineCode(emit(self.graph, self._varying, self.nodes, self.code.functions))
            self._machine_code.append(code)  # never dropped: another thread may be inside it
            self.code.entry = code.address("program")  # type: ignore[assignment]


def _tape(graph: Graph, order: list[Node], results: Sequence[Node]) -> Int32s:
    nodes, depths = graph.nodes, graph.depths
    # Nodes of one depth do not read each other, so they can be grouped by operation.
    batches: dict[tuple[int, int], list[int]] = {}
    for node in order:
        op, a, b, c = nodes[node]
        key = (depths[node], op)
        if key in batches:
            batches[key] += (node, a, b, c)
        else:
            batches[key] = [node, a, b, c]
    cells: list[int] = []
    head = -1
    for (_, op), entries in sorted(batches.items()):
        if head < 0 or cells[head] != op:
            head = len(cells)
            cells += (op, 0)
        cells[head + 1] += len(entries) // 4
        cells += entries
    return np.fromiter(chain(cells, (0, len(results)), results), np.int32)


@functools.cache
def _functions(with_past: bool) -> Ints:
    own = {"power": address(tape.power), "digamma": address(tape.digamma), "past": 0}
    if with_past:
        from .history import past

        own["past"] = address(past)
    table = np.zeros(max(CALL.values()) + 1, np.int64)
    for name, op in CALL.items():
        table[op] = own[name] if name in own else c_function(name)
    return table
