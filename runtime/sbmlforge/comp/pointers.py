"""What a port, deletion or replacement points to."""

from __future__ import annotations

from typing import NamedTuple

from sbmlforge_bindings.comp import Deletion, Port, ReplacedBy, ReplacedElement, SBaseRef, Submodel
from sbmlforge_bindings.support.errors import suggestion
from sbmlforge_bindings.support.objects import Element

from .definitions import Definition
from .errors import Breach, breach
from .library import Library
from .unknown import hidden_ids


class Kind(NamedTuple):
    """One of the four ways to point."""

    field: str
    attribute: str
    space: str
    noun: str
    rule: str


KINDS = (
    Kind("port_ref", "portRef", "PortSId", "port", "comp-20701"),
    Kind("id_ref", "idRef", "SId", "element with the id", "comp-20702"),
    Kind("unit_ref", "unitRef", "UnitSId", "unit definition", "comp-20703"),
    Kind("meta_id_ref", "metaIdRef", "ID", "element with the metaid", "comp-20704"),
)
_SUGGESTION_BUDGET = 60_000


class Target(NamedTuple):
    path: tuple[Submodel, ...]
    """The submodels that lead from the model with the pointer to `definition`."""
    definition: Definition
    obj: Element

    @property
    def key(self) -> tuple[int, ...]:
        """Equal for the targets that are one element of one instance."""
        return (*map(id, self.path), id(self.obj))


class Pointers:
    """Follows each pointer once. It leads to the same place in every instance of its model."""

    def __init__(self, library: Library) -> None:
        self._library = library
        self._targets: dict[int, Target | None] = {}
        self._hidden: dict[Definition, set[str]] = {}
        self._open: set[int] = set()
        self._budget = _SUGGESTION_BUDGET  # keeps the time linear when many pointers dangle

    def target(self, pointer: SBaseRef, home: Definition) -> Target | None:
        """The element that a pointer of `home` means; None if it is in an unknown package."""
        key = id(pointer)
        if key not in self._targets:
            if key in self._open or len(self._open) > 200:
                raise _fault("comp-20803", "The port leads back to itself.", pointer, home)
            self._open.add(key)
            try:
                self._targets[key] = self._follow(pointer, home)
            finally:
                self._open.remove(key)
        return self._targets[key]

    def _submodel(self, pointer: SBaseRef, home: Definition) -> Submodel | None:
        """The submodel in which the search starts; None for a port, which starts at home."""
        if isinstance(pointer, Deletion):
            owner = home.parents[id(home.parents[id(pointer)])]
            assert isinstance(owner, Submodel)
            return owner
        if not isinstance(pointer, ReplacedElement | ReplacedBy):
            return None
        name = pointer.submodel_ref or ""
        found = home.ids["SId"].get(name)
        if isinstance(found, Submodel):
            return found
        hint = self._suggest(name, [submodel.id or "" for submodel in home.submodels])
        rule = "comp-21104" if isinstance(pointer, ReplacedBy) else "comp-21004"
        raise _fault(rule, f"There is no submodel {name!r}.{hint}", pointer, home, name)

    def _follow(self, pointer: SBaseRef, home: Definition) -> Target | None:
        path: tuple[Submodel, ...] = ()
        definition, submodel, step = home, self._submodel(pointer, home), pointer
        while True:
            if submodel is not None:
                path += (submodel,)
                definition = self._library.instantiated(submodel, definition.origin)
            found = self._step(step, definition, home)
            if found is None:
                return None
            path, definition = path + found.path, found.definition
            if step.sbase_ref is None:
                return Target(path, definition, found.obj)
            if not isinstance(found.obj, Submodel):
                cause = f"It has an sBaseRef, but {definition.describe(found.obj)} is no submodel."
                raise _fault("comp-20705", cause, step, home)
            submodel, step = found.obj, step.sbase_ref

    def _step(self, step: SBaseRef, definition: Definition, home: Definition) -> Target | None:
        kinds = [kind for kind in KINDS if getattr(step, kind.field)]
        if len(kinds) != 1:
            cause = "It needs exactly one of portRef, idRef, unitRef and metaIdRef."
            raise _fault("comp-20713" if kinds else "comp-20712", cause, step, home)
        kind = kinds[0]
        name = getattr(step, kind.field)
        known = definition.ids[kind.space]
        obj = known.get(name)
        if obj is None or obj is definition.model:
            if kind.space in ("SId", "ID") and name in self._hidden_ids(definition):
                return None
            hint = "" if obj else self._suggest(name, list(known) if self._budget > 0 else [])
            cause = f"The {definition.describe()} has no {kind.noun} {name!r}.{hint}"
            raise _fault(kind.rule, cause, step, home, name)
        if isinstance(obj, Port) and (kind.space == "PortSId" or step.sbase_ref is not None):
            return self.target(obj, definition)
        return Target((), definition, obj)

    def _hidden_ids(self, definition: Definition) -> set[str]:
        if definition not in self._hidden:
            self._hidden[definition] = hidden_ids(definition)
        return self._hidden[definition]

    def _suggest(self, name: str, known: list[str]) -> str:
        self._budget -= len(known)
        return suggestion(name[:200], known) if self._budget > 0 else ""


def _fault(
    rule: str, cause: str, step: SBaseRef, home: Definition, value: str | None = None
) -> Breach:
    return breach(rule, cause, step, home.origin.location, value)
