"""The `sbmlforge` command. It is the only part of the package that prints."""

from .app import main

__all__ = ["main"]
