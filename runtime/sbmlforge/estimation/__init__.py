"""Parameter estimation: least-squares fits of a model to time courses and steady states."""

from .experiments import Experiment
from .fitting import fit
from .result import Comparison, Fit, FitError, Start
from .space import Adjustable

__all__ = ["Adjustable", "Comparison", "Experiment", "Fit", "FitError", "Start", "fit"]
