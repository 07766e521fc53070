"""The `expand` command."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from . import console


def command(
    model: Annotated[Path, typer.Argument(metavar="FILE", help="An SBML file that uses multi.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write the network to this file."),
    ] = None,
    max_size: Annotated[
        int | None, typer.Option(metavar="N", help="Leave out complexes of more molecules.")
    ] = None,
    max_species: Annotated[
        int | None, typer.Option(metavar="N", help="Change the limit on the number of species.")
    ] = None,
    max_reactions: Annotated[
        int | None, typer.Option(metavar="N", help="Change the limit on the number of reactions.")
    ] = None,
    max_iterations: Annotated[
        int | None,
        typer.Option(metavar="N", help="Fail if the network still grows after so many rounds."),
    ] = None,
) -> None:
    """Apply a model's reaction rules to its species, and write the network as core SBML."""
    from ..documents import to_xml, write
    from ..multi import expand
    from ..multi.network import MAX_REACTIONS, MAX_SPECIES

    with console.progress("Expanding") as progress:
        network = expand(
            model,
            max_size=max_size,
            max_species=MAX_SPECIES if max_species is None else max_species,
            max_reactions=MAX_REACTIONS if max_reactions is None else max_reactions,
            max_iterations=max_iterations,
            progress=progress,
        )
    if output is not None:
        write(network, output)
    else:
        sys.stdout.buffer.write(to_xml(network).encode())
        sys.stdout.buffer.flush()
