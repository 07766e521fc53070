"""SBML Level 1, which is read as the equivalent model in Level 2 Version 4."""

from .elements import NAMESPACE
from .implied import upgrade

__all__ = ["NAMESPACE", "upgrade"]
