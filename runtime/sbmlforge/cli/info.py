"""The `info` command."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from .console import plain

_ROWS_SHOWN = 15
_LONGEST_CELL = 160
_PIPE_WIDTH = 400  # so that a row stays on one line for grep


def command(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="An SBML or SED-ML file, or a COMBINE archive.")
    ],
    everything: Annotated[
        bool, typer.Option("--all", help=f"List everything, not {_ROWS_SHOWN} of each kind.")
    ] = False,
) -> None:
    """Show what a model, an experiment or an archive holds."""
    from rich.console import Console
    from rich.padding import Padding
    from rich.table import Table
    from rich.text import Text

    from .info_outline import outline_of_file

    def cell(value: object) -> Text:
        text = f"{value:.12g}" if isinstance(value, float) else "" if value is None else str(value)
        text = " ".join(plain(text).split())
        short = everything or len(text) <= _LONGEST_CELL
        return Text(text if short else f"{text[: _LONGEST_CELL - 3]}...")

    heading, sections = outline_of_file(file)
    console = Console(highlight=False, width=None if sys.stdout.isatty() else _PIPE_WIDTH)
    with console.capture() as captured:
        for number, line in enumerate(heading):
            console.print(cell(line), style="" if number else "bold")
        for title, header, rows in sections:
            if not rows:
                continue
            shown = [[cell(v) for v in row] for row in (rows if everything else rows[:_ROWS_SHOWN])]
            filled = [j for j in range(len(header)) if any(row[j] for row in shown)]
            table = Table(box=None, pad_edge=False, header_style="dim")
            for j in filled:
                table.add_column(header[j], overflow="fold")
            for row in shown:
                table.add_row(*(row[j] for j in filled))
            console.print(Text.assemble("\n", (plain(title), "bold cyan"), f" ({len(rows)})"))
            console.print(Padding.indent(table, 2))
            if len(rows) > len(shown):
                console.print(
                    f"  and {len(rows) - len(shown)} more (--all lists them)", style="dim"
                )
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))
