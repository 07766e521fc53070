"""The rules on the consistency of units."""

from . import consistency

__all__ = ["consistency"]
