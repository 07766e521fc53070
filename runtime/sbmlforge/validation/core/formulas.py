"""What formulas may refer to, and how many operands each operator takes."""

from __future__ import annotations

from collections.abc import Iterator

from sbmlforge_bindings.sbml import (
    Compartment,
    FunctionDefinition,
    KineticLaw,
    Model,
    Parameter,
    Reaction,
    Species,
    SpeciesReference,
)
from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.tree import Lambda, Math, Name

from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import rule
from .overdetermination import algebraic_variables
from .usage import LENIENT, Usage, all_usages, assignment_rules, is_point

_EXCERPT = 70
_VALUED = (Compartment, Species, Parameter, Reaction)


def excerpt(math: Math) -> str:
    """A formula as text, cut to fit in a message."""
    text = str(math)
    return text if len(text) <= _EXCERPT else f"{text[: _EXCERPT - 3]}..."


def valued_classes(context: Context) -> tuple[type, ...]:
    """The classes whose ids stand for a value in formulas."""
    of_packages = [c for c in context.by_class if meta.info(c).options.get("valued") == "true"]
    return (*_VALUED, SpeciesReference, *of_packages) if context.level > 2 else _VALUED


def _outside_functions(context: Context) -> Iterator[Usage]:
    return (usage for usage in all_usages(context) if not usage.in_function)


def _local_owners(context: Context) -> dict[str, KineticLaw]:
    return {name: law for law in reversed(context.all(KineticLaw)) for name in context.locals(law)}


def _is_hidden_stoichiometry(name: str, context: Context) -> bool:
    """Whether a local parameter shares its id with a stoichiometry, in Level 2 Version 5.

    libSBML lets other formulas read such an id, and the SBML Test Suite relies on that.
    """
    return context.version == "L2V5" and context.find(name, SpeciesReference) is not None


def _unknown_names(context: Context) -> list[tuple[Usage, str]]:
    classes = context.cached(valued_classes)
    known = {name for name, obj in context.ids().items() if isinstance(obj, classes)}
    # A package may keep the ids of its valued classes out of the model's index.
    known.update(obj.id for cls in classes[len(_VALUED) :] for obj in context.by_class.get(cls, ()))
    return [
        (usage, name)
        for usage in _outside_functions(context)
        for name in usage.ids
        if name not in known
        and context.find(name, classes) is None
        and name not in context.foreign_ids
    ]


@rule("10208", "A lambda stands only at the top of a function definition.", on=Model)
def lambda_defines_a_function(model: Model, context: Context) -> Faults:
    for usage in all_usages(context):
        if any(not usage.in_function or node is not usage.math for node in usage.lambdas):
            message = "A lambda may stand only at the top of a function definition."
            yield Fault(message, usage.owner, "lambda")


@rule("10214", "Only function definitions are called.", on=Model, severity=LENIENT)
def calls_are_defined(model: Model, context: Context) -> Faults:
    for usage in _outside_functions(context):
        for name in dict.fromkeys(call.function for call in usage.calls):
            if context.find(name, FunctionDefinition) is None:
                hint = context.suggest(name, FunctionDefinition)
                message = f"It calls {name!r}, which is no function definition.{hint}"
                yield Fault(message, usage.owner, name)


@rule(
    "10215",
    "Each name in a formula is a compartment, species, parameter, reaction or stoichiometry.",
    on=Model,
    severity=LENIENT,
)
def names_are_defined(model: Model, context: Context) -> Faults:
    for usage, name in context.cached(_unknown_names):
        if name in context.cached(_local_owners):
            if _is_hidden_stoichiometry(name, context):
                message = f"It reads the stoichiometry {name!r}, which only Level 3 allows."
                yield Fault(message, usage.owner, name, severity="warning")
            continue
        if (other := context.find(name)) is not None:
            message = f"It reads the {context.describe(other)}, which has no value."
        else:
            local = context.locals(usage.owner) if isinstance(usage.owner, KineticLaw) else ()
            hint = context.suggest(name, context.cached(valued_classes), also=tuple(local))
            message = f"It reads {name!r}, which is not defined.{hint}"
        yield Fault(message, usage.owner, name)


@rule("10216", "A local parameter is read only by its own kinetic law.", on=Model, severity=LENIENT)
def locals_stay_local(model: Model, context: Context) -> Faults:
    for usage, name in context.cached(_unknown_names):
        law = context.cached(_local_owners).get(name)
        if law is not None and not _is_hidden_stoichiometry(name, context):
            message = f"It reads {name!r}, which only the {context.describe(law)} can see."
            yield Fault(message, usage.owner, name)


@rule("10218", "Each operator has the right number of operands.", on=Model, severity=LENIENT)
def operand_counts(model: Model, context: Context) -> Faults:
    operators = meta.operators()
    for usage in all_usages(context):
        for node in usage.operations:
            count = len(node.args)
            if not count and node.operator == "piecewise":
                yield Fault("A piecewise has no pieces.", usage.owner, node.operator)
            operator = operators.get(node.operator)
            if operator is None:
                continue
            least, most = operator.least, operator.most
            if count < least or (most is not None and count > most):
                bounds = (
                    f"at least {least}"
                    if most is None
                    else " or ".join(map(str, range(least, most + 1)))
                )
                message = f"{node.operator} has {_count(count, 'operand')}, but takes {bounds}."
                yield Fault(message, usage.owner, node.operator)


@rule(
    "10219",
    "Each call has as many arguments as the function has parameters.",
    on=Model,
    versions="L2V4-",
)
@rule(
    "10218",
    "Each operator has the right number of operands.",
    on=Model,
    versions="L2V1-L2V3",
    severity=LENIENT,
)
def argument_counts(model: Model, context: Context) -> Faults:
    for usage in all_usages(context):
        for call in usage.calls:
            function = context.find(call.function, FunctionDefinition)
            if function is None or not isinstance(function.math, Lambda):
                continue
            if len(call.args) != (wanted := len(function.math.parameters)):
                given = _count(len(call.args), "argument")
                message = f"It calls {call.function!r} with {given}, but it takes {wanted}."
                yield Fault(message, usage.owner, call.function)


@rule("10222", "No formula reads a compartment without dimensions.", on=Model, versions="L2V5")
def points_have_no_value(model: Model, context: Context) -> Faults:
    for usage in _outside_functions(context):
        for name in usage.names:
            if is_point(context.find(name, Compartment)):
                message = f"It reads {name!r}, which has no dimensions and so no size."
                yield Fault(message, usage.owner, name)


@rule("10223", "The operand of rateOf is a name.", on=Model, versions="L3V2")
def rate_of_a_name(model: Model, context: Context) -> Faults:
    for usage in all_usages(context):
        for node in usage.operations:
            if node.operator == "rateOf" and node.args and not isinstance(node.args[0], Name):
                text = excerpt(node.args[0])
                yield Fault(f"rateOf takes a single name, not `{text}`.", usage.owner, text)


@rule(
    "10224",
    "No assignment or algebraic rule determines the operand of rateOf.",
    on=Model,
    versions="L3V2",
)
def rate_of_a_state(model: Model, context: Context) -> Faults:
    for usage in _outside_functions(context):
        for name in usage.rates:
            if kind := _determined_by(name, context):
                message = f"It takes the rate of {name!r}, which an {kind} rule determines."
                yield Fault(message, usage.owner, name)


@rule(
    "10225",
    "No assignment or algebraic rule determines the compartment of a concentration in rateOf.",
    on=Model,
    versions="L3V2",
)
def rate_of_a_concentration(model: Model, context: Context) -> Faults:
    for usage in _outside_functions(context):
        for name in usage.rates:
            species = context.find(name, Species)
            if species is None or species.has_only_substance_units:
                continue
            if kind := _determined_by(species.compartment, context):
                message = (
                    f"It takes the rate of the concentration {name!r}, "
                    f"but an {kind} rule determines the size of {species.compartment!r}."
                )
                yield Fault(message, usage.owner, name)


def _determined_by(name: str, context: Context) -> str | None:
    if name in context.cached(assignment_rules):
        return "assignment"
    return "algebraic" if name in context.cached(algebraic_variables) else None


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
