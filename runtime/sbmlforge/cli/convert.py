"""`sbmlforge convert`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer


def command(
    file: Annotated[Path, typer.Argument(help="An SBML file of Level 1, 2 or 3.")],
    level: Annotated[int, typer.Option(help="The level to write: 2 or 3.")] = 3,
    version: Annotated[
        int | None, typer.Option(help="The version to write.", show_default="the level's latest")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="The file to write.", show_default="standard output"),
    ] = None,
) -> None:
    """Convert a model to another level and version of SBML.

    A conversion that would change the mathematics is refused. Any other loss is a warning.
    """
    from .. import documents
    from ..sbml.conversion import convert

    converted = convert(file, level=level, version=version)
    if output is None:
        sys.stdout.flush()
        sys.stdout.buffer.write(documents.to_xml(converted).encode())  # UTF-8, as it declares
    else:
        documents.write(converted, output)
