"""File names from ids and locations, which may hold anything."""

from __future__ import annotations

import os
import re
from pathlib import Path

from ...errors import WriteError

_UNSAFE = re.compile(r"[^\w.,()+=@ -]|^[.\s-]|[.\s]$")
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.I)  # reserved on Windows
_LONGEST = 150  # bytes, which leaves room for a number and a suffix


class Names:
    """Hands out paths inside one folder, no two of which differ only in case."""

    def __init__(self, root: Path, reserved: tuple[str, ...]) -> None:
        self.root = root
        self._taken = {str(root / name).casefold() for name in reserved}
        self._folders: dict[tuple[Path, str], Path] = {}

    def folder(self, location: str) -> Path:
        """The folder for the outputs of one SED-ML file. It is not made yet."""
        path = self.root
        for part in location_parts(location):
            if (path, part) not in self._folders:
                # The outputs may go beside the very file that the folder is named after.
                name = f"{part}-outputs" if os.path.isfile(path / _safe(part)) else part
                self._folders[path, part] = self.stem(path, name)
            path = self._folders[path, part]
        return path

    def stem(self, folder: Path, name: str) -> Path:
        """An unused path, to which the caller adds a suffix."""
        path, count = folder / _safe(name), 1
        while str(path).casefold() in self._taken:
            count += 1
            path = folder / f"{_safe(name)}-{count}"
        self._taken.add(str(path).casefold())
        return path

    def prepared(self, path: Path) -> Path:
        """Make the path's folder, unless a link would lead the file out of the root."""
        if not Path(os.path.realpath(path)).is_relative_to(os.path.realpath(self.root)):
            raise WriteError(f"cannot write {path}: a link leads out of {self.root}")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise WriteError(f"cannot make {path.parent}: {error.strerror}") from error
        return path


def location_parts(location: str) -> list[str]:
    return [part for part in re.split(r"[/\\]", location) if part not in ("", ".")] or ["_"]


def _safe(name: str) -> str:
    name = _UNSAFE.sub("_", name.encode(errors="replace")[:_LONGEST].decode(errors="ignore"))
    return f"_{name}" if not name or _DEVICES.match(name) else name
