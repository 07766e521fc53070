"""The rules of the multi package that its schema cannot state."""

from . import compartments as compartments
from . import reactions as reactions
from . import species as species
from . import types as types
