"""CellML models in an experiment."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from ...cellml import Bundle
from ...errors import ModelError, UnsupportedError
from ..trees import Element, local_name
from .loaded import LoadedModel

if TYPE_CHECKING:
    from ...simulation.system import System


class CellmlModel(LoadedModel):
    """A CellML model. Its variables have the ids `component.variable`."""

    @cached_property
    def _bundle(self) -> Bundle:
        return Bundle(self.tree, self.location, self._around.sources.read)

    @cached_property
    def system(self) -> System:
        return self._bundle.system()

    def is_composed(self) -> bool:
        return self.tree.find("{*}import") is not None

    def _flatten(self) -> Element:
        return self._bundle.flat_tree()

    def __getstate__(self) -> dict[str, object]:
        return {"system": self.system, "settings": self.settings}

    @staticmethod
    def value_attributes(element: Element) -> tuple[str, ...]:
        return ("initial_value",) if local_name(element.tag) == "variable" else ()

    @staticmethod
    def allows(element: Element, attribute: str) -> bool:
        return attribute in ("id", "interface", *CellmlModel.value_attributes(element))

    def identify(self, element: Element, aspect: int | None, attribute: str | None) -> str:
        tag, component = local_name(element.tag), element.getparent()
        if tag != "variable" or component is None or attribute not in (None, "initial_value"):
            raise UnsupportedError(f"{attribute or f'<{tag}>'} is no quantity of the model")
        if aspect is not None:
            raise ModelError("CellML does not tell amounts from concentrations")
        return f"{component.get('name')}.{element.get('name')}"
