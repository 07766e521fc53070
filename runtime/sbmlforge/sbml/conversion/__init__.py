"""Conversion between the levels and versions of SBML."""

from .converter import convert
from .state import ConversionError, ConversionWarning

__all__ = ["ConversionError", "ConversionWarning", "convert"]
