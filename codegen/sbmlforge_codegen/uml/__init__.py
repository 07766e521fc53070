"""The UML front end: Deviser XML to the class model (docs/uml.md)."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from ..model import Module
from .block import Block
from .header import read_header
from .merge import merge
from .node import parse

__all__ = ["read_uml"]


def read_uml(path: Path, known: Sequence[Module]) -> Module:
    """The package or language that a Deviser file describes.

    `known` holds the modules whose classes it may derive from, contain or extend.
    """
    header = read_header(parse(path), known)
    merge(header.module, [Block(header, node, versions).read() for node, versions in header.blocks])
    return header.module
