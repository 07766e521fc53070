"""What a fit found."""

from __future__ import annotations

import html
import os
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from .._extras import require
from ..errors import Error
from .space import Adjustable, Vector

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

    from .problem import Problem

_HEADER = ("parameter", "value", "standard error", "start", "lower", "upper", "note")


class FitError(Error):
    """A fit in which the model could not be simulated at any start."""


@dataclass(frozen=True)
class Start:
    """One run of the optimiser."""

    parameters: dict[str, float]
    """Where it ended."""
    objective: float
    """Infinite if the model could not be simulated."""
    converged: bool
    message: str
    evaluations: int
    failures: int
    """The trial points at which a simulation failed."""


@dataclass(frozen=True, eq=False)
class Comparison:
    """One observable of one experiment: the data beside the fitted model, row by row."""

    experiment: str
    observable: str
    times: Vector | None
    """None for steady states."""
    conditions: dict[str, Vector]
    measured: Vector
    fitted: Vector
    weights: Vector
    courses: list[tuple[Vector, Vector]] = field(repr=False)
    """Times and values of the fitted time course, finely spaced, for each set of conditions."""

    @property
    def residuals(self) -> Vector:
        """Fitted minus measured, without weights."""
        return self.fitted - self.measured


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """The best parameters found, and how far to trust them."""

    parameters: dict[str, float]
    objective: float
    """The sum of weight * (model - data)² over all points."""
    initial_objective: float
    """The same at the start values; infinite if the model cannot be simulated there."""
    covariance: Vector
    """In the order of `parameters`."""
    at_bounds: tuple[str, ...]
    """The parameters that ended on a bound, where a standard error says little."""
    converged: bool
    message: str
    """How the best run of the optimiser ended."""
    method: str
    points: int
    """The number of data points that count."""
    starts: tuple[Start, ...]
    """Every run, best first."""
    comparisons: tuple[Comparison, ...]
    _problem: Problem

    @property
    def adjustables(self) -> tuple[Adjustable, ...]:
        """The bounds, starts and scales that were used."""
        return self._problem.adjustables

    @property
    def standard_errors(self) -> dict[str, float]:
        """Infinite for a parameter that the data do not determine."""
        return dict(zip(self.parameters, np.sqrt(np.diag(self.covariance)).tolist(), strict=True))

    @property
    def changes(self) -> dict[str, float]:
        """The values that all experiments share, to pass on as `changes=`."""
        everywhere = {protocol.name for protocol in self._problem.protocols}
        return {
            a.id: self.parameters[a.name]
            for a in self.adjustables
            if not a.experiments or set(a.experiments) == everywhere
        }

    @property
    def evaluations(self) -> int:
        return sum(start.evaluations for start in self.starts)

    def table(self) -> tuple[tuple[str, ...], list[list[str | float]]]:
        """A header, and a row for each parameter."""
        rows: list[list[str | float]] = []
        for a, error in zip(self.adjustables, self.standard_errors.values(), strict=True):
            notes = {
                "fixed": a.lower == a.upper,
                "at a bound": a.name in self.at_bounds,
                "not determined by the data": error == np.inf,
            }
            limits = np.array([a.start, a.lower, a.upper], dtype=float).tolist()
            note = "; ".join(text for text, applies in notes.items() if applies)
            rows.append([a.name, self.parameters[a.name], error, *limits, note])
        return _HEADER, rows

    def summary(self) -> dict[str, str | float]:
        """The figures of the fit as a whole."""
        return {
            "objective": self.objective,
            "initial objective": self.initial_objective,
            "data points": self.points,
            "method": self.method,
            "converged": "yes" if self.converged else "no",
            "ending": self.message,
            "starts": len(self.starts),
            "evaluations": self.evaluations,
            "failed evaluations": sum(start.failures for start in self.starts),
        }

    def to_pandas(self) -> pandas.DataFrame:
        require("pandas", "to_pandas")
        import pandas

        header, rows = self.table()
        return pandas.DataFrame(rows, columns=list(header)).set_index(header[0])

    def plot(self, path: str | os.PathLike[str] | None = None) -> Figure:
        """The fitted model beside the data, the residuals and the estimates."""
        from . import plots

        return plots.standalone(self, plots.draw_result, plots.result_size(self), path)

    def plot_waterfall(self, path: str | os.PathLike[str] | None = None) -> Figure:
        """The objective of each start, sorted. A plateau on the left suggests a global minimum."""
        from . import plots

        return plots.standalone(self, plots.draw_waterfall, (8, 5), path)

    def __repr__(self) -> str:
        header, rows = self.table()
        cells = [list(header), *([_shown(cell) for cell in row] for row in rows)]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
        return "\n".join([self._headline(), *lines])

    def _repr_html_(self) -> str:
        header, rows = self.table()
        head = "".join(f"<th>{name}</th>" for name in header)
        cells = ("".join(f"<td>{html.escape(_shown(c))}</td>" for c in row) for row in rows)
        body = "".join(f"<tr>{row}</tr>" for row in cells)
        return f"<p>{html.escape(self._headline())}</p><table><tr>{head}</tr>{body}</table>"

    def _headline(self) -> str:
        return (
            f"Fit to {self.points} points: objective {self.objective:.6g}, from "
            f"{self.initial_objective:.6g} ({self.method}: {self.message})"
        )


def _shown(cell: str | float) -> str:
    return cell if isinstance(cell, str) else f"{cell:.6g}"
