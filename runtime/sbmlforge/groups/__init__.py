"""Groups: their classes, and who belongs to which (docs/groups.md)."""

from sbmlforge_bindings import groups as _classes
from sbmlforge_bindings.groups import *  # noqa: F403

from .membership import Membership

__all__ = ["Membership"]
__all__ += _classes.__all__
