"""`sbmlforge validate`: check files against their specifications."""

from __future__ import annotations

import json
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .console import progress

if TYPE_CHECKING:
    from ..validation import Diagnostics

_JSON_FIELDS = ("file", "line", "rule", "severity", "element", "submodel", "value", "message")


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"


def command(
    files: Annotated[
        list[Path],
        typer.Argument(help="SBML or SED-ML files, or COMBINE archives.", show_default=False),
    ],
    format: Annotated[Format, typer.Option(help="For people, or for programs.")] = Format.TEXT,
    select: Annotated[
        list[str] | None,
        typer.Option(metavar="RULES", help="Only these numbers or beginnings: 20601,105,fbc-."),
    ] = None,
    ignore: Annotated[
        list[str] | None, typer.Option(metavar="RULES", help="Not these numbers or beginnings.")
    ] = None,
    strict: Annotated[bool, typer.Option("--strict", help="Fail on warnings too.")] = False,
    every: Annotated[bool, typer.Option("--all", help="Show each repeat of a rule.")] = False,
    allow_urls: Annotated[
        bool, typer.Option("--allow-urls", help="Fetch the external models that URLs name.")
    ] = False,
    rules: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", exists=True, dir_okay=False, help="Python rules of your own."),
    ] = None,
) -> None:
    """Check files against the numbered rules of their specifications. Exits 1 on errors."""
    from ..validation.selection import check_patterns
    from .diagnostics import show

    own = [function for path in rules or () for function in _load_rules(path)]
    check_patterns([*(select or ()), *(ignore or ())], own)
    options: dict[str, Any] = {"rules": own, "select": select or (), "ignore": ignore or ()}
    if allow_urls:
        from ..comp import FileResolver

        options["resolver"] = FileResolver(allow_urls=True)
    results = []
    with progress("Validating") as advance:
        for path in files:
            results.append((path, _check(path, **options)))
            advance(len(results), len(files))
    failing = {"error", "warning"} if strict else {"error"}
    everything = [diagnostic for _, found in results for diagnostic in found]
    if format is Format.JSON:
        rows = [{name: getattr(d, name) for name in _JSON_FIELDS} for d in everything]
        print(json.dumps(rows, indent=2))
    else:
        show(results, every)
    if any(diagnostic.severity in failing for diagnostic in everything):
        raise typer.Exit(1)


def _check(path: Path, **options: Any) -> Diagnostics:
    """A file that cannot be read is one more diagnostic, so that the others are still checked."""
    from dataclasses import replace

    from ..errors import ArgumentError, Error, ReadError
    from ..validation import Diagnostic, Diagnostics, validate

    try:
        found = validate(path, **options)
    except ReadError as error:
        return Diagnostics([Diagnostic("read", "error", error.cause, error.line, file=str(path))])
    except ArgumentError:
        raise
    except (Error, OSError) as error:
        return Diagnostics([Diagnostic("read", "error", str(error), file=str(path))])
    full = str(path.absolute())
    return Diagnostics(replace(d, file=str(path)) if d.file == full else d for d in found)


def _load_rules(path: Path) -> list[Any]:
    import runpy

    from ..errors import ArgumentError
    from ..validation.registry import rules_of

    try:
        names = runpy.run_path(str(path), run_name=path.stem)
    except Exception as error:
        raise ArgumentError(f"{path} does not run: {type(error).__name__}: {error}") from error
    if not (found := [value for value in names.values() if rules_of(value)]):
        raise ArgumentError(f"{path} has no function decorated with @rule.")
    return found
