"""Standard errors, from the curvature of the objective at its minimum."""

from __future__ import annotations

import numpy as np

from .objective import Objective
from .space import Vector

_FLAT = 1e-5  # finite differences cannot tell a smaller singular value from zero
_INVOLVED = 1e-2  # the share in a flat direction that leaves a parameter undetermined


def covariance(objective: Objective, point: Vector) -> Vector:
    """The linear approximation s² (JᵀJ)⁻¹ for all parameters, in their own units.

    A parameter that the data do not determine has infinite variance, and one that its bounds fix
    has none. Without more points than determined parameters, s² and all that follows is NaN.
    """
    space = objective.space
    full = np.zeros((len(space.start), len(space.start)))
    if not len(point):
        return full
    squares = objective.value(point)
    jacobian = objective.jacobian(point, central=True)
    lengths = np.linalg.norm(jacobian, axis=0)
    lengths[lengths == 0] = 1
    padding = np.zeros((max(len(point) - objective.size, 0), len(point)))
    scaled = np.vstack([jacobian / lengths, padding])
    _, singular, directions = np.linalg.svd(scaled, full_matrices=False)
    steep = singular > _FLAT * singular[0]
    freedom = objective.size - int(steep.sum())
    root = directions[steep].T / singular[steep] * (space.slopes(point) / lengths)[:, None]
    with np.errstate(all="ignore"):
        free = root @ root.T * (squares / freedom if freedom > 0 else np.nan)
    open_ = np.flatnonzero(np.linalg.norm(directions[~steep], axis=0) > _INVOLVED)
    free[open_, :] = free[:, open_] = np.nan
    free[open_, open_] = np.inf
    full[np.ix_(space.free, space.free)] = free
    return full
