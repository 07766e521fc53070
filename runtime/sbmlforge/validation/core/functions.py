"""Function definitions."""

from __future__ import annotations

from sbmlforge_bindings.sbml import FunctionDefinition, Model
from sbmlforge_bindings.support.tree import Lambda

from ..context import Context
from ..diagnostic import Fault, Faults
from ..graphs import chain, cycles
from ..registry import rule, versions_in
from .usage import Usage, usage_of

_FORBIDDEN_CSYMBOLS = {
    "time": versions_in("sbml", "L2V2-"),
    "avogadro": versions_in("sbml", "L3"),
    "delay": versions_in("sbml", "L2V5 L3V2"),
    "rateOf": versions_in("sbml", "L3V2"),
}


def call_graph(context: Context) -> dict[str, list[str]]:
    """The functions that each function calls."""
    return {
        function.id: [call.function for call in usage.calls]
        for function in context.all(FunctionDefinition)
        if (usage := _body(function, context))
    }


def _body(function: FunctionDefinition, context: Context) -> Usage | None:
    return usage_of(function, context) if isinstance(function.math, Lambda) else None


@rule("20301", "A function definition is a lambda.", on=FunctionDefinition)
def function_is_a_lambda(function: FunctionDefinition, context: Context) -> Faults:
    if usage_of(function, context) and not isinstance(function.math, Lambda):
        yield "Its math must be a lambda, which names the parameters and gives the body."


@rule("20301", "A function definition is a lambda.", on=FunctionDefinition, versions="L2V1-L2V2")
def lambda_is_bare(function: FunctionDefinition, context: Context) -> Faults:
    source = function.math and function.math.source
    if source and source.view().find("{*}semantics") is not None:
        yield "Before Level 2 Version 3, the lambda cannot be wrapped in semantics."


@rule("20302", "A function calls only those defined before it.", on=Model, versions="L2V1-L2V3")
def no_forward_calls(model: Model, context: Context) -> Faults:
    defined = set()
    for function in context.all(FunctionDefinition):
        defined.add(function.id)
        for name in dict.fromkeys(context.cached(call_graph).get(function.id, ())):
            if name not in defined and name in context.cached(call_graph):
                message = f"It calls {name!r}, which is defined only after it."
                yield Fault(message, function, name)


@rule("20303", "No function is recursive.", on=Model)
def no_recursion(model: Model, context: Context) -> Faults:
    for cycle in cycles(context.cached(call_graph)):
        function = context.find(cycle[0], FunctionDefinition)
        yield Fault(f"It calls itself: {chain(cycle)}.", function, cycle[1])


@rule("10214", "Only function definitions are called.", on=FunctionDefinition, versions="L2V4-")
@rule(
    "20302",
    "A function calls only those defined before it.",
    on=FunctionDefinition,
    versions="L2V1-L2V3",
)
def inner_calls_are_defined(function: FunctionDefinition, context: Context) -> Faults:
    for name in dict.fromkeys(context.cached(call_graph).get(function.id, ())):
        if context.find(name, FunctionDefinition) is None:
            hint = context.suggest(name, FunctionDefinition)
            yield Fault(f"It calls {name!r}, which is no function definition.{hint}", value=name)


@rule("20304", "A function reads only its own parameters.", on=FunctionDefinition)
def reads_only_parameters(function: FunctionDefinition, context: Context) -> Faults:
    if (usage := _body(function, context)) is None:
        return
    for name in usage.ids:
        message = f"It reads {name!r}, which is none of its parameters. Pass it as an argument."
        yield Fault(message, value=name)


@rule("20304", "A function reads only its own parameters.", on=FunctionDefinition)
def reads_no_csymbol(function: FunctionDefinition, context: Context) -> Faults:
    if (usage := _body(function, context)) is None:
        return
    used = {symbol.name for symbol in usage.symbols} | {op.operator for op in usage.operations}
    for name, versions in _FORBIDDEN_CSYMBOLS.items():
        if name in used and context.version in versions:
            yield Fault(f"It uses the csymbol {name}. Pass the value as an argument.", value=name)
