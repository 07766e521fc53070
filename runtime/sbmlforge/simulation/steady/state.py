"""A steady state, as the user gets it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from sbmlforge_bindings.support.tree import Math, Name

from ..._extras import require
from ..result import position
from ..result_matrix import Matrix
from ..result_tables import Tabular, excerpt
from ..run import Run
from . import linear
from .search import HORIZON

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray

_ROWS_SHOWN = 40


class SteadyState(Tabular):
    """The values at a steady state. `state["[S1]"]` gives any quantity, selected or not.

    A quantity that goes on changing with the time itself, and drives nothing, is NaN.
    """

    def __init__(self, run: Run, selection: Mapping[str, Math]) -> None:
        self._compiled, self._options, self._saved = run.compiled, run.options, run.save()
        self.violations = list(run.violations)
        """The constraints that failed on the way to this state."""
        outputs = {id_: Name(id_) for id_ in run.compiled.variables} | dict(selection)
        compiled = run.compiled.outputs(list(outputs.values()))
        run.restart_clock(max(run.time, HORIZON))
        now = run.evaluate(compiled)
        run.restart_clock(run.time * 1.618034 + 0.577)
        lasting = np.isclose(run.evaluate(compiled), now, rtol=1e-6, atol=run.options.atol)
        run.restore(self._saved)
        self._values = dict(zip(outputs, np.where(lasting, now, np.nan).tolist(), strict=True))
        self.columns: list[str] = list(selection)
        """The selected quantities."""
        self.values: NDArray[np.float64] = np.array([self._values[name] for name in selection])
        """Their values."""

    def __getitem__(self, name: str) -> float:
        if name not in self._values:
            position(name, list(self._values), "quantity")
        value: float = self._values[name]
        return value

    def __contains__(self, name: object) -> bool:
        return name in self._values

    def __iter__(self) -> Iterator[str]:
        return iter(self.columns)

    def to_dict(self) -> dict[str, float]:
        """The selected quantities."""
        return {name: self._values[name] for name in self.columns}

    def to_pandas(self) -> pd.Series[float]:
        """The selected quantities."""
        require("pandas", "Export to pandas")
        import pandas as pd

        return pd.Series(self.to_dict(), dtype=float)

    def _run(self) -> Run:
        run = Run(self._compiled, self._options)
        run.restore(self._saved)
        return run

    @cached_property
    def jacobian(self) -> Matrix:
        """The derivative of each state's rate (row) by each state (column)."""
        return linear.jacobian(self._run())

    @cached_property
    def eigenvalues(self) -> NDArray[np.complex128]:
        """By falling real part, without the zero that each conservation law would add."""
        return linear.eigenvalues(self._run(), reduced=True)

    @property
    def stable(self) -> bool:
        """Whether every eigenvalue has a real part that is negative beyond rounding error."""
        noise = 1e-14 * np.max(np.abs(self.eigenvalues), initial=0.0)
        return bool(np.all(self.eigenvalues.real < -noise))

    def _display(self) -> tuple[str, list[list[str]]]:
        table = excerpt("", self.columns, ["value"], self.values[:, None], _ROWS_SHOWN)
        return "Steady state", table
