"""Checks documents against the numbered rules of their specifications."""

from .context import Context
from .diagnostic import Diagnostic, Diagnostics, Fault, Faults
from .engine import validate
from .registry import not_checked as not_checked
from .registry import rule

__all__ = [
    "Context",
    "Diagnostic",
    "Diagnostics",
    "Fault",
    "Faults",
    "rule",
    "validate",
]
