"""The error of a run that cannot go on, and help with its wording."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..errors import Error

_LISTED = 8


class SimulationError(Error):
    """A failure of the solver, at the model time `time`."""

    def __init__(self, message: str, time: float | None = None) -> None:
        super().__init__(message, time)
        self.time = time

    def __str__(self) -> str:
        return str(self.args[0])


def listed(names: Sequence[str], show: Callable[[str], str] = repr) -> str:
    """The first few names, and the number of the rest."""
    more = f" and {len(names) - _LISTED} more" if len(names) > _LISTED else ""
    return ", ".join(map(show, names[:_LISTED])) + more
