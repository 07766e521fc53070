"""The tree of instances in a species type, and what a `component` attribute names in it."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field

from sbmlforge_bindings.multi import SpeciesType, SpeciesTypeComponentIndex, SpeciesTypeInstance
from sbmlforge_bindings.sbml import Model
from sbmlforge_bindings.support.errors import suggestion

from ..errors import LimitError, ModelError, SbmlforgeWarning

MAX_DEPTH = 64
MAX_PARTS = 10_000

_BIONETGEN_INDEX = re.compile(r"cmp_(\w+)_M(\d{1,6})(?:_C(\d{1,6}))?")


@dataclass(eq=False, slots=True)
class Component:
    """A species type as a whole, or one instance at any depth in it."""

    type: SpeciesType
    instance: SpeciesTypeInstance | None
    parent: Component | None
    children: list[Component] = field(default_factory=list)

    @property
    def id(self) -> str:
        return (self.instance or self.type).id or ""

    def descendants(self) -> Iterator[Component]:
        """This component and all in it, parents first."""
        stack = [self]
        while stack:
            component = stack.pop()
            yield component
            stack += reversed(component.children)


class Components:
    """Unfolds the species types of a model, and resolves references into them."""

    def __init__(self, model: Model) -> None:
        self.types = {kind.id: kind for kind in model.multi.species_types}
        self._indexes: dict[str, list[SpeciesTypeComponentIndex]] = {}
        for kind in self.types.values():
            for index in kind.species_type_component_indexes:
                self._indexes.setdefault(index.id, []).append(index)
        self.guesses: dict[str, None] = {}
        """References that name nothing as written, yet have one clear meaning."""

    def type(self, id: str) -> SpeciesType:
        if id not in self.types:
            raise ModelError(f"There is no species type {id!r}.{suggestion(id, self.types)}")
        return self.types[id]

    def unfold(self, id: str) -> Component:
        root = Component(self.type(id), None, None)
        pending: list[tuple[Component, tuple[str, ...]]] = [(root, (id,))]
        for component, path in pending:
            for instance in component.type.species_type_instances:
                inner = instance.species_type
                if inner in path:
                    raise ModelError(f"The species type {inner!r} contains itself.")
                child = Component(self.type(inner), instance, component)
                component.children.append(child)
                pending.append((child, (*path, inner)))
            if len(pending) > MAX_PARTS or len(path) > MAX_DEPTH:
                raise LimitError(
                    f"The species type {id!r} has more than {MAX_PARTS:,} parts, "
                    f"or more than {MAX_DEPTH} levels of them."
                )
        return root

    def find(self, scope: Component, name: str, active: tuple[int, ...] = ()) -> Component:
        """The one component in `scope` that has this id, index or type."""
        if len(active) > MAX_DEPTH:
            raise LimitError(f"The index {name!r} ends a chain of more than {MAX_DEPTH} indexes.")
        found = self._declared(scope, name, active)
        if not found and name != scope.type.id:
            for inner in scope.descendants():
                found += self._declared(inner, name, active)
        found = found or [c for c in scope.descendants() if name in (c.type.id, c.id)]
        found = list(dict.fromkeys(found or self._guess(scope, name, active)))
        if len(found) == 1:
            return found[0]
        if found:
            raise ModelError(
                f"{name!r} names {len(found)} components of the species type {scope.type.id!r}. "
                "Tell them apart with a speciesTypeComponentIndex."
            )
        known = [c.id for c in scope.descendants()]
        known += [index.id for index in scope.type.species_type_component_indexes]
        raise ModelError(
            f"The species type {scope.type.id!r} has no component {name!r}."
            + suggestion(name, known)
        )

    def warn_of_guesses(self) -> None:
        if self.guesses:
            names = ", ".join(list(self.guesses)[:4]) + (", ..." if len(self.guesses) > 4 else "")
            message = f"Some components are not declared where they are used: {names}."
            warnings.warn(message, SbmlforgeWarning, stacklevel=3)

    def _declared(self, scope: Component, name: str, active: tuple[int, ...]) -> list[Component]:
        index = scope.type.species_type_component_indexes.get(name)
        if index is not None and id(index) not in active:
            return [self._follow(scope, index, active)]
        return [child for child in scope.children if child.id == name]

    def _follow(
        self, scope: Component, index: SpeciesTypeComponentIndex, active: tuple[int, ...]
    ) -> Component:
        active = (*active, id(index))
        if index.identifying_parent:
            scope = self.find(scope, index.identifying_parent, active)
        return self.find(scope, index.component, active)

    def _guess(self, scope: Component, name: str, active: tuple[int, ...]) -> list[Component]:
        """Published files misspell an id, borrow another type's index, or leave indexes out."""
        found = [c for c in scope.children if c.id.replace("_", "") == name.replace("_", "")]
        if not found and (parts := _BIONETGEN_INDEX.fullmatch(name)) and parts[1] == scope.type.id:
            # BioNetGen numbers the molecules of a type, and the sites of each, from 1.
            molecules = scope.children if scope.type.in_species_type_bonds else [scope]
            found = molecules[int(parts[2]) - 1 : int(parts[2])]
            if found and parts[3]:
                found = found[0].children[int(parts[3]) - 1 : int(parts[3])]
        if not found and not active:
            for index in self._indexes.get(name, ()):
                try:
                    found.append(self._follow(scope, index, ()))
                except ModelError:
                    continue
        if len(set(found)) == 1:
            self.guesses[f"{name!r} in {scope.type.id!r} is read as {_path(found[0])!r}"] = None
        return found


def _path(component: Component) -> str:
    ids = [component.id]
    while component.parent is not None and component.parent.parent is not None:
        component = component.parent
        ids.append(component.id)
    return ".".join(reversed(ids))
