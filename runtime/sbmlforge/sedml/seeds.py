"""Random numbers that depend on where they are used, and not on the order of the work."""

from __future__ import annotations

import hashlib

import numpy as np


def derive(seed: int, *place: str | int) -> int:
    """The seed of one place, such as a task's id and the positions of the repeats around it."""
    return int.from_bytes(hashlib.blake2b(repr((seed, place)).encode(), digest_size=8).digest())


def stream(seed: int, *place: str | int) -> np.random.Generator:
    """The random numbers of one place."""
    return np.random.default_rng(derive(seed, *place))
