"""What the commands that print tables share: CSV output, `--select` and `--set`."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated

import typer

ModelArgument = Annotated[Path, typer.Argument(metavar="MODEL", help="An SBML file.")]
SelectOption = Annotated[
    list[str] | None,
    typer.Option(
        "--select",
        metavar="NAMES",
        help="What to report, separated by commas. A species' id gives its amount, and the id "
        "in square brackets its concentration.",
        show_default="the floating species",
    ),
]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="New initial values, separated by commas."),
]
OutputOption = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="FILE", help="Write the CSV table to this file."),
]


def write_table(
    header: Sequence[str], rows: Iterable[Iterable[object]], output: Path | None
) -> None:
    """Write CSV to a file, or else to standard output."""
    from ..simulation.result_tables import csv_lines, write_csv
    from .console import plain

    if output is not None:
        write_csv(output, header, rows)
        return
    lines = csv_lines(header, rows)
    sys.stdout.writelines(map(plain, lines) if sys.stdout.isatty() else lines)
    sys.stdout.flush()


def parse_selection(values: Sequence[str] | None) -> list[str] | None:
    """The names in some `--select` options, or None if there is no such option."""
    if not values:
        return None
    names = [name for value in values for name in value.replace(",", " ").split()]
    if not names:
        raise typer.BadParameter("it names nothing", param_hint="--select")
    return names


def parse_changes(values: Sequence[str] | None) -> dict[str, float]:
    """The new values in some `--set` options."""
    changes = {}
    for change in (part for value in values or () for part in value.split(",")):
        name, _, value = change.partition("=")
        try:
            changes[name.strip()] = float(value)
        except ValueError:
            message = f"{change!r} is not of the form NAME=NUMBER, such as k1=0.5"
            raise typer.BadParameter(message, param_hint="--set") from None
    return changes
