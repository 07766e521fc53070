"""The `fba` command."""

from __future__ import annotations

from typing import Annotated

import typer

from . import console
from .tables import ModelArgument, OutputOption, parse_changes, parse_selection, write_table


def command(
    model: ModelArgument,
    select: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAMES",
            help="The ids to report, separated by commas.",
            show_default="the objective and all reactions",
        ),
    ] = None,
    changes: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="NAME=VALUE",
            help="Change a parameter, hold a reaction at a flux, or knock out a gene product "
            "with 0. May be repeated.",
        ),
    ] = None,
    objective: Annotated[
        str | None, typer.Option(metavar="ID", help="Use this objective, not the active one.")
    ] = None,
    parsimonious: Annotated[
        bool, typer.Option("--parsimonious", help="Of the optimal fluxes, take the smallest.")
    ] = False,
    variability: Annotated[
        bool, typer.Option("--variability", help="Add each reaction's least and greatest flux.")
    ] = False,
    fraction: Annotated[
        float | None,
        typer.Option(
            metavar="X",
            help="With --variability: the share of the optimum to keep.",
            show_default="1",
        ),
    ] = None,
    output: OutputOption = None,
) -> None:
    """Optimise a model's fluxes at steady state, as a CSV table.

    If the problem is infeasible or unbounded, the values are NaN and the exit status is 1.
    """
    from ..fbc import FluxProblem, Status

    if fraction is not None and not variability:
        raise typer.BadParameter("it needs --variability", param_hint="--fraction")
    selection, values = parse_selection(select), parse_changes(changes)
    problem = FluxProblem(model, objective)
    result = problem.solve(values, parsimonious=parsimonious)
    rows = [[id, result[id]] for id in selection or [result.objective, *result.fluxes]]
    header = ["id", "value"]
    if variability:
        header += ["minimum", "maximum"]
        reactions = [id for id in selection or result.fluxes if id in result.fluxes]
        with console.progress("Flux variability") as progress:
            kept = 1.0 if fraction is None else fraction
            ranges = problem.variability(reactions, kept, values, progress)
        rows = [[*row, *ranges.get(str(row[0]), ("", ""))] for row in rows]
    write_table(header, rows, output)
    if result.status != Status.OPTIMAL:
        console.report("error", f"The problem is {result.status}, so there is no optimum.")
        raise typer.Exit(1)
