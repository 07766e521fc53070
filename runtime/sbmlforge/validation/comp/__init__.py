"""The rules of the comp package that its schema cannot state, and the check of the flat model."""

from . import flat as flat
from . import models as models
from . import pointers as pointers
from . import replacements as replacements
