"""Gillespie's exact stochastic method."""

from .gillespie import Gillespie

__all__ = ["Gillespie"]
