"""The `steady-state` command."""

from __future__ import annotations

from enum import StrEnum
from typing import Annotated

import typer

from .tables import (
    ModelArgument,
    OutputOption,
    SelectOption,
    SetOption,
    parse_changes,
    parse_selection,
    write_table,
)


class Table(StrEnum):
    VALUES = "values"
    JACOBIAN = "jacobian"
    EIGENVALUES = "eigenvalues"
    STOICHIOMETRY = "stoichiometry"
    CONSERVATION = "conservation"


def command(
    model: ModelArgument,
    select: SelectOption = None,
    changes: SetOption = None,
    show: Annotated[
        Table,
        typer.Option(
            metavar="TABLE",
            help="values, jacobian or eigenvalues at the steady state; or the model's "
            "stoichiometry or conservation laws.",
        ),
    ] = Table.VALUES,
    output: OutputOption = None,
) -> None:
    """Find a model's steady state, as a CSV table."""
    from ..sbml.simulator import Simulator

    selection, values = parse_selection(select), parse_changes(changes)
    simulator = Simulator(model)
    if show is Table.STOICHIOMETRY:
        write_table(*simulator.stoichiometry(values).table(), output)
        return
    if show is Table.CONSERVATION:
        write_table(*simulator.conservation_laws(values).table(), output)
        return
    state = simulator.steady_state(values, select=selection)
    if show is Table.JACOBIAN:
        write_table(*state.jacobian.table(), output)
    elif show is Table.EIGENVALUES:
        write_table(["real", "imaginary"], [(z.real, z.imag) for z in state.eigenvalues], output)
    else:
        write_table(["id", "value"], state.to_dict().items(), output)
