"""Gathers the commands, and turns errors into messages and exit statuses."""

from __future__ import annotations

import importlib
import os
import sys
import warnings
from typing import Annotated

import typer

from .. import __version__
from .console import report

# Each is the function `command` of the module of that name. A module imports what it needs
# inside that function, so that `--help` stays quick.
_COMMANDS = (
    "info",
    "validate",
    "simulate",
    "steady-state",
    "fba",
    "flatten",
    "expand",
    "convert",
    "run",
    "generate",
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"sbmlforge {__version__}")
        raise typer.Exit


def _options(
    debug: Annotated[bool, typer.Option("--debug", help="Show the traceback of an error.")] = False,
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Read, validate, flatten, expand and simulate SBML models, and run SED-ML experiments."""


def _application(arguments: list[str]) -> typer.Typer:
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
    app.callback()(_options)
    for name in arguments[:1] if arguments and arguments[0] in _COMMANDS else _COMMANDS:
        module = importlib.import_module(f".{name.replace('-', '_')}", __package__)
        app.command(name)(module.command)
    return app


def _status(error: Exception) -> int:
    """Report an error, and give the exit status that it stands for."""
    # Looked up, not imported: `generate` must work while the bindings are broken.
    own = sys.modules.get("sbmlforge_bindings.support.errors")
    if isinstance(error, OSError) or (own is not None and isinstance(error, own.Error)):
        from ..errors import ArgumentError

        report("error", str(error))
        return 2 if isinstance(error, ArgumentError) else 1
    report("error", f"unexpected {type(error).__name__}: {error}. --debug shows the traceback.")
    return 1


def main(arguments: list[str] | None = None) -> None:
    """Run the command line, and exit with its status."""
    arguments = sys.argv[1:] if arguments is None else arguments
    debug = "--debug" in arguments  # taken here so that it works in any position
    arguments = [argument for argument in arguments if argument != "--debug"]
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: report("warning", str(message))
        try:
            _application(arguments)(arguments, prog_name="sbmlforge")
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(1)
        except Exception as error:
            if debug:
                raise
            sys.exit(_status(error))
