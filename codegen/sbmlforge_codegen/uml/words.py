"""Deviser's conventions for deriving one name from another."""

from __future__ import annotations

from ..names import pascal, unused

_ENDINGS = (
    ("s", "s"),
    ("nformation", "nformation"),
    ("ndex", "ndices"),
    ("hild", "hildren"),
    ("x", "xes"),
    ("ay", "ays"),
    ("ey", "eys"),
    ("y", "ies"),
)


def plural(name: str) -> str:
    for ending, replacement in _ENDINGS:
        if name.endswith(ending):
            return name.removesuffix(ending) + replacement
    return name + "s"


def upper_first(name: str) -> str:
    return name[:1].upper() + name[1:]


def lower_first(name: str) -> str:
    return name[:1].lower() + name[1:]


def class_name(name: str) -> str:
    """A name as a Python class: `flux-bound` gives `FluxBound`. An empty one stays empty."""
    return name and unused(pascal(name), frozenset())
