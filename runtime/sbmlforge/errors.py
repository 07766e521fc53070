"""The errors and the warning that several parts of the package share."""

from sbmlforge_bindings.support.errors import (
    Error,
    LimitError,
    ReadError,
    SbmlforgeWarning,
    UnknownIdError,
    WriteError,
)

__all__ = [
    "ArgumentError",
    "Error",
    "LimitError",
    "MissingExtraError",
    "ModelError",
    "ReadError",
    "SbmlforgeWarning",
    "UnknownIdError",
    "UnsupportedError",
    "WriteError",
]


class ArgumentError(Error, ValueError):
    """A call whose arguments make no sense. The command line exits with status 2."""


class ModelError(Error):
    """A document with a fault that leaves its meaning open."""


class UnsupportedError(Error):
    """A construct that the requested operation does not cover."""


class MissingExtraError(Error, ImportError):
    """An optional dependency that is not installed."""
