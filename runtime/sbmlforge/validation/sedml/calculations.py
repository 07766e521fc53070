"""Variables, and the calculations that hold them."""

from __future__ import annotations

from typing import Any

from sbmlforge_bindings import sedml

from ...errors import Error
from ...sedml import kisao, reductions
from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import rule
from ..values import quoted
from . import files
from .models import is_xml
from .references import CALCULATIONS, local_id, model_of, models_of, tasks_within
from .shapes import disagreement, of_variable
from .targets import match_faults, syntax_faults

_LOCAL_TARGETS = (sedml.DataSource, sedml.DataGenerator, sedml.Range)
_OF_A_TARGET = (kisao.AMOUNT, kisao.CONCENTRATION, kisao.PARTICLES)


def _holder(variable: sedml.Variable, context: Context) -> Any:
    return context.ancestor(variable, CALCULATIONS)


def _syntax(owner: Any, target: str | None, context: Context) -> Faults:
    if target and target.strip().startswith("#") and isinstance(owner, sedml.Variable):
        if context.find(id_ := target.strip()[1:], _LOCAL_TARGETS) is None:
            hint = context.suggest(id_, _LOCAL_TARGETS)
            yield Fault(f"{quoted(target)} names no data or range.{hint}", value=target)
    elif target and is_xml(context.find(model_of(context, owner), sedml.Model)):
        yield from syntax_faults(context, owner, target)


def _match(owner: Any, target: str | None, context: Context) -> Faults:
    model = context.find(model_of(context, owner), sedml.Model)
    if target and not target.strip().startswith("#") and model is not None:
        loaded = files.model(context, model.id)
        if not isinstance(loaded, Error):
            yield from match_faults(context, owner, target, loaded)


@rule("sedml-20706", "A variable's target is an XPath, or names data.", on=sedml.Variable)
def target_is_well_formed(variable: sedml.Variable, context: Context) -> Faults:
    yield from _syntax(variable, variable.target, context)


@rule("sedml-20711", "A variable's target2 is an XPath, or names data.", on=sedml.Variable)
def second_target_is_well_formed(variable: sedml.Variable, context: Context) -> Faults:
    yield from _syntax(variable, variable.target2, context)


@rule("sedml-20753", "A variable's XPath selects one node of its model.", on=sedml.Variable)
def target_is_in_model(variable: sedml.Variable, context: Context) -> Faults:
    for target in (variable.target, variable.target2):
        yield from _match(variable, target, context)


@rule("sedml-22808", "A setValue's target selects one node of its model.", on=sedml.SetValue)
@rule(
    "sedml-24305",
    "An adjustable parameter's target selects one node of its model.",
    on=sedml.AdjustableParameter,
)
def setting_is_in_model(owner: Any, context: Context) -> Faults:
    yield from _syntax(owner, owner.target, context)
    yield from _match(owner, owner.target, context)


@rule("sedml-20750", "A dimensionTerm has a dimension to apply to.", on=sedml.Variable)
def reduction_has_dimensions(variable: sedml.Variable, context: Context) -> Faults:
    if variable.dimension_term and not variable.applied_dimensions:
        yield "It has a dimensionTerm, but no appliedDimension."


@rule("sedml-20751", "A target2 or symbol2 goes with a term.", on=sedml.Variable)
def second_operand_has_term(variable: sedml.Variable, context: Context) -> Faults:
    if (variable.target2 or variable.symbol2) and not variable.term:
        yield "It has a target2 or symbol2, but no term that relates it to the first."


@rule("sedml-20752", "A variable's attributes define one quantity.", on=sedml.Variable)
def defines_one_quantity(variable: sedml.Variable, context: Context) -> Faults:
    if not (variable.target or variable.symbol or variable.term):
        yield "It has no target, symbol or term."
    pairs = ((variable.target, variable.symbol), (variable.target2, variable.symbol2))
    for target, symbol in pairs:
        if target and symbol and context.version < "L1V4":
            yield "Before L1V4 it has a target or a symbol, not both."
        elif target and kisao.number(symbol) == kisao.TIME:
            yield Fault("Time is no aspect of a target.", value=symbol)
        elif not target and kisao.number(symbol) in _OF_A_TARGET:
            yield Fault(f"The symbol {symbol} needs a target.", value=symbol)
    if kisao.number(variable.term) == kisao.RATE and not (variable.target or variable.symbol):
        yield "A rate of change needs a target."
    for text in (variable.symbol, variable.symbol2, variable.term):
        if text and kisao.number(text) is None:
            message = f"{quoted(text)} is neither a KiSAO term nor a symbol of SED-ML."
            yield Fault(message, value=text, severity="warning")


@rule("sedml-20712", "A dimensionTerm is an aggregation function.", on=sedml.Variable)
def reduction_is_known(variable: sedml.Variable, context: Context) -> Faults:
    if (text := variable.dimension_term) and kisao.number(text) not in reductions.TERMS:
        yield Fault(f"{quoted(text)} is no aggregation function of KiSAO.", value=text)


@rule(
    "sedml-20754",
    "A variable of data names no task and no model.",
    on=sedml.Variable,
    versions="L1V4-",
)
def data_has_no_task(variable: sedml.Variable, context: Context) -> Faults:
    if context.find(local_id(variable), sedml.DataSource) is None:
        return
    named = variable.task_reference or variable.model_reference
    if named and isinstance(_holder(variable, context), sedml.DataGenerator):
        yield Fault("It reads a data source, so it can name no task or model.", value=named)


@rule(
    "sedml-21551",
    "The variables of a data generator have one shape, or are scalar.",
    on=sedml.DataGenerator,
    severity="warning",
)
def variables_agree(generator: sedml.DataGenerator, context: Context) -> Faults:
    if message := disagreement(
        (v.id, of_variable(context, v) or None) for v in generator.variables
    ):
        yield message


@rule("sedml-21552", "A data generator's variable names a task.", on=sedml.DataGenerator)
def results_have_task(generator: sedml.DataGenerator, context: Context) -> Faults:
    for variable in generator.variables:
        if local_id(variable) is None and variable.task_reference is None:
            yield Fault("It reads a model, so it needs a taskReference.", variable)


@rule("sedml-21553", "A variable of a task with several models names one.", on=sedml.DataGenerator)
def results_have_one_model(generator: sedml.DataGenerator, context: Context) -> Faults:
    for variable in generator.variables:
        models = models_of(context, context.find(variable.task_reference, sedml.AbstractTask))
        if len(models) > 1 and not variable.model_reference:
            message = f"Its task runs {len(models)} models, so it needs a modelReference."
            yield Fault(message, variable, severity="warning" if context.version < "L1V4" else None)


@rule("sedml-21554", "A variable's model is one that its task runs.", on=sedml.DataGenerator)
def model_belongs_to_task(generator: sedml.DataGenerator, context: Context) -> Faults:
    for variable in generator.variables:
        task = context.find(variable.task_reference, sedml.AbstractTask)
        model = context.find(variable.model_reference, sedml.Model)
        if task is None or model is None or model.id in (models := models_of(context, task)):
            continue
        changes = (
            c for inner in tasks_within(context, task) for c in getattr(inner, "changes", ())
        )
        if models and all(change.model_reference != model.id for change in changes):
            yield Fault(f"The task {task.id!r} does not use {model.id!r}.", variable, model.id)


@rule("sedml-22850", "A setValue's variable names a model.", on=sedml.SetValue)
def set_value_reads_a_model(change: sedml.SetValue, context: Context) -> Faults:
    for variable in change.variables:
        if local_id(variable) is None and variable.model_reference is None:
            yield Fault("It reads a model, so it needs a modelReference.", variable)


@rule("sedml-22851", "A setValue's variable names no other task.", on=sedml.SetValue)
def set_value_reads_own_task(change: sedml.SetValue, context: Context) -> Faults:
    task = context.ancestor(change, sedml.AbstractTask)
    for variable in change.variables:
        named = context.find(variable.task_reference, sedml.AbstractTask)
        if task and named and named is not task and local_id(variable) is None:
            yield Fault(f"It can name only its own task, {task.id!r}.", variable, named.id)


@rule(
    "sedml-23151",
    "A functional range's variable names a model, if its task has several.",
    on=sedml.FunctionalRange,
)
def range_reads_one_model(range_: sedml.FunctionalRange, context: Context) -> Faults:
    models = models_of(context, context.ancestor(range_, sedml.AbstractTask))
    for variable in range_.variables:
        if len(models) > 1 and local_id(variable) is None and variable.model_reference is None:
            yield Fault(
                f"Its task runs {len(models)} models, so it needs a modelReference.", variable
            )


@rule("sedml-23652", "A computeChange's variable names no task.", on=sedml.Model)
def change_reads_no_task(model: sedml.Model, context: Context) -> Faults:
    for change in model.changes:
        for variable in change.variables if isinstance(change, sedml.ComputeChange) else ():
            if variable.task_reference:
                message = "A model is changed before any task runs, so it can name none."
                yield Fault(message, variable, variable.task_reference)


@rule(
    "sedml-25550",
    "An applied dimension has a target or a dimensionTarget, not both.",
    on=sedml.AppliedDimension,
)
def one_kind_of_dimension(dimension: sedml.AppliedDimension, context: Context) -> Faults:
    if bool(dimension.target) == bool(dimension.dimension_target):
        yield f"It has {'both' if dimension.target else 'neither'} of target and dimensionTarget."


@rule("sedml-25504", "An applied dimension belongs to its variable's task.", on=sedml.Variable)
def dimension_belongs_to_task(variable: sedml.Variable, context: Context) -> Faults:
    task = context.find(variable.task_reference, sedml.AbstractTask)
    if task is None or not variable.applied_dimensions:
        return
    inner = tasks_within(context, task)
    ids = {part.id for each in inner for part in (each, *getattr(each, "sub_tasks", ()))}
    for dimension in variable.applied_dimensions:
        named = context.find(dimension.target, (sedml.AbstractTask, sedml.SubTask))
        if named is not None and dimension.target not in ids:
            message = f"{dimension.target!r} is no part of the task {task.id!r}."
            yield Fault(message, dimension, dimension.target)
