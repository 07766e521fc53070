"""What tasks need of a model, whatever its language."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Self

from ...errors import Error, ModelError, UnsupportedError
from .. import xpath
from ..kisao import AMOUNT, CONCENTRATION, number
from ..sources import Sources
from ..trees import Element, local_name

if TYPE_CHECKING:
    from ...fbc import FluxProblem
    from ...simulation.compiled import CompiledSystem
    from ...simulation.system import System


class Target(NamedTuple):
    """A quantity of a model that an XPath points to."""

    id: str
    """Its id in the system of equations."""
    kind: str
    """The name of its element."""
    attribute: str | None
    """The attribute at which the XPath ends, if it does."""


class Surroundings(NamedTuple):
    """What a model needs of the document that names it."""

    sources: Sources
    scopes: xpath.Scopes
    early: bool
    """Whether it is older than L1V4, and so cannot tell amounts from concentrations."""


class LoadedModel(ABC):
    """One state of a model's XML. What derives from it is computed on first use."""

    def __init__(self, tree: Element, location: str, around: Surroundings) -> None:
        self.tree = tree
        self.location = location
        self._around = around
        self.memo: xpath.Memo = {}
        self.settings: dict[str, float] = {}
        """Values that replace those which initialising the model gives."""

    @abstractmethod
    def __getstate__(self) -> dict[str, object]:
        """Only what simulating needs: targets are resolved before work goes to other processes."""

    @property
    @abstractmethod
    def system(self) -> System:
        """The model's equations."""

    @cached_property
    def ids(self) -> frozenset[str]:
        return frozenset(variable.id for variable in self.system.variables)

    @cached_property
    def compiled(self) -> CompiledSystem:
        from ...simulation.compiled import CompiledSystem

        return CompiledSystem(self.system)

    @cached_property
    def flux_problem(self) -> FluxProblem:
        raise UnsupportedError("flux balance needs an SBML model")

    @abstractmethod
    def is_composed(self) -> bool:
        """Whether the XML has submodels or imports."""

    @cached_property
    def flat_tree(self) -> Element | None:
        """The XML with its submodels or imports written out, if it has any."""
        return self._flatten() if self.is_composed() else None

    @abstractmethod
    def _flatten(self) -> Element: ...

    @staticmethod
    @abstractmethod
    def value_attributes(element: Element) -> tuple[str, ...]:
        """The attributes that can give an element its value; at most one may be set."""

    @staticmethod
    @abstractmethod
    def allows(element: Element, attribute: str) -> bool:
        """Whether the language gives the element this attribute."""

    @abstractmethod
    def identify(self, element: Element, aspect: int | None, attribute: str | None) -> str:
        """The system's id for an element. `aspect` is KiSAO's amount or concentration."""

    def meaning(self, id_: str) -> str:
        """The quantity for which a stored one stands in the model's formulas."""
        return id_

    def feeds_initial_values(self, target: Target) -> bool:
        """Whether the model computes other initial values from this one."""
        return False

    def require_values(self, changes: Mapping[str, float]) -> None:  # noqa: B027
        """Refuse to simulate if a value is missing from both the model and `changes`."""

    def particles_per_amount(self, target: Target) -> float:
        """How many particles one unit of a species' amount stands for."""
        raise UnsupportedError(f"{target.id} has no particle number")

    def with_tree(self, tree: Element) -> Self:
        """This model over other XML."""
        model = type(self)(tree, self.location, self._around)
        model.settings = dict(self.settings)
        model.memo = self.memo if tree is self.tree else {}
        return model

    def editable(self, target: str, owner: object) -> Self:
        """This model with a tree that may be edited: the flat one, if only that has the target."""
        if self.is_composed():
            flat_tree = None
            try:
                xpath.select_one(self.tree, target, self._around.scopes.of(owner), self.memo)
            except xpath.NoMatchError:
                flat_tree = self.flat_tree
            except ModelError:
                pass  # several matches, which the change itself allows or refuses
            if flat_tree is not None:
                return self.with_tree(flat_tree)
        # What has been computed from the tree is dropped, and nothing else holds on to it.
        return self.with_tree(self.tree)

    def forget_setting(self, element: Element) -> None:
        """Let a change of an element or of its value overrule an earlier computed value."""
        if self.settings and self.value_attributes(element):
            with suppress(Error):
                name = self.identify(element, None, self.value_attributes(element)[-1])
                for id_ in (name, f"[{name}]"):
                    self.settings.pop(id_, None)

    def find(self, target: str, owner: object) -> xpath.Node:
        """The node that the XPath of a SED-ML object selects, here or in the flat model."""
        namespaces = self._around.scopes.of(owner)
        try:
            return xpath.select_one(self.tree, target, namespaces, self.memo)
        except xpath.NoMatchError:
            if self.flat_tree is None:
                raise
        return xpath.select_one(self.flat_tree, target, namespaces, self.memo)

    def resolve(
        self, target: str, aspect: int | None, owner: object, *, counting: bool = False
    ) -> Target:
        """The quantity that an XPath stands for. A stochastic simulation is `counting`."""
        node = self.find(target, owner)
        element, attribute = node if isinstance(node, xpath.AttributeNode) else (node, None)
        attribute = attribute and local_name(attribute)
        id_ = self.identify(element, aspect, attribute)
        if self._around.early and aspect is None and attribute is None and not counting:
            id_ = self._by_custom(id_)
        return Target(id_, local_name(element.tag), attribute)

    def _by_custom(self, id_: str) -> str:
        """What tools mean by a quantity in documents that have no symbols to say it."""
        return id_

    def quantity(self, target: str, symbol: str | None = None, owner: object = None) -> str:
        """The system's id for a target and the symbol beside it."""
        aspect = number(symbol)
        if symbol and aspect not in (AMOUNT, CONCENTRATION):
            raise ModelError(f"the symbol {symbol} is neither amount nor concentration")
        return self.resolve(target, aspect, owner).id
