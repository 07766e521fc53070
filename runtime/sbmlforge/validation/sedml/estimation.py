"""Parameter estimation."""

from __future__ import annotations

import math

from sbmlforge_bindings import sedml

from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import rule
from ..values import is_id
from .files import selected
from .shapes import disagreement, shape_of


@rule("sedml-24004", "An estimation task has an algorithm.", on=sedml.ParameterEstimationTask)
def has_algorithm(task: sedml.ParameterEstimationTask, context: Context) -> Faults:
    if task.algorithm is None:
        yield "It lacks the required element <algorithm>."


@rule("sedml-24404", "An experiment reference stays in its task.", on=sedml.ExperimentReference)
def experiment_is_local(reference: sedml.ExperimentReference, context: Context) -> Faults:
    task = context.ancestor(reference, sedml.ParameterEstimationTask)
    if task and is_id(id_ := reference.experiment) and id_ not in task.fit_experiments:
        hint = context.suggest(id_, sedml.FitExperiment)
        yield Fault(f"Its task has no experiment {id_!r}.{hint}", value=id_)


@rule("sedml-24650", "A mapping has a weight or a pointWeight, not both.", on=sedml.FitMapping)
def one_kind_of_weight(mapping: sedml.FitMapping, context: Context) -> Faults:
    if mapping.weight is not None and mapping.point_weight:
        yield "It has both a weight and a pointWeight."


@rule("sedml-24652", "A weight is finite and not negative.", on=sedml.FitMapping)
def weight_is_usable(mapping: sedml.FitMapping, context: Context) -> Faults:
    if mapping.weight is not None and not 0 <= mapping.weight < math.inf:
        yield Fault(f"Its weight is {mapping.weight:g}.", value=mapping.weight)


def _point_weights(mapping: sedml.FitMapping, context: Context) -> list[float]:
    data = selected(context, mapping.point_weight) if mapping.point_weight else None
    return [] if data is None or data.values.dtype == object else data.values.ravel().tolist()


@rule("sedml-24651", "Point weights are finite and not negative, or missing.", on=sedml.FitMapping)
def point_weights_are_usable(mapping: sedml.FitMapping, context: Context) -> Faults:
    if bad := [w for w in _point_weights(mapping, context) if w < 0 or w == math.inf]:
        yield Fault(f"{mapping.point_weight!r} holds the weight {bad[0]:g}.", value=bad[0])


@rule("sedml-24653", "Point weights are at most 1.", on=sedml.FitMapping, severity="info")
def point_weights_are_small(mapping: sedml.FitMapping, context: Context) -> Faults:
    if large := [w for w in _point_weights(mapping, context) if 1 < w < math.inf]:
        yield Fault(f"{mapping.point_weight!r} holds the weight {large[0]:g}.", value=large[0])


@rule("sedml-24654", "Point weights have the shape of their data.", on=sedml.FitMapping)
def point_weights_fit_data(mapping: sedml.FitMapping, context: Context) -> Faults:
    if mapping.point_weight:
        ids = (mapping.data_source, mapping.point_weight)
        if message := disagreement((id_, shape_of(context, id_)) for id_ in ids):
            yield message


@rule("sedml-24750", "An upper bound is no less than the lower.", on=sedml.Bounds)
def bounds_are_ordered(bounds: sedml.Bounds, context: Context) -> Faults:
    lower, upper = bounds.lower_bound, bounds.upper_bound
    if lower is not None and upper is not None and upper < lower:
        yield Fault(f"The upper bound {upper:g} is below the lower, {lower:g}.", value=upper)
