"""Turns libCellML's analysis of a flat model into a system of equations."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import libcellml
from lxml import etree

from sbmlforge_bindings.support.parsing import parse_xml
from sbmlforge_bindings.support.values import parse_double

from ..errors import ModelError
from ..math import Apply, Constant, Math, Name, Number, Symbol
from ..simulation.system import Equation, System, Variable
from .flat_model import components, raise_issues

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
    for variable in _variables_of_integration(model):
        variable.removeInitialValue()  # CellML 1 models often give time one; a simulation decides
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
        count = equation.algebraicVariableCount()
        unknowns = [_id(equation.algebraicVariable(i).variable()) for i in range(count)]
        for id_ in unknowns:
            variables[id_].algebraic = True
            if variables[id_].value != variables[id_].value:
                variables[id_].value = 0.0  # the first guess
        label = f"the equation for {', '.join(unknowns)}"
        system.equations.append(Equation(_math(ast, analysis), label))
    elif ast is not None and equation.type() != kinds.CONSTANT:
        left, right = _math(ast.leftChild(), analysis), _math(ast.rightChild(), analysis)
        match left:
            case Name(id_):
                variables[id_].assignment = right
            case Apply("rateOf", [Name(id_)]):
                variables[id_].rate = right
            case _:
                raise ModelError(f"the CellML equation for {left} cannot be solved for it")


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
    if kind in ("degree", "logbase", "bvar", "otherwise"):
        return Apply(kind, args) if kind == "otherwise" else args[0]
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


def _variables_of_integration(model: Any) -> Iterator[Any]:
    stack = []
    for component in components(model):
        if "bvar" in component.math():
            maths: etree._Element = parse_xml(f"<all>{component.math()}</all>")
            names = {(ci.text or "").strip() for ci in maths.iterfind(".//{*}bvar/{*}ci")}
            stack += [component.variable(name) for name in names]
    seen = set()
    while stack:
        variable = stack.pop()
        if variable is not None and _id(variable) not in seen:
            seen.add(_id(variable))
            yield variable
            count = variable.equivalentVariableCount()
            stack += [variable.equivalentVariable(i) for i in range(count)]
