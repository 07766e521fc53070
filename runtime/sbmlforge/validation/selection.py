"""Choosing rules by their numbers, or by the beginnings of those."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fnmatch import fnmatchcase
from functools import cache

from ..errors import ArgumentError
from .registry import Check, rules_of


def patterns(given: str | Iterable[str]) -> list[str]:
    texts = [given] if isinstance(given, str | int) else given
    return [word for text in texts for word in str(text).replace(",", " ").split()]


def selection(select: list[str], ignore: list[str]) -> Callable[[str], bool]:
    """A test of whether the user wants to hear of a rule."""

    @cache
    def wanted(number: str) -> bool:
        return (not select or _matches(number, select)) and not _matches(number, ignore)

    return wanted


def check_patterns(given: Iterable[str], own: Iterable[Check]) -> None:
    """A mistyped selection would otherwise pass every file."""
    if not (words := patterns(given)):
        return
    from .catalogue import numbers

    known = [*numbers(), *(declared.number for function in own for declared in rules_of(function))]
    for word in words:
        if not any(_matches(number, [word]) for number in known):
            raise ArgumentError(f"No rule's number begins with {word!r}.")


def _matches(number: str, words: list[str]) -> bool:
    return any(fnmatchcase(number, f"{word}*") for word in words)
