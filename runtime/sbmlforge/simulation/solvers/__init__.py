"""The solvers. Each gives `stepping` three functions: start, step and interpolate."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING

from ...errors import SbmlforgeWarning, UnsupportedError
from ..native import direct
from ..stepping import Stepping, advance

if TYPE_CHECKING:
    from ..compiled import CompiledSystem
    from ..memory import Memory
    from ..options import Options


class Solver:
    """As it stands, the solver of a system with nothing to integrate."""

    steps_per_call = 10_000
    """So few that Python sees Ctrl-C within a moment."""

    def advance(self, stepping: Stepping) -> int:
        """Run the compiled loop, and return its status."""
        return int(direct(advance)(stepping.address))

    def configure(self, options: Options) -> None:
        """Take new settings, which hold from the next start."""

    def take_more_care(self) -> bool:
        """After a failure, change to a safer method if there is one. It needs configuring."""
        return False

    def explain(self, status: int) -> str:
        """The cause of a failure, as a clause."""
        raise NotImplementedError


def create_solver(
    compiled: CompiledSystem, memory: Memory, stepping: Stepping, options: Options
) -> Solver:
    """A solver of the kind that the system and the options call for, attached to `stepping`."""
    if not stepping.size:
        return Solver()
    if options.backend != "scipy":
        from .sundials import library

        try:
            sundials = library()
        except OSError as error:
            if options.backend == "sundials":
                raise UnsupportedError(f"SUNDIALS cannot be loaded: {error}") from error
            message = f"SUNDIALS cannot be loaded, so the slower solvers of SciPy run: {error}"
            warnings.warn(message, SbmlforgeWarning, stacklevel=2)
        else:
            if compiled.layout.implicit:
                from .ida import Ida

                return Ida(sundials, compiled, stepping)
            from .cvode import Cvode

            return Cvode(sundials, compiled, stepping, options.method)
    from .fallback import Fallback

    return Fallback(compiled, memory, stepping)
