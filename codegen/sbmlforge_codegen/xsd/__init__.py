"""The XSD front end: xsdata parses a schema, and these modules map it onto the class model."""

from __future__ import annotations

from pathlib import Path

from ..model import Module
from .classes import ClassBuilder
from .header import read_header
from .operators import read_mathml
from .schema import Schema

__all__ = ["read_mathml", "read_xsd"]


def read_xsd(path: Path) -> Module:
    """The module that an XSD, with the files that it includes, describes."""
    schema = Schema(path)
    module = read_header(schema)
    ClassBuilder(schema, module).build()
    return module
