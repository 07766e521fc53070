"""CellML 1.0, 1.1 and 2.0 as a system of equations, through libCellML."""

from .flat_model import FlatModel

__all__ = ["FlatModel"]
