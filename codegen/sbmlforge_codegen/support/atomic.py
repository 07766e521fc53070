"""Writing a file so that a failure leaves the earlier one intact."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .errors import Error, WriteError


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Give a temporary path with the same suffix, and move it onto `path` if all goes well."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            yield Path(path)  # a device or a pipe is written to, not replaced
            return
        target = Path(os.path.realpath(path))
        temporary = target.with_name(f".{os.urandom(6).hex()}{Path(path).suffix}")
        try:
            yield temporary
            if target.exists():
                shutil.copymode(target, temporary)
            os.replace(temporary, target)
        finally:
            with suppress(OSError):
                temporary.unlink()
    except OSError as error:
        if isinstance(error, Error):
            raise
        raise WriteError(f"cannot write {os.fspath(path)}: {error.strerror or error}") from error
