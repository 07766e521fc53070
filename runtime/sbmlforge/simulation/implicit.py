"""A system with algebraic equations or fast reactions, as the DAE 0 = F(t, y, y').

A fast reaction moves its species by the slope of its *extent*, an extra unknown. That slope is the
reaction's rate times `SPEED_UP`. In the limit this says "the rate is zero"; short of the limit it
also has an answer where the rate is zero whatever the species are, or two reactions compete.
"""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from .derivatives import Gradient, gradients
from .graph import ON_STATE, ONE, TIME, ZERO, Graph, Node
from .layout import FIRST
from .program import Program
from .sparse import SparseProgram

if TYPE_CHECKING:
    from .compiled import CompiledSystem

SPEED_UP = 1e15


class ImplicitSystem:
    """*Conditions* are what must be zero: algebraic equations, then the rates of fast reactions.

    Each has a *direction* in which the vector moves to meet it.
    """

    def __init__(self, compiled: CompiledSystem) -> None:
        graph, layout = compiled.graph, compiled.layout
        vector = range(FIRST, FIRST + layout.size)
        slow = [compiled.lowering.slow_rate(name) for name in compiled.states]
        moves, speeds = _independent(
            graph,
            [compiled.coefficients(reaction) for reaction in layout.fast],
            [compiled.node(reaction.id) for reaction in layout.fast],
        )

        self.speed_up = graph.input(SPEED_UP)
        """The cell for that factor, which `consistency` raises for very slow rate laws."""
        residuals = [graph.sub(layout.slope(cell), rate) for cell, rate in enumerate(slow, FIRST)]
        residuals += compiled.residual_nodes
        for extent, move, speed in zip(layout.extents, moves, speeds, strict=True):
            flux = layout.slope(extent)
            for cell, coefficient in move.items():
                moved = graph.mul(coefficient, flux)
                residuals[cell - FIRST] = graph.sub(residuals[cell - FIRST], moved)
            residuals.append(graph.sub(graph.mul(self.speed_up, speed), flux))
        self.rates = Program(graph, residuals)

        self.shift = graph.input(0.0, ON_STATE)
        """The cell for c in the Jacobian dF/dy + c dF/dy'."""
        rows = gradients(graph, residuals, [*vector, *map(layout.slope, vector)])
        self.jacobian = SparseProgram.of(graph, [self._shifted(graph, r, vector) for r in rows])

        conditions = compiled.residual_nodes + speeds
        rows = gradients(graph, conditions, [TIME, *vector])
        self.slow_rates = Program(graph, slow + [ZERO] * len(conditions))
        self.conditions = Program(graph, conditions)
        self.by_time = Program(graph, [row.get(TIME, ZERO) for row in rows])
        self.by_vector = SparseProgram.of(
            graph, [{cell: node for cell, node in row.items() if cell != TIME} for row in rows]
        )
        unknowns = [{layout.cells[name]: ONE} for name in compiled.unknowns]
        self.directions = SparseProgram.of(graph, unknowns + moves)

    def _shifted(self, graph: Graph, gradient: Gradient, vector: range) -> Gradient:
        row: Gradient = {}
        for cell, node in gradient.items():
            if cell not in vector:
                cell, node = cell - len(vector), graph.mul(self.shift, node)
            row[cell] = graph.add(row.get(cell, ZERO), node)
        return row


def _independent(
    graph: Graph, moves: list[dict[Node, Node]], speeds: list[Node]
) -> tuple[list[dict[Node, Node]], list[Node]]:
    """Hand the rate of a reaction that is a combination of others over to those others.

    Otherwise a cycle would carry a flux of the order of `SPEED_UP`, and its rounding errors.
    """
    moves, speeds = list(moves), list(speeds)
    # Rows in echelon form: a pivot, the coefficients, and the reactions that they are made of.
    basis: list[tuple[Node, dict[int, Fraction], dict[int, Fraction]]] = []
    for index, move in enumerate(moves):
        numbers = [graph.literals.get(node, float("nan")) for node in move.values()]
        if not all(abs(number) < float("inf") for number in numbers):
            continue
        row = {cell: Fraction(n) for cell, n in zip(move, numbers, strict=True) if n}
        recipe = {index: Fraction(1)}
        for pivot, known, known_recipe in basis:
            if factor := row.get(pivot, 0) / known[pivot]:
                row, recipe = _less(row, factor, known), _less(recipe, factor, known_recipe)
        if row:
            basis.append((min(row), row, recipe))
            continue
        del recipe[index]
        for other, share in recipe.items():
            handed = graph.mul(graph.number(float(-share)), speeds[index])
            speeds[other] = graph.add(speeds[other], handed)
        moves[index], speeds[index] = {}, ZERO
    return moves, speeds


def _less(a: dict[int, Fraction], factor: Fraction, b: dict[int, Fraction]) -> dict[int, Fraction]:
    return {key: rest for key in a | b if (rest := a.get(key, 0) - factor * b.get(key, 0))}
