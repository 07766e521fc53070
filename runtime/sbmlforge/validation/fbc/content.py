"""Chemical formulas, flux bounds, gene products and quadratic terms."""

from __future__ import annotations

import re

from sbmlforge_bindings.fbc import (
    And,
    FbcOperation,
    FbcVariableType,
    FluxBound,
    FluxObjective,
    GeneProduct,
    Or,
)
from sbmlforge_bindings.sbml import Model, Species
from sbmlforge_bindings.support.objects import peek
from sbmlforge_bindings.support.parsing import line_of

from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import not_checked, rule
from ..values import split_name

not_checked("fbc-10101", "A document uses the package only by declaring its namespace.")
not_checked(
    "fbc-20405 fbc-20504 fbc-20604 fbc-20806 fbc-21204 fbc-21206 fbc-21307 fbc-21407",
    "Every attribute value is a string.",
)

_ATOMS = r"(?:[A-Z][a-z]*[0-9]*)"
_FORMULA = re.compile(f"{_ATOMS}*")
_POLYMER = re.compile(rf"(?:\({_ATOMS}+\)n|{_ATOMS})*")


@rule("fbc-20303", "A chemical formula is a run of element names, each with a count.", on=Species)
def formula_syntax(species: Species, context: Context) -> Faults:
    plugin = peek(species, "fbc")
    formula = plugin and plugin.chemical_formula
    if not formula or _FORMULA.fullmatch(formula):
        return
    if context.package_version("fbc") == "V3" and _POLYMER.fullmatch(formula):
        message = f"With the open repeat in {formula!r}, its reactions cannot be balanced."
        yield Fault(message, value=formula, severity="warning")
    else:
        yield Fault(
            f"The chemicalFormula {formula!r} is not of the form C6H12O6: each element starts "
            "with a capital letter, and may be followed by a whole number.",
            value=formula,
        )


@rule("fbc-20302", "A charge is a whole number.", on=Species, versions="V1-V2")
def whole_charge(species: Species, context: Context) -> Faults:
    plugin = peek(species, "fbc")
    if plugin and isinstance(plugin.charge, float) and not plugin.charge.is_integer():
        message = f"The charge {plugin.charge:g} is no whole number. Fractions need fbc Version 3."
        yield Fault(message, value=f"{plugin.charge:g}")


@rule("fbc-20409", "A reaction has at most one lower and one upper bound.", on=Model, versions="V1")
def consistent_bounds(model: Model, context: Context) -> Faults:
    first: dict[tuple[str, str], float] = {}
    for bound in context.all(FluxBound):
        if bound.operation is None or bound.value is None:
            continue
        for end, other in ("lower", FbcOperation.LESS_EQUAL), ("upper", FbcOperation.GREATER_EQUAL):
            if bound.operation != other:
                value = first.setdefault((bound.reaction, end), bound.value)
                if value is not bound.value and value != bound.value:
                    yield Fault(
                        f"It makes {bound.value:g} the {end} bound of {bound.reaction!r}, "
                        f"but an earlier one makes it {value:g}.",
                        at=bound,
                        value=f"{bound.value:g}",
                    )
                    break


@rule("fbc-10301", "Ids are unique, even in a list of the wrong version.", on=Model, versions="V2-")
def unique_stray_bounds(model: Model, context: Context) -> Faults:
    seen = set()
    for xml in model.extras.elements if model.extras else ():
        for bound in xml.view().iterfind("{*}fluxBound"):
            for id in (text for name, text in bound.items() if split_name(name)[1] == "id"):
                if id in seen or context.find(id) is not None:
                    message = f"The id {id!r} of a fluxBound is taken."
                    yield Fault(message, value=id, line=line_of(bound))
                seen.add(id)


@rule("fbc-20650", "A term with two reactions is quadratic.", on=FluxObjective, versions="V3")
def mixed_term_is_quadratic(term: FluxObjective, context: Context) -> Faults:
    if term.reaction2 and term.variable_type == FbcVariableType.LINEAR:
        yield f"It multiplies by the flux of {term.reaction2!r}, yet its variableType is linear."


@rule("fbc-21003", "An and has two or more operands.", on=And, versions="V2-")
@rule("fbc-21103", "An or has two or more operands.", on=Or, versions="V2-")
def two_operands(junction: And | Or, context: Context) -> Faults:
    if len(junction.associations) == 1:
        yield "It has only one operand. Put that operand in its place."


@rule("fbc-21205", "The labels of gene products differ.", on=Model, versions="V2-")
def unique_labels(model: Model, context: Context) -> Faults:
    first: dict[str, GeneProduct] = {}
    for gene in context.all(GeneProduct):
        if gene.label and first.setdefault(gene.label, gene) is not gene:
            message = f"The label {gene.label!r} is taken by {first[gene.label].id!r}."
            yield Fault(message, at=gene, value=gene.label)
