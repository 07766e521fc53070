"""Messages and progress, on standard error."""

from __future__ import annotations

import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Literal

_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def plain(text: str) -> str:
    """Text from a file, without the control characters that would steer a terminal."""
    return _CONTROL.sub("?", text)


def report(kind: Literal["error", "warning", "note"], message: str) -> None:
    """Print one message."""
    if not sys.stderr.isatty():
        print(f"{kind}: {plain(message)}", file=sys.stderr)
        return
    from rich.console import Console
    from rich.text import Text

    line = Text.assemble((f"{kind}: ", f"bold {_COLOURS[kind]}"), plain(message))
    Console(stderr=True, soft_wrap=True).print(line)


@contextmanager
def progress(title: str) -> Iterator[Callable[[int, int], None]]:
    """Give a callback `(done, total)` that draws a bar, if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    # With no thread of its own to redraw it, worker processes can start by forking.
    with Progress(console=Console(stderr=True), transient=True, auto_refresh=False) as bar:
        task = bar.add_task(escape(title), total=None)
        drawn = 0.0

        def update(done: int, total: int) -> None:
            nonlocal drawn
            due = time.monotonic() - drawn > 0.1
            bar.update(task, completed=done, total=total, refresh=due)
            if due:
                drawn = time.monotonic()

        yield update
