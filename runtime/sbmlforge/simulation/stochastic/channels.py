"""A system's reactions as channels that fire, and what each firing changes."""

from __future__ import annotations

from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np

from ...errors import UnsupportedError
from ..compiled import CompiledSystem
from ..derivatives import gradients
from ..graph import ON_STATE, ON_TIME, ONE, TIME, ZERO, Node
from ..layout import FIRST
from ..native import Ints
from ..program import Program
from ..run import Run
from ..watches import find_watches
from .splitting import coefficients, split

# Up to this many operations, computing every propensity is quicker than choosing which.
_CHEAP = 24


class Channel(NamedTuple):
    label: str
    propensity: Node
    changes: list[tuple[Node, Node]]
    """Cells, each with what a firing adds to it."""
    reversible: bool


def _runs(rows: list[list[int]]) -> tuple[Ints, Ints]:
    """Rows of different lengths: where each starts, and all their items."""
    starts = np.fromiter(accumulate(map(len, rows), initial=0), np.int64)
    return starts, np.fromiter(chain(*rows), np.int64)


class Channels:
    """It holds no values, so runs can share it."""

    def __init__(self, compiled: CompiledSystem) -> None:
        _check(compiled)
        graph, cells = compiled.graph, compiled.layout.cells
        self.channels = channels = _channels(compiled)
        propensities = [channel.propensity for channel in channels]
        self.counted = sorted({cell for channel in channels for cell, _ in channel.changes})
        self.change_starts, self.change_cells = _runs([[c for c, _ in x.changes] for x in channels])
        amounts = [amount for channel in channels for _, amount in channel.changes]
        self.amounts = Program(graph, amounts)
        self.amounts_vary = any(graph.varies[amount] for amount in amounts)
        terms = [
            (channel.label, coefficient)
            for channel in channels
            if channel.reversible
            for coefficient in coefficients(graph, channel.propensity)
        ]
        self._term_labels = [label for label, _ in terms]
        self._coefficients = Program(graph, [coefficient for _, coefficient in terms])

        self.leaves = 1 << max(len(channels) - 1, 0).bit_length()
        """Propensities are the leaves of a tree of sums, in which node i has children 2i, 2i+1."""
        self._group(compiled, propensities)

        ruled = [v.id for v in compiled.system.variables if v.rate is not None]
        self.flowing = np.array([cells[name] for name in ruled], np.int64)
        """The cells that rate rules move between firings."""
        timed = [node for node in propensities if graph.varies[node] & ON_TIME]
        self.flows = bool(ruled) or any(gradients(graph, timed, [TIME]))
        """Whether anything changes smoothly between firings, and so must be integrated."""
        rates = [compiled.lowering.rate(name) for name in ruled]
        total = [graph.total((ONE, node) for node in propensities)] if self.flows else []
        self.flow = Program(graph, rates + total)
        self.watches = Program(graph, self._watches(compiled, propensities + rates))

    def check_signs(self, run: Run) -> None:
        """A parameter's sign is known only in a run, and may hide a backward term in a sum."""
        if self._term_labels:
            for index in np.flatnonzero(run.evaluate(self._coefficients) < 0)[:1]:
                raise UnsupportedError(
                    f"The rate law of {self._term_labels[index]} adds a term with a negative "
                    "constant, so it cannot be split into a forward and a backward propensity. "
                    "Subtract the term, or write two irreversible reactions."
                )

    def _group(self, compiled: CompiledSystem, propensities: list[Node]) -> None:
        """The dependency graph: the group of propensities that each channel's firing changes."""
        graph = compiled.graph
        everything = tuple(range(len(propensities)))
        self.programs = [Program(graph, propensities)]
        groups = {everything: 0}
        readers: dict[Node, list[int]] = {cell: [] for cell in self.counted}
        for index, node in enumerate(propensities):
            for cell in graph.below([node]):
                if cell in readers:
                    readers[cell].append(index)
        self.groups = np.zeros(len(propensities), np.int64)
        for index, channel in enumerate(self.channels if self.programs[0].cost > _CHEAP else ()):
            members = {reader for cell, _ in channel.changes for reader in readers[cell]}
            key = everything if 2 * len(members) > len(everything) else tuple(sorted(members))
            if key not in groups:
                groups[key] = len(groups)
                self.programs.append(Program(graph, [propensities[member] for member in key]))
            self.groups[index] = groups[key]
        self.member_starts, self.members = _runs([list(key) for key in groups])
        self.sum_starts, self.sums = _runs([self._sums_above(key) for key in groups])
        self.codes = np.array([program.code.address for program in self.programs], np.int64)

    def _sums_above(self, members: tuple[int, ...]) -> list[int]:
        sums: list[int] = []
        level = [self.leaves + member for member in members]
        while level and level[0] > 1:
            level = list(dict.fromkeys(node // 2 for node in level))
            sums += level
        return sums

    def _watches(self, compiled: CompiledSystem, rates: list[Node]) -> list[Node]:
        """What can jump between firings. The sides of the triggers' equalities come last."""
        graph, events = compiled.graph, compiled.events
        still = dict.fromkeys(range(FIRST, FIRST + len(compiled.states)), ZERO)
        ahead, behind = find_watches(graph, rates, [], events.watched, still)
        moving = ON_TIME | ON_STATE if len(self.flowing) else ON_TIME
        nodes = [node for node in (*ahead.nodes, *behind.nodes) if graph.varies[node] & moving]
        sides = any(graph.varies[side] & moving for side in events.sides)
        return [*dict.fromkeys(nodes), *(events.sides if sides else ())]


def _check(compiled: CompiledSystem) -> None:
    system = compiled.system
    changed = {name for reaction in system.reactions for name, _ in reaction.stoichiometry}
    both = [v.id for v in system.variables if v.rate is not None and v.id in changed]
    for present, what in (
        (compiled.has_delays, "the delay function"),
        (compiled.has_fast_reactions, "fast reactions"),
        (bool(system.equations), "algebraic rules"),
        (bool(both), f"a rate rule for {', '.join(both)}, which reactions change too"),
    ):
        if present:
            raise UnsupportedError(f"The stochastic method cannot simulate {what}.")


def _channels(compiled: CompiledSystem) -> list[Channel]:
    graph, cells = compiled.graph, compiled.layout.cells
    channels = []
    start: Run | None = None
    for reaction in compiled.system.reactions:
        net: dict[Node, Node] = {}
        for name, coefficient in reaction.stoichiometry:
            net[cells[name]] = graph.add(net.get(cells[name], ZERO), compiled.node(coefficient))
        forward, backward = compiled.node(reaction.propensity or reaction.id), ZERO
        if reaction.reversible and net:
            start = start or Run(compiled)
            signs = dict(zip(net, start.evaluate(Program(graph, list(net.values()))), strict=True))
            reactants, products = ({c for c in net if side * signs[c] > 0} for side in (-1, 1))
            directions = split(graph, forward, reactants, products)
            if directions is None:
                raise UnsupportedError(
                    f"The reaction {reaction.id!r} is reversible, and its rate law cannot be "
                    "split into a forward and a backward propensity. Write it as two "
                    "irreversible reactions, or mark it irreversible if it never runs backward."
                )
            forward, backward = directions
        label = f"the reaction {reaction.id!r}"
        if net:
            channels.append(Channel(label, forward, list(net.items()), reaction.reversible))
        if backward != ZERO:
            changes = [(cell, graph.neg(amount)) for cell, amount in net.items()]
            channels.append(Channel(f"the backward direction of {label}", backward, changes, True))
    return channels
