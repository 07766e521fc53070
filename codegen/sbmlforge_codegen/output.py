"""Compares rendered files with a package on disk, and brings the package up to date."""

from __future__ import annotations

import os
import shutil
from collections.abc import Mapping
from pathlib import Path

from .render import BANNER


def _on_disk(package: Path) -> set[str]:
    paths = (path.relative_to(package) for path in package.rglob("*") if path.is_file())
    return {
        path.as_posix()
        for path in paths
        if "__pycache__" not in path.parts and not path.name.startswith(".")
    }


def drift(files: Mapping[str, str], package: Path) -> dict[str, str]:
    """The paths that differ, each with `missing`, `changed` or `stale`."""
    present = _on_disk(package)
    found = dict.fromkeys(present - set(files), "stale")
    for path, text in files.items():
        if path not in present:
            found[path] = "missing"
        elif (package / path).read_bytes().replace(b"\r\n", b"\n") != text.encode():
            found[path] = "changed"
    return dict(sorted(found.items()))


def is_replaceable(package: Path) -> bool:
    """Whether a folder is absent, empty or generated, so that nobody's own work is lost."""
    sources = [package / path for path in _on_disk(package) if path != "py.typed"]
    return not sources or any(
        path.read_bytes().startswith(BANNER[:-1].encode())
        for path in sources
        if path.parent == package
    )


def update(files: Mapping[str, str], package: Path) -> dict[str, str]:
    """Write what differs. All is staged first, so a full disk leaves the old package whole."""
    changes = drift(files, package)
    staged: dict[Path, Path] = {}
    try:
        for path in (path for path in changes if path in files):
            target = package / path
            target.parent.mkdir(parents=True, exist_ok=True)
            staged[target] = target.with_name(f".{target.name}.{os.getpid()}")
            staged[target].write_bytes(files[path].encode())
        for target, temporary in staged.items():
            temporary.replace(target)
    finally:
        for temporary in staged.values():
            temporary.unlink(missing_ok=True)
    for path in (path for path in changes if path not in files):
        (package / path).unlink()
        if not _on_disk(folder := (package / path).parent):
            shutil.rmtree(folder)
    return changes
