"""The error of a run that cannot go on."""

from __future__ import annotations

from ..errors import Error


class SimulationError(Error):
    """A failure of the solver, at the model time `time`."""

    def __init__(self, message: str, time: float | None = None) -> None:
        super().__init__(message, time)
        self.time = time

    def __str__(self) -> str:
        return str(self.args[0])
