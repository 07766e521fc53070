"""`sbmlforge generate`. It must work while the bindings are missing, so it imports none."""

import keyword
from pathlib import Path
from typing import Annotated

import typer

from .console import report

_LISTED = 20


def command(
    check: Annotated[
        bool,
        typer.Option("--check", help="Write nothing, and exit 1 if the files are out of date."),
    ] = False,
    add: Annotated[
        list[Path] | None,
        typer.Option(metavar="SPEC", help="A further XSD or Deviser UML file. May be repeated."),
    ] = None,
    package: Annotated[
        str, typer.Option(metavar="NAME", help="The name of the Python package.")
    ] = "sbmlforge_bindings",
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the package as DIR/NAME/.")
    ] = None,
    schemas: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Start from this folder, not the built-in schemas."),
    ] = None,
) -> None:
    """Generate typed bindings from the schemas."""
    from sbmlforge_codegen import SchemaError, generate

    if not package.isidentifier() or keyword.iskeyword(package):
        raise typer.BadParameter(f"{package!r} is no Python name", param_hint="--package")
    try:
        folder, changes = generate(
            add=add or (), package=package, out=out, schemas=schemas, check=check
        )
    except (SchemaError, OSError) as error:
        report("error", str(error))
        raise typer.Exit(1) from error
    if not changes:
        report("note", f"{folder} is up to date")
    elif not check:
        report("note", f"updated {len(changes)} file{'s' * (len(changes) != 1)} in {folder}")
    else:
        lines = [f"\n  {state}: {path}" for path, state in list(changes.items())[:_LISTED]]
        more = f"\n  and {len(changes) - _LISTED} more" if len(changes) > _LISTED else ""
        report("error", f"{folder} is out of date; run `sbmlforge generate`{''.join(lines)}{more}")
        raise typer.Exit(1)
