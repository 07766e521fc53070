"""Steady states, conservation laws and the linearisation of a system."""

from .linear import conservation_laws, eigenvalues, jacobian, link_matrix, stoichiometry
from .search import SteadyStateError, find_steady_state
from .state import SteadyState

__all__ = [
    "SteadyState",
    "SteadyStateError",
    "conservation_laws",
    "eigenvalues",
    "find_steady_state",
    "jacobian",
    "link_matrix",
    "stoichiometry",
]
