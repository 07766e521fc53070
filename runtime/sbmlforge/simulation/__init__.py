"""Equation systems, their compiler and their solvers. Nothing here knows a file format."""
