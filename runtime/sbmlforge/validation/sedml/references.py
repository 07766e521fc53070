"""What the objects of a document depend on."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sbmlforge_bindings import sedml
from sbmlforge_bindings.support.objects import references, walk

from ..context import Context

CALCULATIONS = (sedml.DataGenerator, sedml.ComputeChange, sedml.FunctionalRange)


def local_id(variable: sedml.Variable) -> str | None:
    """The id in a target such as `#data1`."""
    target = (variable.target or "").strip()
    return target[1:] if target.startswith("#") else None


def reached(context: Context, starts: Iterable[Any]) -> set[int]:
    """The `id()` of each object that some of `starts` depend on, however indirectly."""
    stack, seen = list(starts), set()
    while stack:
        if id(top := stack.pop()) in seen:
            continue
        seen.add(id(top))
        for obj in walk(top):
            ids = [value for _, _, value in references(obj)]
            ids += [local_id(obj)] if isinstance(obj, sedml.Variable) else []
            stack += [found for id_ in ids if (found := context.find(id_)) is not None]
    return seen


def tasks_within(context: Context, task: sedml.AbstractTask) -> list[sedml.AbstractTask]:
    """A task, and all that it runs."""
    found, stack = {}, [task]
    while stack:
        if id(task := stack.pop()) not in found:
            found[id(task)] = task
            for part in task.sub_tasks if isinstance(task, sedml.RepeatedTask) else ():
                if inner := context.find(part.task, sedml.AbstractTask):
                    stack.append(inner)
    return list(found.values())


def models_of(context: Context, task: sedml.AbstractTask | None) -> set[str]:
    """The ids of the models that a task runs."""
    if task is None:
        return set()
    known: dict[int, set[str]] = context.cached(_memo)
    if id(task) not in known:
        owners: list[Any] = list(tasks_within(context, task))
        owners += [p for owner in owners for p in getattr(owner, "adjustable_parameters", ())]
        known[id(task)] = {id_ for o in owners if (id_ := getattr(o, "model_reference", None))}
    return known[id(task)]


def _memo(context: Context) -> dict[int, set[str]]:
    return {}


def model_of(context: Context, obj: Any) -> str | None:
    """The id of the model that an object's target points into, if that is clear."""
    if named := getattr(obj, "model_reference", None):
        return str(named)
    if (owner := context.ancestor(obj, sedml.Model)) is not None:
        return owner.id
    task = context.find(getattr(obj, "task_reference", None), sedml.AbstractTask)
    models = models_of(context, task or context.ancestor(obj, sedml.AbstractTask))
    return next(iter(models)) if len(models) == 1 else None
