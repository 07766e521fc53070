"""Mathematics: the expression tree, infix formulas, and a plain interpreter."""

from sbmlforge_bindings.support.formula_parser import FormulaError, parse_formula
from sbmlforge_bindings.support.formula_printer import format_formula
from sbmlforge_bindings.support.tree import (
    Apply,
    Call,
    Constant,
    Lambda,
    Malformed,
    Math,
    Name,
    Number,
    Symbol,
)

from .inlining import Inliner, inline
from .interpreter import evaluate

__all__ = [
    "Apply",
    "Call",
    "Constant",
    "FormulaError",
    "Inliner",
    "Lambda",
    "Malformed",
    "Math",
    "Name",
    "Number",
    "Symbol",
    "evaluate",
    "format_formula",
    "inline",
    "parse_formula",
]
