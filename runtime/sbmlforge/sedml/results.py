"""What a run gives."""

from __future__ import annotations

import html
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn, TypeVar

from sbmlforge_bindings.support.errors import suggestion

from ..errors import UnknownIdError

if TYPE_CHECKING:
    from collections.abc import Sequence

    import numpy as np
    from numpy.typing import NDArray

    from sbmlforge_bindings.sedml import SedDocument

    from ..estimation import Fit

T = TypeVar("T")


class _Explained(dict[str, T]):
    """A dictionary that says why a key is missing."""

    errors: dict[str, str]

    def __missing__(self, key: str) -> NoReturn:
        if cause := self.errors.get(key) or self.errors.get(""):
            raise UnknownIdError(f"{key!r} has no result: {cause}")
        raise UnknownIdError(f"there is no result for {key!r}.{suggestion(key, self)}")


@dataclass(eq=False, repr=False)
class RunResult:
    """The results of one SED-ML document."""

    document: SedDocument | None = None
    """None if the file could not be read."""
    data: dict[str, NDArray[np.float64]] = field(default_factory=_Explained)
    """The values of each data generator that could be computed."""
    labels: dict[str, Sequence[Sequence[str] | None]] = field(default_factory=dict)
    """For the generators that are matrices: the names along each axis that has them."""
    fits: dict[str, Fit] = field(default_factory=_Explained)
    """The result of each parameter estimation task."""
    warnings: list[str] = field(default_factory=list)
    """Whatever was assumed, substituted or left out."""
    errors: dict[str, str] = field(default_factory=dict)
    """The cause for each task, data generator or output that failed; "" is the whole document."""

    def __post_init__(self) -> None:
        for table in (self.data, self.fits):
            if isinstance(table, _Explained):
                table.errors = self.errors

    @property
    def ok(self) -> bool:
        """Whether nothing failed."""
        return not self.errors

    def __repr__(self) -> str:
        counts = {
            "data generator": len(self.data),
            "fit": len(self.fits),
            "warning": len(self.warnings),
            "error": len(self.errors),
        }
        parts = [f"{n} {noun}{'s' * (n != 1)}" for noun, n in counts.items() if n]
        return f"<RunResult: {', '.join(parts) or 'empty'}>"

    def _repr_html_(self) -> str:
        rows = [(id_, " x ".join(map(str, v.shape)) or f"{v:g}") for id_, v in self.data.items()]
        rows += [(id_, f"objective {fit.objective:g}") for id_, fit in self.fits.items()]
        rows += [(id_, f"error: {message}") for id_, message in self.errors.items()]
        rows += [("", f"warning: {message}") for message in self.warnings]
        cells = "".join(
            f"<tr><th>{html.escape(a)}</th><td style='text-align:left'>{html.escape(b)}</td></tr>"
            for a, b in rows
        )
        return f"<table>{cells}</table>"


class Results(dict[str, RunResult]):
    """The result of each SED-ML document of an archive, by its location."""

    def __init__(self) -> None:
        super().__init__()
        self.warnings: list[str] = []
        """Those about the archive itself."""
        self.files: list[Path] = []
        """Everything that was written."""

    @property
    def ok(self) -> bool:
        """Whether nothing failed."""
        return all(result.ok for result in self.values())

    def __missing__(self, location: str) -> RunResult:
        if location.startswith("./"):  # as manifests spell it
            return self[location[2:]]
        known = ", ".join(map(repr, self))
        raise UnknownIdError(f"there is no document {location!r}; the run had {known}.")

    def _repr_html_(self) -> str:
        return "".join(f"<h4>{html.escape(k)}</h4>{v._repr_html_()}" for k, v in self.items())
