"""Values as Python source."""

from __future__ import annotations

import json
import math
import re
import textwrap
from collections.abc import Mapping, Sequence


class Source(str):
    """Text that is Python source already."""


def literal(value: object) -> str:
    if isinstance(value, Source):
        return value
    if isinstance(value, str):
        return json.dumps(value) if value.isascii() else ascii(value)
    if isinstance(value, float) and not math.isfinite(value):
        return f'float("{value}")'
    if isinstance(value, frozenset):
        return f"frozenset({literal(set(value))})" if value else "frozenset()"
    if isinstance(value, set):
        return "{" + ", ".join(map(literal, sorted(value))) + "}"
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{literal(k)}: {literal(v)}" for k, v in value.items()) + "}"
    if isinstance(value, Sequence):
        return "(" + ", ".join(map(literal, value)) + ("," if len(value) == 1 else "") + ")"
    return repr(value)


def keywords(**values: object) -> list[str]:
    """`name=value` for each value that is not None, False or empty."""
    return [
        f"{name}={literal(value)}"
        for name, value in values.items()
        if value or not (value is None or value is False or hasattr(value, "__len__"))
    ]


def docstring(text: str, indent: int) -> str:
    """Text from a schema, which stays text whatever it holds."""
    text = re.sub(r"[^\x20-\x7e]", lambda match: ascii(match[0])[1:-1], _escaped(text))
    lines = textwrap.wrap(text, 93 - indent, break_long_words=False, break_on_hyphens=False)
    return '"""' + f"\n{' ' * indent}".join(lines) + '"""'


def _escaped(text: str) -> str:
    return " ".join(text.split()).replace("\\", "\\\\").replace('"', '\\"')
