"""Compartment types and composite compartments, resolved to the places that molecules can be in."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Mapping
from itertools import product

from sbmlforge_bindings.multi import CompartmentReference
from sbmlforge_bindings.sbml import Compartment, Model
from sbmlforge_bindings.support.errors import suggestion

from ..errors import LimitError, ModelError
from .graph import Place

MAX_SCENES = 10_000

Scene = Mapping[str, str]
"""For each compartment that a rule or pattern names, the actual compartment that it applies in."""


class Compartments:
    """The compartments of a model. A type stands for itself if it has no instance, or if it is
    among `inhabited`."""

    def __init__(self, model: Model, inhabited: Collection[str] = ()) -> None:
        self._all = {compartment.id: compartment for compartment in model.compartments}
        self._instances: dict[str, list[str]] = {id: [] for id in self._all}
        for id, compartment in self._all.items():
            template = compartment.multi.compartment_type
            if template and self.is_type(template):
                self._instances[template].append(id)
        for id, instances in self._instances.items():
            if not instances or id in inhabited:
                instances.append(id)
        self._spans: list[tuple[str, set[Place]]] | None = None

    def __getitem__(self, id: str) -> Compartment:
        if id not in self._all:
            raise ModelError(f"There is no compartment {id!r}.{suggestion(id, self._all)}")
        return self._all[id]

    def is_type(self, id: str) -> bool:
        return bool(self[id].multi.is_type)

    def is_composite(self, id: str) -> bool:
        return bool(self._references(id))

    def instances(self, id: str) -> list[str]:
        return self._instances[self[id].id or ""]

    def scenes(self, ids: Iterable[str]) -> list[Scene]:
        """Every way to choose an instance of each of these compartments."""
        named = dict.fromkeys(ids)
        for id in list(named):
            if id in self.instances(id):
                named.update(dict.fromkeys(r.compartment for r in self._references(id)))
        choices = [self.instances(id) for id in named]
        if math.prod(map(len, choices)) > MAX_SCENES:
            raise LimitError(
                f"The compartments {', '.join(named)} combine in more than {MAX_SCENES:,} ways."
            )
        scenes = [dict(zip(named, choice, strict=True)) for choice in product(*choices)]
        return [scene for scene in scenes if self._adjoins(scene)]

    def owner(self, reference: str, likely: Iterable[str | None]) -> str:
        """The composite compartment that has this reference. Their ids are unique only locally."""
        for candidates in ([id for id in likely if id in self._all], self._all):
            owners = [
                id for id in candidates if id and reference in [r.id for r in self._references(id)]
            ]
            if owners and (candidates is not self._all or len(owners) == 1):
                return owners[0]
        raise ModelError(f"{reference!r} does not name exactly one compartment reference.")

    def place(self, scene: Scene, compartment: str, reference: str | None = None) -> Place:
        actual = scene[compartment]
        if reference is None:
            return Place(actual)
        # An instance's references follow those of its type: by id, or else by position.
        own = [r.id for r in self._references(actual)]
        ids = own if reference in own else [r.id for r in self._references(compartment)]
        places = self._places(scene, actual)
        if reference not in ids[: len(places)]:
            raise ModelError(f"The compartment {actual!r} has no part for {reference!r}.")
        return places[ids.index(reference)]

    def home(self, places: set[Place], preferred: Collection[str] = ()) -> str:
        """The compartment of a complex whose molecules are in these places."""
        if len(places) == 1:
            return next(iter(places)).compartment
        if self._spans is None:
            self._spans = [
                (id, {Place(id), *self._places(scene, id)})
                for id in self._all
                if self._references(id) and id in self.instances(id)
                for scene in self.scenes([id])
            ]
        homes = [id for id, span in self._spans if places <= span]
        if not homes:
            names = " and ".join(sorted(repr(place.compartment) for place in places))
            raise ModelError(f"A complex spans {names}, but no composite compartment joins them.")
        return next((id for id in preferred if id in homes), homes[0])

    def _references(self, id: str) -> list[CompartmentReference]:
        own = self[id].multi
        if not own.compartment_references and own.compartment_type:
            own = self[own.compartment_type].multi
        return list(own.compartment_references)

    def _places(self, scene: Scene, actual: str) -> list[Place]:
        parts = [scene.get(r.compartment, r.compartment) for r in self._references(actual)]
        return [Place(part, parts[:i].count(part)) for i, part in enumerate(parts)]

    def _adjoins(self, scene: Scene) -> bool:
        """Beside a composite compartment, the type of its parts means one of those parts."""
        for composite in scene.values():
            parts = {place.compartment for place in self._places(scene, composite)}
            for id, actual in scene.items():
                if actual not in parts and not parts.isdisjoint(self.instances(id)):
                    return False
        return True
