"""`sbmlforge run`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from .console import progress, report


def command(
    archive: Annotated[
        Path, typer.Argument(help="A COMBINE archive, a zip, a folder or a SED-ML file.")
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="The folder for the outputs.")
    ],
    formats: Annotated[
        list[str] | None,
        typer.Option(
            "--format",
            metavar="png|svg|pdf|none",
            help="Of plots; png by default. May be repeated.",
        ),
    ] = None,
    models: Annotated[
        list[Path] | None,
        typer.Option(metavar="DIR", help="A folder with copies of remote models. May be repeated."),
    ] = None,
    allow_urls: Annotated[
        bool, typer.Option("--allow-urls", help="Download remote models and data, and cache them.")
    ] = False,
    seed: Annotated[int | None, typer.Option(help="Replaces the experiment's random seed.")] = None,
    jobs: Annotated[
        int,
        typer.Option("--jobs", "-j", help="Processes for independent repeats; 0 for all cores."),
    ] = 1,
    scheduler: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="A Dask scheduler, such as tcp://host:8786."),
    ] = None,
) -> None:
    """Run a SED-ML experiment, and write its reports and plots."""
    from ..sedml.runner import Runner, failure_messages, warning_messages

    kinds = [kind.strip().lower() for text in formats or ["png"] for kind in text.split(",")]
    kinds = [kind for kind in kinds if kind != "none"]
    with progress("Running") as bar:
        runner = Runner(output, kinds, models or [], allow_urls, seed, jobs, scheduler, bar)
        results, _ = runner.run(archive)
    for message in warning_messages(results):
        report("warning", message)
    for message in failure_messages(results):
        report("error", message)
    count = len(results.files)
    report("note", f"wrote {count} file{'s' * (count != 1)}; {output / 'index.html'} shows the run")
    if not results.ok:
        raise typer.Exit(1)
