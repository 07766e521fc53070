"""Units of measurement: their algebra, and the dimensional analysis of a model's math."""

from .algebra import Units
from .analysis import Analysis, Conflict
from .model import ModelUnits

__all__ = ["Analysis", "Conflict", "ModelUnits", "Units"]
