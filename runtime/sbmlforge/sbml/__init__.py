"""SBML core: its classes, for every level and version."""

import sbmlforge_bindings.sbml as _bindings
from sbmlforge_bindings.sbml import *  # noqa: F403
from sbmlforge_bindings.support.element import Extras, effective
from sbmlforge_bindings.support.lists import ListOf
from sbmlforge_bindings.support.markup import Xml

__all__ = ["Extras", "ListOf", "Xml", "effective"]
__all__ += _bindings.__all__
