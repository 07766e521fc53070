"""Booleans and numbers, which may not be mixed before Level 3 Version 2."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import Literal

from sbmlforge_bindings import sbml
from sbmlforge_bindings.support.tree import Apply, Call, Constant, Lambda, Math, Name, Symbol

from ..context import Context
from ..diagnostic import Fault, Faults
from ..graphs import components
from ..registry import rule
from .formulas import excerpt
from .functions import call_graph
from .usage import LENIENT, Usage, all_usages, usage_of

Type = Literal["boolean", "number"]
Result = Type | int | None
"""A type, or the position of the parameter that a function hands back, or None if unknown."""

_LOGICAL = frozenset({"and", "or", "xor", "not", "implies"})
_BOOLEAN = _LOGICAL | {"eq", "neq", "lt", "leq", "gt", "geq"}
_ORDERINGS = frozenset({"lt", "leq", "gt", "geq", "delay"})
_VERSIONS = "L2 L3V1"
# A function's body is checked again for each combination of argument types, up to this many.
_SIGNATURES = 16


def _result(
    node: Math, functions: Mapping[str, Result], parameters: Mapping[str, Result]
) -> Result:
    while True:
        if isinstance(node, Name):
            return parameters.get(node.id, "number")
        if isinstance(node, Call):
            result = functions.get(node.function)
            if not isinstance(result, int):
                return result
            if result >= len(node.args):
                return None
            node = node.args[result]
        elif isinstance(node, Apply):
            if node.operator not in ("piecewise", "delay"):
                return "boolean" if node.operator in _BOOLEAN else "number"
            if not node.args:
                return None
            node = node.args[0]
        elif isinstance(node, Constant):
            return "boolean" if node.name in ("true", "false") else "number"
        else:
            return None if isinstance(node, Lambda) else "number"


def _lambda(name: str, context: Context) -> tuple[sbml.FunctionDefinition, Lambda] | None:
    function = context.find(name, sbml.FunctionDefinition)
    return (function, function.math) if function and isinstance(function.math, Lambda) else None


def _function_results(context: Context) -> dict[str, Result]:
    results: dict[str, Result] = {}
    for component in components(context.cached(call_graph)):
        if found := _lambda(component[0], context):
            positions = {name: i for i, name in enumerate(found[1].parameters)}
            results[component[0]] = _result(found[1].body, results, positions)
    return results


def _misuses(node: Apply, types: list[Result]) -> Iterator[tuple[str, str, Math]]:
    """The rule, the message and the part at fault, given the types of a node's operands."""
    operator = node.operator
    if operator == "piecewise":
        for condition, found in zip(node.args[1::2], types[1::2], strict=True):
            if found == "number":
                yield "10213", "The condition `{}` is a number, not true or false.", condition
        if {"boolean", "number"} <= set(types[::2]):
            yield "10212", "Some pieces of `{}` are numbers, and others true or false.", node
    elif operator in ("eq", "neq"):
        if {"boolean", "number"} <= set(types):
            yield "10211", "`{}` compares a number with true or false.", node
    elif operator in _LOGICAL:
        if "number" in types:
            operand = node.args[types.index("number")]
            yield "10209", f"{operator} takes true or false, but `{{}}` is a number.", operand
    elif "boolean" in types and operator not in _ORDERINGS:
        operand = node.args[types.index("boolean")]
        yield "10210", f"{operator} takes numbers, but `{{}}` is true or false.", operand


def _is_arithmetic(
    usage: Usage, functions: Mapping[str, Result], parameters: Mapping[str, Result]
) -> bool:
    """Whether a formula has nothing to do with truth values, as most have not."""
    return not (
        usage.constants
        or "boolean" in parameters.values()
        or any(
            node.operator in _BOOLEAN or node.operator == "piecewise" for node in usage.operations
        )
        or any(functions.get(call.function) == "boolean" for call in usage.calls)
    )


def _type_faults(context: Context) -> dict[str, list[Fault]]:
    """The faults of each rule. One that depends on a call's arguments is put on the caller."""
    functions = context.cached(_function_results)
    faults: defaultdict[str, list[Fault]] = defaultdict(list)
    reported: set[tuple[str, int]] = set()
    signatures: set[tuple[str, tuple[Result, ...]]] = set()
    tried: Counter[str] = Counter()
    work = [
        (usage, dict.fromkeys(usage.lambdas[0].parameters if usage.lambdas else ()), usage.owner)
        for usage in all_usages(context)
    ]
    for usage, parameters, blamed in work:  # which grows as calls are met
        for node in () if _is_arithmetic(usage, functions, parameters) else usage.operations:
            types = [_result(operand, functions, parameters) for operand in node.args]
            for number, message, part in _misuses(node, types):
                if (number, id(node)) not in reported:
                    reported.add((number, id(node)))
                    where = "" if blamed is usage.owner else f"In the call of {usage.owner.id!r}: "
                    text = excerpt(part)
                    faults[number].append(Fault(where + message.replace("{}", text), blamed, text))
        for call in usage.calls:
            given = tuple(_result(argument, functions, parameters) for argument in call.args)
            if (call.function, given) in signatures or tried[call.function] >= _SIGNATURES:
                continue
            signatures.add((call.function, given))
            tried[call.function] += 1
            found = _lambda(call.function, context)
            body = found and usage_of(found[0], context)
            if found and body and len(found[1].parameters) == len(given):
                work.append((body, dict(zip(found[1].parameters, given, strict=True)), blamed))
    return faults


def _declare(number: str, summary: str) -> None:
    @rule(number, summary, on=sbml.Model, versions=_VERSIONS, severity=LENIENT)
    def operands_fit(model: sbml.Model, context: Context) -> Faults:
        yield from context.cached(_type_faults).get(number, ())


_declare("10209", "The operands of and, or, xor and not are true or false.")
_declare("10210", "The operands of arithmetic are numbers.")
_declare("10211", "eq and neq compare values of one type.")
_declare("10212", "The pieces of a piecewise are of one type.")
_declare("10213", "The condition of a piece is true or false.")


def _gives(owner: object, wanted: Type, context: Context) -> Math | None:
    """An object's formula, if it is known to be of a type."""
    usage = usage_of(owner, context)
    if usage and _result(usage.math, context.cached(_function_results), {}) == wanted:
        return usage.math
    return None


@rule(
    "10217",
    "Rates, assignments, rules, stoichiometries and delays are numbers.",
    on=(
        sbml.KineticLaw,
        sbml.StoichiometryMath,
        sbml.InitialAssignment,
        sbml.Rule,
        sbml.Delay,
        sbml.Priority,
        sbml.EventAssignment,
    ),
    versions=_VERSIONS,
    severity=LENIENT,
)
def gives_a_number(owner: object, context: Context) -> Faults:
    if math := _gives(owner, "boolean", context):
        yield Fault(f"`{excerpt(math)}` is true or false, not a number.", value=excerpt(math))


@rule("21001", "A constraint is true or false.", on=sbml.Constraint, versions="L2V2-L3V1")
@rule("21202", "A trigger is true or false.", on=sbml.Trigger, versions=_VERSIONS)
def gives_a_condition(owner: object, context: Context) -> Faults:
    if math := _gives(owner, "number", context):
        yield Fault(f"`{excerpt(math)}` is a number, not true or false.", value=excerpt(math))


@rule("20305", "A function gives a number, or true or false.", on=sbml.FunctionDefinition)
def gives_a_value(function: sbml.FunctionDefinition, context: Context) -> Faults:
    if isinstance(function.math, Lambda):
        body = function.math.body
        if isinstance(body, Lambda):
            yield "Its body is another lambda, not a value."
        elif isinstance(body, Symbol) and body.name == "time":
            yield Fault("Its body is the time, which has no value in a function.", value=body.name)
        elif isinstance(body, Name) and body.id not in function.math.parameters:
            yield Fault(f"Its body {body.id!r} is no parameter, so it has no type.", value=body.id)
