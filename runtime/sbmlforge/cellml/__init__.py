"""CellML 1.0, 1.1 and 2.0 as a system of equations, through libCellML.

libCellML crashes on some faulty models, so it runs in a process of its own: `reading` gathers the
files, and `worker` and `equations` run there.
"""

from .reading import Bundle

__all__ = ["Bundle"]
