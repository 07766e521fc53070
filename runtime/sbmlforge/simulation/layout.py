"""Gives each stored variable of a system its cell."""

from __future__ import annotations

from sbmlforge_bindings.support.errors import suggestion

from ..errors import ModelError
from .graph import ON_STATE, Graph, Node
from .matching import match
from .system import System, Variable

# A new graph has three nodes. Then come the initial time, the address of the run's history, and
# the vector that the solver integrates.
START, HISTORY, FIRST = range(3, 6)


class Layout:
    """The solver's vector holds the states, the unknowns, and the extent of each fast reaction."""

    def __init__(self, system: System) -> None:
        self.variables: dict[str, Variable] = {}
        for variable in system.variables:
            if self.variables.setdefault(variable.id, variable) is not variable:
                raise ModelError(f"The id {variable.id!r} is defined twice.")
        moving = {v.id for v in system.variables if v.rate is not None}
        moving.update(name for r in system.reactions for name, _ in r.stoichiometry)
        for name in moving:
            if self.variable(name).assignment is not None:
                raise ModelError(f"{name!r} has an assignment, and also a rate or a reaction.")
        self.states = tuple(name for name in self.variables if name in moving)
        self.unknowns = tuple(match(system, self.variables, moving))
        self.fast = [reaction for reaction in system.reactions if reaction.fast]

        graph = self.graph = Graph()
        graph.input()
        graph.input()
        self.cells: dict[str, Node] = {
            name: graph.input(self.variables[name].value, ON_STATE)
            for name in self.states + self.unknowns
        }
        self.extents = [graph.input(0.0, ON_STATE) for _ in self.fast]
        self.size = len(graph) - FIRST
        self.implicit = bool(self.unknowns or self.fast)
        """Whether this is a DAE. If so, the vector is followed by its slopes."""
        for _ in range(self.size if self.implicit else 0):
            graph.input(0.0, ON_STATE)
        self.first_scale = len(graph)
        """The cells that keep the scale of each element's absolute tolerance."""
        for _ in range(self.size):
            graph.input()
        for name, variable in self.variables.items():
            if variable.assignment is None and name not in self.cells:
                self.cells[name] = graph.input(variable.value)
        self.ids = {cell: name for name, cell in self.cells.items()}

    def variable(self, name: str) -> Variable:
        if name not in self.variables:
            raise ModelError(f"{name!r} is not defined.{suggestion(name, self.variables)}")
        return self.variables[name]

    def slope(self, cell: Node) -> Node:
        """In a DAE, the cell with the time derivative of a cell of the vector."""
        return cell + self.size
