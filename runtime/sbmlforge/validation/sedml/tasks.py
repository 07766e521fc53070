"""Repeated tasks and their ranges."""

from __future__ import annotations

from typing import Any

from sbmlforge_bindings import sedml

from ..context import Context
from ..diagnostic import Fault, Faults
from ..graphs import chain, cycles
from ..registry import rule
from ..values import is_id, quoted
from .references import local_id
from .shapes import disagreement, length_of, shape_of


@rule("sedml-23505", "A repeated task's range is one of its own.", on=sedml.RepeatedTask)
@rule("sedml-22806", "A setValue's range belongs to its task.", on=sedml.SetValue)
@rule("sedml-23105", "A functional range's range belongs to its task.", on=sedml.FunctionalRange)
def range_is_local(obj: Any, context: Context) -> Faults:
    task = obj if isinstance(obj, sedml.RepeatedTask) else context.ancestor(obj, sedml.RepeatedTask)
    if task is not None and task.ranges and is_id(obj.range) and obj.range not in task.ranges:
        known = ", ".join(range_.id for range_ in task.ranges[:8])
        message = f"range={quoted(obj.range)} is none of the task's ranges: {known}."
        yield Fault(message, value=obj.range)


@rule("sedml-23150", "No functional range depends on itself.", on=sedml.RepeatedTask)
def ranges_have_no_cycle(task: sedml.RepeatedTask, context: Context) -> Faults:
    edges = {
        range_.id: [id_ for id_ in (range_.range, *map(local_id, range_.variables)) if id_]
        for range_ in task.ranges
        if isinstance(range_, sedml.FunctionalRange) and range_.id
    }
    for cycle in cycles(edges):
        yield Fault(f"It depends on itself: {chain(cycle)}.", task.ranges[cycle[0]])


@rule("sedml-23550", "No repeated task is its own subtask.", on=sedml.SedDocument)
def tasks_have_no_cycle(document: sedml.SedDocument, context: Context) -> Faults:
    tasks = {task.id: task for task in context.all(sedml.RepeatedTask) if task.id}
    for cycle in cycles(
        {id_: [part.task for part in task.sub_tasks] for id_, task in tasks.items()}
    ):
        yield Fault(f"It runs itself: {chain(cycle)}.", tasks[cycle[0]])


@rule("sedml-23553", "Each range is as long as the task's main range.", on=sedml.RepeatedTask)
def ranges_are_long_enough(task: sedml.RepeatedTask, context: Context) -> Faults:
    repeats = length_of(context, task.ranges.get(task.range))
    for range_ in task.ranges:
        length = length_of(context, range_)
        if (
            repeats
            and length
            and length < repeats
            and not isinstance(range_, sedml.FunctionalRange)
        ):
            yield Fault(f"It has {length} values, but the task has {repeats} repeats.", range_)


@rule(
    "sedml-23554",
    "The subtasks of a task give one shape.",
    on=sedml.RepeatedTask,
    severity="warning",
)
def subtasks_agree(task: sedml.RepeatedTask, context: Context) -> Faults:
    shapes = ((part.task, shape_of(context, part.task)) for part in task.sub_tasks)
    if not task.concatenate and (message := disagreement(shapes)):
        yield message
