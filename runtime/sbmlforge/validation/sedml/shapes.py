"""The shapes of results, as far as they are known before a run. Axes of length 1 are left out."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from sbmlforge_bindings import sedml
from sbmlforge_bindings.support.tree import Apply, Malformed, Math, Name

from ...sedml import kisao, reductions
from ..context import Context
from ..graphs import components
from .files import selected
from .references import local_id

Shape = tuple[int, ...] | None
_AGGREGATES = ("minOf", "maxOf", "sumOf", "productOf")


def shape_of(context: Context, id_: str | None) -> Shape:
    """Of a task, data generator or data source."""
    if (data := selected(context, id_)) is not None:
        return _squeezed(data.values.shape)
    return context.cached(_of_tasks).get(id_ or "", context.cached(_of_generators).get(id_ or ""))


def disagreement(shapes: Iterable[tuple[str, Shape]]) -> str | None:
    """A sentence on the first two known shapes that differ."""
    known = {shape: name for name, shape in shapes if shape is not None}
    if len(known) < 2:
        return None
    (one, first), (other, second) = list(known.items())[:2]
    return f"{first!r} has {_described(one)}, but {second!r} has {_described(other)}."


def length_of(context: Context, range_: sedml.Range | None) -> int | None:
    seen = set()
    while isinstance(range_, sedml.FunctionalRange) and id(range_) not in seen:
        seen.add(id(range_))
        range_ = context.find(range_.range, sedml.Range)
    if isinstance(range_, sedml.UniformRange) and range_.number_of_steps is not None:
        return range_.number_of_steps + 1
    if isinstance(range_, sedml.VectorRange):
        return len(range_.values)
    if isinstance(range_, sedml.DataRange):
        data = selected(context, range_.source_reference)
        return int(data.values.size) if data and data.values.ndim < 2 else None
    return None


def of_variable(context: Context, variable: sedml.Variable) -> Shape:
    terms = [kisao.number(text) for text in (variable.term, variable.symbol)]
    if variable.dimension_term or any(
        t in kisao.PROPERTIES or t in reductions.TERMS for t in terms
    ):
        return None
    if (id_ := local_id(variable)) is not None:
        data = selected(context, id_)
        return None if data is None else _squeezed(data.values.shape)
    return context.cached(_of_tasks).get(variable.task_reference or "")


def _of_tasks(context: Context) -> dict[str, Shape]:
    tasks = {task.id: task for task in context.all(sedml.AbstractTask)}
    edges = {id_: [s.task for s in getattr(task, "sub_tasks", ())] for id_, task in tasks.items()}
    shapes: dict[str, Shape] = {}
    for component in components(edges):
        for id_ in component:
            shapes[id_] = _of_task(context, tasks[id_], [shapes.get(part) for part in edges[id_]])
    return shapes


def _of_task(context: Context, task: Any, parts: list[Shape]) -> Shape:
    if isinstance(task, sedml.Task):
        simulation = context.find(task.simulation_reference, sedml.Simulation)
        if isinstance(simulation, sedml.UniformTimeCourse) and simulation.number_of_steps:
            return (simulation.number_of_steps + 1,)
        return () if isinstance(simulation, sedml.SteadyState) else None
    if not isinstance(task, sedml.RepeatedTask) or task.concatenate or len(set(parts)) != 1:
        return None
    repeats = length_of(context, context.find(task.range, sedml.Range))
    if repeats is None or parts[0] is None or len(parts[0]) > 32:
        return None
    return _squeezed((repeats, len(parts), *parts[0]))


def _of_generators(context: Context) -> dict[str, Shape]:
    return {g.id: _of_generator(context, g) for g in context.all(sedml.DataGenerator)}


def _of_generator(context: Context, generator: sedml.DataGenerator) -> Shape:
    variables = {v.id: of_variable(context, v) for v in generator.variables}

    def combine(node: Math, args: Sequence[Shape]) -> Shape:
        if isinstance(node, Name):
            return variables.get(node.id, () if node.id in generator.parameters else None)
        if isinstance(node, Malformed):
            return None
        if isinstance(node, Apply) and node.operator in _AGGREGATES:
            return ()
        shapes = set(args) - {()}
        return shapes.pop() if len(shapes) == 1 else None if shapes else ()

    return generator.math.fold(combine) if generator.math else None


def _squeezed(shape: Iterable[int]) -> tuple[int, ...]:
    return tuple(length for length in shape if length != 1)


def _described(shape: tuple[int, ...]) -> str:
    return f"{' by '.join(map(str, shape))} values" if shape else "one value"
