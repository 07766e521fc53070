"""The `simulate` command."""

from __future__ import annotations

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from .console import progress
from .tables import (
    ModelArgument,
    OutputOption,
    SelectOption,
    SetOption,
    parse_changes,
    parse_selection,
    write_table,
)


class Method(StrEnum):
    ODE = "ode"
    SSA = "ssa"


def command(
    model: ModelArgument,
    end: Annotated[float, typer.Option(metavar="T", help="The last time reported.")],
    start: Annotated[
        float, typer.Option(metavar="T", help="The first time reported. The model starts at 0.")
    ] = 0.0,
    steps: Annotated[int, typer.Option(metavar="N", help="The number of intervals.")] = 100,
    select: SelectOption = None,
    changes: SetOption = None,
    output: OutputOption = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also draw it, as .png, .svg or .pdf.")
    ] = None,
    method: Annotated[
        Method, typer.Option(help="Differential equations, or Gillespie's stochastic method.")
    ] = Method.ODE,
    runs: Annotated[
        int | None, typer.Option(metavar="N", help="The size of a stochastic ensemble.")
    ] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="Makes a run repeatable.")] = None,
    jobs: Annotated[int, typer.Option(metavar="N", help="Cores that share an ensemble.")] = 1,
    rtol: Annotated[float, typer.Option(metavar="X", help="The relative tolerance.")] = 1e-6,
    atol: Annotated[float, typer.Option(metavar="X", help="The absolute tolerance.")] = 1e-12,
    max_step: Annotated[
        float | None, typer.Option(metavar="T", help="The longest step of the solver.")
    ] = None,
    max_steps: Annotated[
        int | None, typer.Option(metavar="N", help="The most solver steps in one interval.")
    ] = None,
) -> None:
    """Compute a model's time course, as a CSV table."""
    from .._extras import require
    from ..drawing import picture_format
    from ..sbml.simulator import Simulator, SolverSettings

    selection, values = parse_selection(select), parse_changes(changes)
    if plot is not None:  # before a run that may be long
        require("plot", "Plotting")
        picture_format(plot)
    settings = SolverSettings(rtol=rtol, atol=atol, max_step=max_step)
    if max_steps is not None:
        settings["max_steps"] = max_steps
    simulator = Simulator(model, **settings)
    with progress("Simulating") as advance:
        result = simulator.simulate(
            start,
            end,
            steps,
            select=selection,
            changes=values,
            method="ssa" if method is Method.SSA else "ode",
            runs=runs,
            seed=seed,
            jobs=jobs,
            progress=advance,
        )
    if plot is not None:
        result.plot(plot, title=model.name)
    write_table(*result.table(), output)
