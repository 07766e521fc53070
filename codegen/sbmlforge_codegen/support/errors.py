"""The errors of reading and writing."""

from __future__ import annotations

from collections.abc import Iterable


class Error(Exception):
    """The base of every error that is raised on purpose."""


class ReadError(Error):
    """A file that cannot be opened, is not well-formed XML, or is in no known format."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = self.file or "<text>"
        return f"{place}:{self.line}: {self.cause}" if self.line else f"{place}: {self.cause}"


class WriteError(Error):
    """A document that its own version cannot express, or a file that cannot be written."""


class LimitError(Error):
    """Input beyond one of the stated limits."""


class UnknownIdError(Error, KeyError):
    """A look-up by an id that nothing has."""

    def __str__(self) -> str:
        return str(self.args[0])


class SbmlforgeWarning(UserWarning):
    """Something was assumed, substituted or left out, and the work went on."""


def suggestion(name: str, known: Iterable[str]) -> str:
    """The sentence " Did you mean 'x'?" for the nearest of `known`, or "" if none is near."""
    import difflib

    names = [k for k in known if abs(len(k) - len(name)) <= 2 + len(name) // 3]
    nearest = [k for k in names if k.lower() == name.lower()] or difflib.get_close_matches(
        name, names, n=1, cutoff=0.5
    )
    return f" Did you mean {nearest[0]!r}?" if nearest else ""
