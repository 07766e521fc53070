"""Turns libCellML's analysis of a flat model into a system of equations."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

import libcellml
from lxml import etree

from sbmlforge_bindings.support.parsing import parse_xml
from sbmlforge_bindings.support.values import parse_double

from ..errors import ModelError
from ..math import Apply, Constant, Math, Name, Number, Symbol
from ..simulation.system import Equation, System, Variable

_NODES = {
    getattr(libcellml.AnalyserEquationAst.Type, name): name.lower()
    for name in dir(libcellml.AnalyserEquationAst.Type)
    if name.isupper()
}
_CONSTANTS = {"e": "exponentiale", "inf": "infinity", "nan": "notanumber"}
_CONSTANTS |= {name: name for name in ("pi", "true", "false")}
_TRIGONOMETRY = ("sin", "cos", "tan", "sec", "csc", "cot")


def translate(model: Any) -> System:
    """The system of a flat libCellML model. Connected variables follow one of their number."""
    _tidy(model)
    analyser = libcellml.Analyser()
    analyser.analyseModel(model)
    raise_issues(analyser, "the CellML model cannot be simulated")
    analysis = analyser.analyserModel()
    if not analysis.isValid():
        raise ModelError("the CellML model has no equations or values to compute")

    variables: dict[str, Variable] = {}
    for variable in _variables(model):
        analysed = analysis.analyserVariable(variable)
        if analysed is None:
            raise ModelError(f"the CellML variable {_id(variable)} has no value")
        own = variables[_id(variable)] = Variable(_id(variable))
        primary = analysed.variable()
        if own.id != _id(primary):
            own.assignment = _converted(Name(_id(primary)), primary, variable)
            own.sets = (_id(primary), Number(_factor(variable, primary)))
        elif analysed.type() == libcellml.AnalyserVariable.Type.VARIABLE_OF_INTEGRATION:
            own.assignment = Symbol("time")
        elif (giver := analysed.initialisingVariable()) is not None:
            number = parse_double(giver.initialValue())
            if number is None:
                other = giver.parent().variable(giver.initialValue())
                own.initial = _converted(Name(_id(other)), other, primary)
            else:
                own.value = number * _factor(giver, primary)

    system = System(list(variables.values()))
    for index in range(analysis.analyserEquationCount()):
        _add(analysis.analyserEquation(index), analysis, variables, system)
    for variable in system.variables:  # only a stored variable can be set
        if variable.sets and variables[variable.sets[0]].assignment is not None:
            variable.sets = None
    return system


def _add(equation: Any, analysis: Any, variables: dict[str, Variable], system: System) -> None:
    kinds, ast = libcellml.AnalyserEquation.Type, equation.ast()
    if equation.type() == kinds.NLA:
        _add_implicit(equation, _math(ast, analysis), variables, system)
    elif ast is not None and equation.type() != kinds.CONSTANT:
        left, right = _math(ast.leftChild(), analysis), _math(ast.rightChild(), analysis)
        match left:
            case Name(id_):
                variables[id_].assignment = right
            case Apply("rateOf", [Name(id_)]):
                variables[id_].rate = right
            case _:
                raise ModelError(f"the CellML equation for {left} cannot be solved for it")


def _add_implicit(
    equation: Any, residual: Math, variables: dict[str, Variable], system: System
) -> None:
    count = equation.algebraicVariableCount()
    unknowns = [_id(equation.algebraicVariable(i).variable()) for i in range(count)]
    rates: dict[str, Math] = {}
    for state in (_id(equation.state(i).variable()) for i in range(equation.stateCount())):
        rate = f"{state}'"  # the equation gives a derivative, which becomes an unknown
        if rate not in variables:
            variables[rate] = Variable(rate)
            system.variables.append(variables[rate])
        variables[state].rate = rates[state] = Name(rate)
        unknowns.append(rate)
    for id_ in unknowns:
        variables[id_].algebraic = True
        if math.isnan(variables[id_].value):
            variables[id_].value = 0.0  # the first guess

    def named(node: Math) -> Math:
        match node:
            case Apply("rateOf", [Name(state)]):
                return rates.get(state, node)
        return node

    label = f"the equation for {', '.join(unknowns)}"
    system.equations.append(Equation(residual.rewrite(named), label))


def _math(root: Any, analysis: Any) -> Math:
    """libCellML's tree is binary, and as deep as a sum is long."""
    order, stack = [], [root]
    while stack:
        node = stack.pop()
        children = [child for child in (node.leftChild(), node.rightChild()) if child is not None]
        order.append((node, len(children)))
        stack.extend(children)
    results: list[Math] = []
    for node, count in reversed(order):
        args = results[len(results) - count :]
        results[len(results) - count :] = [_node(node, args, analysis)]
    return results[0]


def _node(node: Any, args: Sequence[Math], analysis: Any) -> Math:
    kind = _NODES[node.type()]
    if kind == "ci":  # the analyser has put in the factors between units
        return Name(_id(analysis.analyserVariable(node.variable()).variable()))
    if kind == "cn":
        return Number(float(node.value()))
    if kind in _CONSTANTS:
        return Constant(_CONSTANTS[kind])
    if kind in ("degree", "logbase", "bvar"):
        return args[0]
    if kind == "diff":
        return Apply("rateOf", args[1:])
    if kind == "piecewise":  # a piece, and then a piece, an otherwise or a further piecewise
        return Apply(kind, [operand for part in args for operand in part.args])
    if kind == "equality":
        return Apply("minus", args)
    inverse = kind[0] == "a" and kind[1:4] in _TRIGONOMETRY
    return Apply(f"arc{kind[1:]}" if inverse else kind, args)


def _id(variable: Any) -> str:
    return f"{variable.parent().name()}.{variable.name()}"


def components(model: Any) -> Iterator[Any]:
    """Every component of a model, at any depth of encapsulation."""
    stack = [model]
    while stack:
        parent = stack.pop()
        children = [parent.component(i) for i in range(parent.componentCount())]
        yield from children
        stack.extend(children)


def raise_issues(logger: Any, what: str) -> None:
    """Raise the errors that a part of libCellML has logged."""
    errors = list(dict.fromkeys(logger.error(i).description() for i in range(logger.errorCount())))
    if errors:
        more = f" There are {len(errors) - 3} more errors." if len(errors) > 3 else ""
        raise ModelError(f"{what}: {' '.join(errors[:3])}{more}")


def _variables(model: Any) -> Iterator[Any]:
    for component in components(model):
        yield from (component.variable(i) for i in range(component.variableCount()))


def _factor(source: Any, target: Any) -> float:
    """What turns a value in the units of one variable into those of another."""
    factor = float(libcellml.Units.scalingFactor(target.units(), source.units()))
    return factor or 1.0  # 0 stands for units that cannot be compared


def _converted(value: Math, source: Any, target: Any) -> Math:
    factor = _factor(source, target)
    return value if factor == 1 else Apply("times", [Number(factor), value])


def _tidy(model: Any) -> None:
    """Drop what CellML 1 allowed and the analyser refuses: idle variables, and time's value."""
    times = []
    for component in components(model):
        maths = parse_xml(f"<all>{component.math()}</all>")
        own = [component.variable(i) for i in range(component.variableCount())]
        used = _names(maths, ".//{*}ci") | {variable.initialValue() for variable in own}
        times += [component.variable(name) for name in _names(maths, ".//{*}bvar/{*}ci")]
        for variable in own:
            connected = variable.equivalentVariableCount()
            if not (connected or variable.initialValue() or variable.name() in used):
                component.removeVariable(variable.name())
    seen = set()
    while times:
        variable = times.pop()
        if variable is not None and _id(variable) not in seen:
            seen.add(_id(variable))
            variable.removeInitialValue()
            count = variable.equivalentVariableCount()
            times += [variable.equivalentVariable(i) for i in range(count)]


def _names(maths: etree._Element, path: str) -> set[str]:
    return {(element.text or "").strip() for element in maths.iterfind(path)}
