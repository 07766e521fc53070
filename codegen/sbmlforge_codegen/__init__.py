"""The generator: XSD and UML schemas, to one class model, to typed Python bindings."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path

from .model import Place, SchemaError
from .output import drift, is_replaceable, update
from .render import render
from .sources import BINDINGS_HOME, SCHEMAS, load

__all__ = ["SchemaError", "generate"]

OWN_PACKAGE = "sbmlforge_bindings"


def generate(
    *,
    add: Sequence[str | os.PathLike[str]] = (),
    package: str = OWN_PACKAGE,
    out: str | os.PathLike[str] | None = None,
    schemas: str | os.PathLike[str] | None = None,
    check: bool = False,
) -> tuple[Path, dict[str, str]]:
    """Write the package `out/package`; or, with `check`, only compare it with the schemas.

    Returns its folder, and each path in it that was `missing`, `changed` or `stale`. Without
    `out`, sbmlforge's own bindings are renewed where they are, and any others go in the current
    folder. A fault raises SchemaError before anything is written.
    """
    own = out is None and package == OWN_PACKAGE and not add and schemas is None
    folder = (BINDINGS_HOME if own else Path(out or "")) / package
    files = render(load(Path(schemas or SCHEMAS), [Path(path) for path in add]))
    if check:
        return folder, drift(files, folder)
    if not own and not is_replaceable(folder):
        raise SchemaError(Place(str(folder)), "this folder holds files that were not generated")
    return folder, update(files, folder)
