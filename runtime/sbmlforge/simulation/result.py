"""The time course that a simulation gives."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from sbmlforge_bindings.support.errors import suggestion

from .._extras import require
from ..errors import ArgumentError, SbmlforgeWarning, UnknownIdError
from .result_tables import Tabular, csv_lines, excerpt, write_csv

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from numpy.typing import DTypeLike, NDArray

    from .events import Violation


def position(name: str, names: Sequence[str], kind: str = "column") -> int:
    """Where `name` stands among `names`."""
    if name in names:
        return names.index(name)
    hint = suggestion(str(name), names)
    for other in (f"[{name}]", str(name).strip("[]")):
        if other in names:
            hint = f" Did you mean {other!r}? Brackets stand for a concentration."
    raise UnknownIdError(f"there is no {kind} {name!r}.{hint}")


def _violation_text(violation: Violation) -> str:
    return f"a constraint is violated from time {violation.time:.6g}: {violation.message}"


def warn_of_violations(violations: Iterable[Violation]) -> None:
    """Warn once for each violated constraint."""
    for violation in violations:
        warnings.warn(_violation_text(violation), SbmlforgeWarning, stacklevel=3)


@dataclass(eq=False, repr=False)
class Result(Tabular):
    """Selected quantities over time. `result["[S1]"]` is one of them."""

    time: NDArray[np.float64]
    columns: list[str]
    values: NDArray[np.float64]
    """Shape `(times, columns)`, or `(runs, times, columns)` for an ensemble."""
    violations: list[Violation] = field(default_factory=list)
    """When each violated constraint first failed. Later values predict nothing."""

    def __getitem__(self, column: str) -> NDArray[np.float64]:
        if column == "time" and column not in self.columns:
            return self.time
        return self.values[..., position(column, self.columns)]

    def __contains__(self, column: object) -> bool:
        return column in self.columns

    def __iter__(self) -> Iterator[str]:
        return iter(self.columns)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype=dtype, copy=copy)

    @property
    def runs(self) -> int | None:
        """The size of the ensemble, or None for a single run."""
        return len(self.values) if self.values.ndim == 3 else None

    def mean(self) -> Result:
        """The mean over the runs of an ensemble."""
        return replace(self, values=self._ensemble().mean(axis=0))

    def std(self) -> Result:
        """The sample standard deviation over the runs of an ensemble; 0 if there is one run."""
        values = self._ensemble()
        return replace(self, values=values.std(axis=0, ddof=min(1, len(values) - 1)))

    def _ensemble(self) -> NDArray[np.float64]:
        if self.runs is None:
            raise ArgumentError("this result is a single run: simulate with `runs` for an ensemble")
        return self.values

    def to_pandas(self) -> pd.DataFrame:
        """A data frame indexed by time, or by run and time for an ensemble."""
        require("pandas", "Export to pandas")
        import pandas as pd

        index: pd.Index[Any] = pd.Index(self.time, name="time")
        if self.runs is not None:
            index = pd.MultiIndex.from_product([range(self.runs), index], names=["run", "time"])
        values = self.values.reshape(len(index), len(self.columns))
        return pd.DataFrame(values, index=index, columns=self.columns, copy=True)

    def table(self) -> tuple[list[str], Iterator[list[float]]]:
        """A header and rows that start with the time, or with the run and the time."""
        times = self.time.tolist()
        if self.runs is None:
            rows = ([t, *row.tolist()] for t, row in zip(times, self.values, strict=True))
            return ["time", *self.columns], rows
        rows = (
            [number, t, *row]
            for number, run in enumerate(self.values)
            for t, row in zip(times, run.tolist(), strict=True)
        )
        return ["run", "time", *self.columns], rows

    def to_csv(self, path: str | os.PathLike[str] | None = None) -> str | None:
        """Write the table to a CSV file. Without a path, return the text."""
        if path is None:
            return "".join(csv_lines(*self.table()))
        write_csv(path, *self.table())
        return None

    def plot(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        select: Sequence[str] | None = None,
        ax: Axes | None = None,
        title: str | None = None,
    ) -> Axes:
        """Draw the columns against time; for an ensemble, their mean and standard deviation.

        With a `path` the figure is saved there, and no window opens. Otherwise it is drawn on `ax`
        or on a new pyplot figure.
        """
        require("plot", "Plotting")
        from .result_plot import plot

        return plot(self, path, [select] if isinstance(select, str) else select, ax, title)

    def _display(self) -> tuple[str, list[list[str]]]:
        caption = f"Result: {len(self.time)} times x {len(self.columns)} columns"
        values = self.values
        if self.runs is not None:
            caption += f", mean of {self.runs} runs"
            values = self.mean().values
        caption = "\n".join([caption, *map(_violation_text, self.violations)])
        return caption, excerpt("time", self.time, self.columns, values)
