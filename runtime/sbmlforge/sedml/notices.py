"""Gives warnings, and gathers those of a run for its result."""

from __future__ import annotations

import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import Any

from ..errors import SbmlforgeWarning

MAX_WARNINGS = 500
"""Of one document. Each repeat of a scan may have its own."""

_sink: ContextVar[list[str] | None] = ContextVar("sink", default=None)
_lock = threading.Lock()
_hook = ExitStack()
_users = 0


def warn(message: str) -> None:
    """Say that something was assumed, substituted or left out."""
    warnings.warn(message, SbmlforgeWarning, stacklevel=2)


@contextmanager
def collecting(messages: list[str]) -> Iterator[None]:
    """Append this thread's warnings to `messages`, each once, in place of showing them."""
    global _users
    # The state of `warnings` is global, so threads share one hook, which the last one removes.
    with _lock:
        if not _users:
            _install()
        _users += 1
    token = _sink.set(messages)
    try:
        yield
    finally:
        _sink.reset(token)
        with _lock:
            _users -= 1
            if not _users:
                _hook.close()


def _install() -> None:
    _hook.enter_context(warnings.catch_warnings())
    warnings.simplefilter("always", SbmlforgeWarning)
    show = warnings.showwarning

    def gather(message: Warning | str, category: type[Warning], *rest: Any, **named: Any) -> None:
        messages = _sink.get()
        if messages is None or not issubclass(category, SbmlforgeWarning):
            show(message, category, *rest, **named)
        elif len(messages) <= MAX_WARNINGS and str(message) not in messages:
            full = len(messages) == MAX_WARNINGS
            messages.append("Further warnings are left out." if full else str(message))

    warnings.showwarning = gather
