"""A system, lowered to a graph and to the programs that a run needs."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Generic, TypeAlias, TypeVar

from sbmlforge_bindings.support.errors import suggestion

from ..errors import ArgumentError, UnknownIdError
from ..math import Math
from .derivatives import gradients
from .events import CompiledEvents
from .graph import CURVES, DIV, ON_TIME, ONE, POWER, ZERO, Node
from .initial import Initialisation
from .layout import FIRST, Layout
from .lowering import Lowering
from .program import Program
from .sparse import SparseProgram
from .system import Reaction, System
from .watches import Watches, find_watches, find_windows

if TYPE_CHECKING:
    from .implicit import ImplicitSystem
    from .solvers.ordering import Elimination

T = TypeVar("T")
Outputs: TypeAlias = Program | Sequence[str | Math]

_REMEMBERED_OUTPUTS = 256


class _OnFirstUse(Generic[T]):
    """A cached property that is built under the system's lock.

    Python 3.11's `cached_property` takes a lock of its own first, which could deadlock with it.
    """

    def __init__(self, build: Callable[[CompiledSystem], T]) -> None:
        self._build = build

    def __get__(self, compiled: CompiledSystem, owner: type) -> T:
        with compiled.lock:
            known: dict[str, T] = vars(compiled)
            if self._build.__name__ not in known:
                known[self._build.__name__] = self._build(compiled)
            return known[self._build.__name__]


class CompiledSystem:
    """Holds no values, so threads and runs can share it. Every fault of the system shows here."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.lock = threading.RLock()
        """Held while the graph grows."""
        self.layout = layout = Layout(system)
        self.graph, self.variables = layout.graph, layout.variables
        self.states, self.unknowns = layout.states, layout.unknowns
        self.lowering = lowering = Lowering(system, layout)
        for name in self.variables:
            lowering.node(name)
        self.rate_nodes = [lowering.rate(name) for name in self.states]
        self.residual_nodes = [lowering.node(equation.residual) for equation in system.equations]
        scales = [self.variables[name].scale for name in self.states + self.unknowns]
        self._scales = [ONE if scale is None else lowering.node(scale) for scale in scales]
        self.initial = Initialisation(lowering)
        self.events = CompiledEvents(system, lowering, self.initial.targets)
        self.initial.seal()

        self.delayed = lowering.delayed
        self.has_delays = bool(self.delayed)
        self.has_fast_reactions = bool(layout.fast)
        varies = self.graph.varies
        self.depends_on_time = any(
            varies[node] & ON_TIME for node in self.rate_nodes + self.residual_nodes
        )
        self._outputs: dict[tuple[Node, ...], Program] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return CompiledSystem, (self.system,)

    def node(self, expression: str | Math) -> Node:
        """The node of a variable or of any expression over the variables."""
        with self.lock:
            if isinstance(expression, str) and expression not in self.variables:
                hint = suggestion(expression, self.variables)
                raise UnknownIdError(f"The model has no {expression!r}.{hint}")
            return self.lowering.node(expression)

    def outputs(self, outputs: Outputs) -> Program:
        """The program for some ids or expressions."""
        if isinstance(outputs, Program):
            if outputs.graph is not self.graph:
                raise ArgumentError("These outputs were made for another system.")
            return outputs
        with self.lock:
            nodes = tuple([self.node(output) for output in outputs])
            if nodes not in self._outputs:
                if len(self._outputs) == _REMEMBERED_OUTPUTS:
                    del self._outputs[next(iter(self._outputs))]
                self._outputs[nodes] = Program(self.graph, nodes)
            return self._outputs[nodes]

    def derivatives(self, expressions: Sequence[str | Math], ids: Sequence[str]) -> Program:
        """The derivative of each expression with respect to each stored variable, row by row."""
        with self.lock:
            cells = [self.node(name) for name in ids]
            for name in ids:
                if name not in self.layout.cells:
                    raise ArgumentError(f"{name!r} cannot vary: it is computed from other values.")
            rows = gradients(self.graph, [self.node(e) for e in expressions], cells)
            return Program(self.graph, [row.get(cell, ZERO) for row in rows for cell in cells])

    def coefficients(self, reaction: Reaction) -> dict[Node, Node]:
        """The net coefficient of each cell that a reaction changes."""
        with self.lock:
            net: dict[Node, Node] = {}
            for name, coefficient in reaction.stoichiometry:
                cell = self.layout.cells[name]
                net[cell] = self.graph.add(net.get(cell, ZERO), self.node(coefficient))
            return net

    @_OnFirstUse
    def rates(self) -> Program:
        """The rate of each state, then the residual of each algebraic equation."""
        return Program(self.graph, self.rate_nodes + self.residual_nodes)

    @_OnFirstUse
    def jacobian(self) -> SparseProgram:
        cells = range(FIRST, FIRST + len(self.rates))
        return SparseProgram.of(self.graph, gradients(self.graph, self.rates.nodes, cells))

    @_OnFirstUse
    def elimination(self) -> Elimination:
        from .solvers.ordering import plan_elimination

        jacobian = self.implicit.jacobian if self.layout.implicit else self.jacobian
        return plan_elimination(self.layout.size, jacobian.rows, jacobian.columns)

    @_OnFirstUse
    def stoichiometry(self) -> SparseProgram:
        """The transpose of the stoichiometry matrix."""
        return SparseProgram.of(self.graph, [self.coefficients(r) for r in self.system.reactions])

    @_OnFirstUse
    def implicit(self) -> ImplicitSystem:
        from .implicit import ImplicitSystem

        return ImplicitSystem(self)

    @_OnFirstUse
    def scales(self) -> Program:
        return Program(self.graph, self._scales + [ONE] * len(self.layout.extents))

    @_OnFirstUse
    def is_driven(self) -> bool:
        """Whether a rate follows a curve in time, such as a bell, that one step could pass over."""
        if not self.depends_on_time:
            return False
        nodes, varies = self.graph.nodes, self.graph.varies
        below = [nodes[n] for n in self.graph.below(self.rate_nodes + self.residual_nodes)]
        return any(
            varies[b if op == DIV else a] & ON_TIME or (op == POWER and varies[b] & ON_TIME)
            for op, a, b, _ in below
            if op in CURVES
        )

    @_OnFirstUse
    def past_times(self) -> Program:
        return Program(self.graph, list(self.lowering.past_times))

    @_OnFirstUse
    def watches(self) -> list[tuple[Watches, Program]]:
        """Those that can be foreseen, those that are checked after each step, and the windows."""
        graph = self.graph
        rates = dict(enumerate(self.rate_nodes, FIRST))
        clocks = {cell: rate for cell, rate in rates.items() if not graph.varies[rate]}
        equations = self.residual_nodes + [self.node(r.id) for r in self.layout.fast]
        ahead, behind = find_watches(
            graph, self.rate_nodes, equations, self.events.watched, clocks, rates
        )
        behind.nodes.extend(self.events.sides)
        windows = Watches(find_windows(graph, self.rate_nodes), 0, True)
        return [(watches, Program(graph, watches.nodes)) for watches in (ahead, behind, windows)]
