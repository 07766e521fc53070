"""The `flatten` command."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer


def command(
    model: Annotated[Path, typer.Argument(metavar="FILE", help="An SBML file that uses comp.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write the flat model to this file."),
    ] = None,
    allow_urls: Annotated[
        bool, typer.Option("--allow-urls", help="Fetch external models that are named by URL.")
    ] = False,
    max_objects: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, help="Change the limit on what submodels may add."),
    ] = None,
) -> None:
    """Merge a model and its submodels into one model without comp."""
    from ..comp.flattening import MAX_OBJECTS, flatten
    from ..documents import to_xml, write

    limit = MAX_OBJECTS if max_objects is None else max_objects
    flat = flatten(model, allow_urls=allow_urls, max_objects=limit)
    if output is not None:
        write(flat, output)
    else:
        sys.stdout.buffer.write(to_xml(flat).encode())
        sys.stdout.buffer.flush()
