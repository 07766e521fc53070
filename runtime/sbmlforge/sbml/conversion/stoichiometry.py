"""Stoichiometry that varies: math in Level 2, and a reference's own id in Level 3."""

from __future__ import annotations

from collections.abc import Iterator

from sbmlforge_bindings.sbml import (
    AssignmentRule,
    Model,
    Parameter,
    Reaction,
    SpeciesReference,
    StoichiometryMath,
)
from sbmlforge_bindings.support.objects import peek, references, walk

from ...math import Apply, Math, Name, Number
from .state import Conversion, formulas


def convert(model: Model, conversion: Conversion) -> None:
    if conversion.to_level_3:
        _to_rules(model, conversion)
    elif conversion.to_level_2:
        _to_math(model, conversion)


def _participants(model: Model) -> Iterator[tuple[Reaction, SpeciesReference]]:
    for reaction in model.reactions:
        for side in ("reactants", "products"):
            for reference in peek(reaction, side) or ():
                yield reaction, reference


def _to_rules(model: Model, conversion: Conversion) -> None:
    for reaction, reference in _participants(model):
        old = reference.stoichiometry_math
        if old is None or old.math is None:
            continue
        reference.id = reference.id or conversion.new_id(f"{reaction.id}_{reference.species}")
        reference.stoichiometry_math, reference.constant = None, False
        rule = AssignmentRule(variable=reference.id, math=old.math, metaid=old.metaid)
        rule.notes, rule.annotation, rule.sbo_term = old.notes, old.annotation, old.sbo_term
        rule.line = old.line
        model.rules.append(rule)


def _to_math(model: Model, conversion: Conversion) -> None:
    """A reference whose id is in use hands it to a new parameter, and reads that."""
    used = {value for obj in walk(model) for _, a, value in references(obj) if a.refers == "SId"}
    used = used.union(*[math.names() for _, math in formulas(model)])
    for _, reference in _participants(model):
        value = reference.stoichiometry
        math: Math | None = None
        if reference.id and reference.id in used:
            math = Name(reference.id)
            model.parameters.append(
                Parameter(
                    id=reference.id,
                    value=value,
                    units="dimensionless",
                    constant=reference.constant is not False,
                )
            )
            reference.id = None
        elif value is None:
            conversion.refuse(
                "A stoichiometry that is left open would become 1 in Level 2", reference
            )
            continue
        species = model.species.get(reference.species)
        if factor := (species and species.conversion_factor) or model.conversion_factor:
            math = Apply("times", (math or Number(value or 0), Name(factor)))
        if math is not None:
            reference.stoichiometry = None
            reference.stoichiometry_math = StoichiometryMath(math=math)
        reference.constant = True
    for owner in (model, *model.species):
        if owner.conversion_factor:
            conversion.lose("Conversion factors become part of the stoichiometry in Level 2", owner)
            owner.conversion_factor = None
