"""The rules of SBML core that the schema cannot state. Importing a module declares its rules."""

from . import (
    assignments,
    compartments,
    cycles,
    declared_units,
    document,
    formulas,
    functions,
    markup,
    mathml,
    overdetermination,
    practice,
    reactions,
    sbo,
    species,
    value_types,
)

__all__ = [
    "assignments",
    "compartments",
    "cycles",
    "declared_units",
    "document",
    "formulas",
    "functions",
    "markup",
    "mathml",
    "overdetermination",
    "practice",
    "reactions",
    "sbo",
    "species",
    "value_types",
]
