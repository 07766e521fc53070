"""The rules of the groups package that its schema cannot state."""

from . import members as members
