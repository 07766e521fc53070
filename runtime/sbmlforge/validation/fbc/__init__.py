"""The rules of the fbc package that its schema cannot state."""

from . import content as content
from . import key_values as key_values
from . import strict as strict
