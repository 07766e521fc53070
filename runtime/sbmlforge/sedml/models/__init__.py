"""The models of an experiment, after their changes."""

from .loaded import LoadedModel, Target
from .registry import ChangeError, Models

__all__ = ["ChangeError", "LoadedModel", "Models", "Target"]
