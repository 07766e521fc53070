"""The rules of SED-ML, numbered as in Appendix B of Level 1 Versions 4 and 5."""

from . import (
    calculations,
    data,
    document,
    estimation,
    formulas,
    models,
    outputs,
    simulations,
    tasks,
    unchecked,
)

__all__ = [
    "calculations",
    "data",
    "document",
    "estimation",
    "formulas",
    "models",
    "outputs",
    "simulations",
    "tasks",
    "unchecked",
]
