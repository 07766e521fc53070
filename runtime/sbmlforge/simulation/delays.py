"""Keeps a run's history, and drops the part that no delay can reach any more."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from ..errors import LimitError
from . import graph as ops
from . import history
from .graph import CALL, TIME, Graph, Node
from .layout import HISTORY
from .memory import Memory
from .native import Floats
from .stepping import Stepping

if TYPE_CHECKING:
    from .compiled import CompiledSystem

HISTORY_LIMIT = 2**31
"""The bytes that the history of one run may take."""

_SPARE = 256
_Range = tuple[float, float]
_ANY = (-math.inf, math.inf)
_BOUNDED = {
    **dict.fromkeys((ops.LT, ops.LE, ops.EQ), (0.0, 1.0)),
    **dict.fromkeys((CALL["sin"], CALL["cos"], CALL["tanh"]), (-1.0, 1.0)),
    CALL["atan"]: (-math.pi / 2, math.pi / 2),
}
_RISING: dict[int, Callable[[Floats], Floats]] = {
    CALL[name]: getattr(np, name) for name in ("exp", "sqrt", "log", "floor", "ceil", "trunc")
}


class Delays:
    """The history of one run."""

    def __init__(self, compiled: CompiledSystem, memory: Memory, stepping: Stepping) -> None:
        self._compiled, self._memory = compiled, memory
        self._times = compiled.past_times
        self._history = history.new_history(list(compiled.delayed), self._times.code)
        stepping.history, stepping.has_history = self._history, True
        stepping.record, stepping.longest_step = history.record, history.longest_step

    @property
    def segments(self) -> Floats:
        return self._history.segments[: self._history.count]

    def load(self, segments: Floats | None = None, shift: float = 0.0) -> None:
        """Start from no history, or from a copy of `segments`, moved in time."""
        kept = self._history
        kept.count = 0
        if segments is not None and len(segments):
            kept.segments, kept.count = segments.copy(), len(segments)
            kept.segments[:, [history.START, history.LAST_JUMP]] += shift
            kept.last_jump = kept.segments[-1, history.LAST_JUMP]
        kept.end = self._memory.values[TIME]
        self._memory.values[HISTORY] = kept.address
        self.attach()

    def attach(self) -> None:
        """Follow the memory to its present array."""
        self._history.values = self._memory.values

    def mark(self, *, jump: bool) -> None:
        """Note that the solver starts anew, and whether values have jumped."""
        self.reserve()
        if jump:
            self._history.last_jump = self._memory.values[TIME]
        history.mark(self._history)

    def reserve(self) -> int:
        """Make room, and return the number of steps that there is room for."""
        kept = self._history
        self.attach()
        if len(kept.segments) - kept.count < _SPARE // 4:
            oldest = self._memory.values[TIME] - self._longest_lag()
            needed = self.segments[max(history.find(kept, oldest), 0) :]
            if 2 * needed.nbytes > HISTORY_LIMIT:
                raise LimitError(
                    f"The history of the delays needs more than {HISTORY_LIMIT:,} bytes "
                    "(sbmlforge.simulation.delays.HISTORY_LIMIT)."
                )
            segments = np.empty((2 * len(needed) + _SPARE, needed.shape[1]))
            segments[: len(needed)] = needed
            kept.segments, kept.count = segments, len(needed)
        return len(kept.segments) - kept.count

    def _longest_lag(self) -> float:
        """A bound on how far back the system will ever read, by interval arithmetic."""
        compiled, values = self._compiled, self._memory.values
        graph = compiled.graph
        assigned = {cell for cells in compiled.events.cells for cell in cells}
        delayed = list(compiled.delayed)

        def of_leaf(leaf: Node) -> _Range:
            if leaf == TIME:
                return values[TIME], math.inf
            return _ANY if graph.varies[leaf] or leaf in assigned else (values[leaf],) * 2

        ranges: dict[Node, _Range] = {}
        with np.errstate(all="ignore"):
            for node in graph.below(self._times.nodes):
                op, _, b, _ = graph.nodes[node]
                if op == ops.PAST:
                    ranges[node] = of_leaf(delayed[int(graph.literals[b])])
                else:
                    ranges[node] = _range(graph, node, ranges) if op else of_leaf(node)
        longest = 0.0
        for time in self._times.nodes:
            lag = 0.0
            while time != TIME:  # each delay took its lag from the time outside it
                _, time, subtracted, _ = graph.nodes[time]
                lag += ranges[subtracted][1]
            longest = max(longest, lag) if lag == lag else math.inf
        return longest


def _range(graph: Graph, node: Node, ranges: dict[Node, _Range]) -> _Range:
    op, *operands = graph.nodes[node]
    a, b, c = (np.array(ranges[operand]) for operand in operands)
    ends = np.array(_BOUNDED.get(op, _ANY))
    if op == ops.ADD:
        ends = a + b
    elif op == ops.SUB:
        ends = a - b[::-1]
    elif op == ops.ABS or (op == ops.MUL and operands[0] == operands[1]):
        ends = np.append(abs(a), [0.0] if a[0] < 0 < a[1] else []) ** (1 if op == ops.ABS else 2)
    elif op == ops.MUL:
        ends = np.outer(a, b)
    elif op == ops.DIV and b[0] * b[1] > 0:
        ends = np.outer(a, 1 / b)
    elif op == ops.FMOD:
        ends = np.append(b, -b)
    elif op == ops.POWER and a[0] >= 0:
        ends = np.power.outer(a, b)
    elif op == ops.SELECT:
        ends = np.concatenate(
            [x for x, n in ((b, operands[1]), (c, operands[2])) if n != graph.nan]
        )
    elif op in _RISING:
        ends = _RISING[op](a)
    return _ANY if np.isnan(ends).any() else (ends.min(), ends.max())
