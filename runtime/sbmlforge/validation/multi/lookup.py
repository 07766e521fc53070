"""Resolves `component` attributes for the rules, and says what is wrong with them."""

from __future__ import annotations

from collections.abc import Generator

from sbmlforge_bindings.multi import (
    BindingSiteSpeciesType,
    SpeciesType,
    SpeciesTypeComponentIndex,
    SpeciesTypeInstance,
)

from ...errors import LimitError, ModelError
from ...multi.components import Component, Components
from ..context import Context
from ..diagnostic import Fault, Faults


class Lookup:
    def __init__(self, context: Context) -> None:
        self._components = Components(context.model)
        self._roots: dict[str | None, Component | None] = {}
        classes = SpeciesType, SpeciesTypeInstance, SpeciesTypeComponentIndex
        self._anywhere = {item.id for cls in classes for item in context.all(cls)}

    def root(self, type_id: str | None) -> Component | None:
        """A species type's components; None if another rule reports why it has none."""
        if type_id not in self._roots:
            try:
                self._roots[type_id] = self._components.unfold(type_id or "")
            except (ModelError, LimitError):
                self._roots[type_id] = None
        return self._roots[type_id]

    def find(self, scope: Component | None, name: str | None, *skip: object) -> Component | None:
        """The component, with no word on a bad name."""
        try:
            return self._find(scope, name, skip) if scope and name else None
        except (ModelError, LimitError):
            return None

    def check(
        self, scope: Component | None, name: str | None, *skip: object
    ) -> Generator[Fault, None, Component | None]:
        """Report a bad name, and return the component. `skip` is the index that gives the name.

        The specification's own examples name components of other types, and libSBML accepts that.
        So only a name that the whole model lacks is an error.
        """
        if not name:
            return None
        if scope is None:
            if name not in self._anywhere:
                yield Fault(f"No species type has a component {name!r}.", value=name)
            return None
        found, problem = None, None
        self._components.guesses.clear()
        try:
            found = self._find(scope, name, skip)
        except (ModelError, LimitError) as error:
            problem = str(error)
        if problem is None and self._components.guesses:
            problem = f"It is not declared here: {next(iter(self._components.guesses))}."
        indexes = (c.type.species_type_component_indexes.get(name) for c in scope.descendants())
        # A fault behind an index is reported at that index.
        if problem and not any(i is not None and i not in skip for i in indexes):
            yield Fault(problem, value=name, severity="warning" if name in self._anywhere else None)
        return found

    def check_site(self, scope: Component | None, name: str | None) -> Faults:
        site = yield from self.check(scope, name)
        if site is not None and not isinstance(site.type, BindingSiteSpeciesType):
            message = f"{name!r} is of the type {site.type.id!r}, which is no binding site."
            yield Fault(message, value=name)

    def _find(self, scope: Component, name: str, skip: tuple[object, ...]) -> Component:
        return self._components.find(scope, name, tuple(map(id, skip)))
