"""Experiments as Python users give them: a table, and what its columns mean."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Callable, Collection, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from sbmlforge_bindings.support.errors import suggestion
from sbmlforge_bindings.support.files import read_bytes
from sbmlforge_bindings.support.tree import Math, Name

from ..delimited import read_table
from ..errors import ArgumentError, Error, SbmlforgeWarning, UnknownIdError
from ..math import parse_formula
from ..simulation.options import Options
from ..simulation.result import Result
from ..simulation.run import Run
from .problem import Observable, Protocol, checked_protocol
from .space import Vector

if TYPE_CHECKING:
    import pandas

    from ..sbml.simulator import Simulator

Table: TypeAlias = "str | os.PathLike[str] | Mapping[str, ArrayLike] | pandas.DataFrame | Result"
_TIME = re.compile(r"time(\s*[(\[].*[)\]])?", re.I)  # also with a unit: "Time (min)"


@dataclass(frozen=True)
class Experiment:
    """A table of measurements, and the conditions under which they were taken."""

    table: Table
    """A CSV or TSV file, a data frame, a simulation result, or a mapping of names to columns."""
    _: KW_ONLY
    name: str | None = None
    """How per-experiment parameters name it. By default, its position: "1", "2" and so on."""
    time: str | None = None
    """The column of times, if it is not called "time"."""
    steady_state: bool = False
    """Whether each row is a steady state, under that row's conditions."""
    observables: Mapping[str, str] | None = None
    """By column: the selection (`"[S1]"`) or formula (`"scale * S1"`) that it measures. By
    default, every column that has no other use is the selection that its name says."""
    conditions: Mapping[str, float | str] = field(default_factory=dict)
    """By id: the value to set before the start, or the column that holds one for each row."""
    weights: Mapping[str, ArrayLike | str] = field(default_factory=dict)
    """By column: a weight, one for each row, or the column that holds them. 1 if left out."""


class _Columns:
    """The columns of any kind of table, turned into numbers only when they are used."""

    def __init__(self, table: Table, expected: Collection[str]) -> None:
        self._read: Callable[[int], Any]
        if isinstance(table, str | os.PathLike):
            text = read_table(read_bytes(table), os.fspath(table), expected=expected)
            self.names, self._read = text.names, text.numbers
            return
        columns: list[tuple[Any, Any]]
        if isinstance(table, Result):
            columns = [("time", table.time), *((name, table[name]) for name in table.columns)]
        elif hasattr(table, "items"):
            columns = list(table.items())
            index = getattr(table, "index", None)  # a data frame may keep its times there
            if isinstance(name := getattr(index, "name", None), str) and name not in table:
                columns.insert(0, (name, index))
        else:
            raise ArgumentError(
                "a table is a path, a data frame or a mapping of names to columns, "
                f"not {type(table).__name__}"
            )
        self.names = [str(name) for name, _ in columns]
        self._read = lambda position: columns[position][1]

    def __getitem__(self, name: str) -> Vector:
        if self.names.count(name) > 1:
            raise ArgumentError(f"the table has more than one column {name!r}")
        if name not in self.names:
            raise ArgumentError(f"the table has no column {name!r}.{suggestion(name, self.names)}")
        return _vector(self._read(self.names.index(name)), f"column {name!r}")


def protocol_of(
    experiment: Experiment, position: int, simulator: Simulator, options: Options
) -> Protocol:
    name = experiment.name or str(position)
    uses = (*experiment.conditions.values(), *experiment.weights.values())
    reserved = {value for value in uses if isinstance(value, str)}
    expected = {"time", "Time", experiment.time or "time", *(experiment.observables or ())}
    columns = _Columns(experiment.table, {*expected, *reserved, *simulator.compiled.variables})

    def values(given: ArrayLike | str, what: str) -> Vector:
        return columns[given] if isinstance(given, str) else _vector(given, what)

    time = experiment.time or next((n for n in columns.names if _TIME.fullmatch(n)), None)
    if time is None and not experiment.steady_state:
        raise ArgumentError(
            f"experiment {name!r} has no column 'time' among {columns.names}: use "
            "Experiment(table, time=COLUMN), or Experiment(table, steady_state=True)"
        )
    if experiment.observables is None:
        names = [n for n in columns.names if n and n != time and n not in reserved]
        outputs = _by_name(names, simulator)
    else:
        outputs = {c: _output(text, simulator) for c, text in experiment.observables.items()}
    for column in experiment.weights.keys() - outputs.keys():
        hint = suggestion(column, outputs)
        raise ArgumentError(f"there is a weight for {column!r}, which is not observed.{hint}")
    observables = [
        Observable(c, (output,), columns[c], values(experiment.weights.get(c, 1.0), "a weight"))
        for c, output in outputs.items()
    ]
    conditions = {id_: values(value, id_) for id_, value in experiment.conditions.items()}
    times = None if experiment.steady_state or time is None else columns[time]
    return checked_protocol(name, times, conditions, observables, options)


def _by_name(columns: list[str], simulator: Simulator) -> dict[str, Math]:
    outputs = {}
    for column in columns:
        try:
            outputs[column] = simulator.translation.output(column)
        except UnknownIdError as error:
            raise UnknownIdError(
                f"column {column!r} of the table: {error} To choose or rename columns, use "
                "Experiment(table, observables={COLUMN: SELECTION})."
            ) from error
        variable = simulator.compiled.variables.get(f"[{column}]")
        if variable and simulator.translation.symbol(column) != column:
            _warn_of_amount(column, simulator)
    return outputs


def _warn_of_amount(species: str, simulator: Simulator) -> None:
    """Data are mostly concentrations, and a fit to the wrong one of the two still converges."""
    run = Run(simulator.compiled, simulator.options)
    run.reset({f"[{species}]": 1.0})
    if run[species] != 1:
        warnings.warn(
            f"column {species!r} is compared with the species' amount; name it '[{species}]' for "
            f"the concentration, or confirm with observables={{{species!r}: {species!r}}}",
            SbmlforgeWarning,
            stacklevel=2,
        )


def _output(text: str, simulator: Simulator) -> Math:
    """A selection, or a formula in which ids mean what they mean in the model's own math."""
    translation = simulator.translation
    try:
        return translation.output(text)
    except UnknownIdError as unknown:
        try:
            formula = parse_formula(text)
        except Error:
            raise unknown from None
        return formula.substitute({id_: Name(translation.symbol(id_)) for id_ in formula.names()})


def _vector(values: Any, what: str) -> Vector:
    try:
        vector = np.atleast_1d(np.asarray(values, dtype=float))
    except (TypeError, ValueError) as error:
        raise ArgumentError(f"{what} must hold numbers: {error}") from error
    if vector.ndim != 1:
        raise ArgumentError(f"{what} must have one dimension, not the shape {vector.shape}")
    return vector
