"""Deviser's conventions for deriving one name from another."""

from __future__ import annotations

import keyword
import re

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
    """A name as a Python class: `flux-bound` gives `FluxBound`."""
    joined = "".join(upper_first(word) for word in re.split(r"[^\w]+", name))
    return joined + "_" if keyword.iskeyword(joined) else joined


def field_name(name: str) -> str:
    """A name as a Python field: `csgNode` gives `csg_node`."""
    split = re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", name)
    snake = re.sub(r"\W", "_", split).lower()
    return snake + "_" if keyword.iskeyword(snake) else snake
