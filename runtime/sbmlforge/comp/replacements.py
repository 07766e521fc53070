"""What deletions and replacements make of each element of each instance."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from sbmlforge_bindings.comp import Deletion, ReplacedBy, ReplacedElement, Submodel
from sbmlforge_bindings.sbml import LocalParameter
from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.objects import Element, walk

from .definitions import Definition, identifiers
from .errors import Breach, within
from .instances import Instance
from .pointers import Pointers

Directive = Deletion | ReplacedElement | ReplacedBy


class Place(NamedTuple):
    """One element of one instance."""

    instance: Instance
    obj: Element

    def same(self, other: Place) -> bool:
        return self.instance is other.instance and self.obj is other.obj

    def describe(self) -> str:
        chain = " > ".join(self.instance.chain)
        return self.instance.definition.describe(self.obj) + (f" of {chain}" if chain else "")


class Link(NamedTuple):
    """Where the references to a replaced element go."""

    to: Place
    directive: ReplacedElement | ReplacedBy
    named: Place
    """What the directive points to, which may itself be replaced by something further in."""


@dataclass(slots=True)
class Fate:
    """The changes to one instance, by the identity of the objects of its definition."""

    dropped: bool = False
    """The whole instance is deleted or replaced."""
    removed: dict[int, Element] = field(default_factory=dict)
    """The objects that are deleted or replaced, without those inside them."""
    gone: set[int] = field(default_factory=set)
    """With those inside them."""
    links: dict[int, Link] = field(default_factory=dict)
    adopted: dict[int, dict[str, str]] = field(default_factory=dict)
    """The flat ids, by space, that an object takes over from the one that it stands in for."""


class Replacements:
    def __init__(self, instances: list[Instance], pointers: Pointers) -> None:
        self.fates: defaultdict[Instance, Fate] = defaultdict(Fate)
        self.ignored: dict[int, str] = {}
        """A sentence for each directive that points into an unknown package."""
        self.idle: list[Breach] = []
        """The deletions of what is replaced already. They are invalid, but change nothing."""
        self._pointers = pointers
        self._directives: dict[Definition, list[Directive]] = {}
        # An outer model can delete an inner one's directives, so those in force are found from
        # the outside in. They act from the inside out, each on the result of those before.
        in_force = [(instance, list(self._in_force(instance))) for instance in instances]
        for instance, directives in reversed(in_force):
            for directive, target in directives:
                if isinstance(directive, Deletion):
                    self._delete(instance, directive, self._heir(target))
                else:
                    self._replace(instance, directive, target)

    def route(self, place: Place) -> Iterator[Link]:
        """The links from an element to the one that finally stands for it."""
        while link := self.fates[place.instance].links.get(id(place.obj)):
            yield link
            place = link.to

    def _in_force(self, instance: Instance) -> Iterator[tuple[Directive, Place]]:
        fate = self.fates[instance]
        if instance.parent is not None:
            outer = self.fates[instance.parent]
            fate.dropped = outer.dropped or id(instance.submodel) in outer.gone
        if fate.dropped:
            return
        cancelled = set(fate.gone)
        for directive in self._directives_of(instance.definition):
            if id(directive) in cancelled or not (target := self._target(instance, directive)):
                continue
            by = isinstance(directive, ReplacedBy)
            loser = _owner(instance, directive) if by else target
            if meta.info(loser.obj).module == "comp":
                self.fates[loser.instance].gone.update(map(id, walk(loser.obj)))
                # A submodel that is deleted still takes with it those that it has replaced.
                if isinstance(loser.obj, Submodel):
                    kept = (o for o in walk(loser.obj) if isinstance(o, ReplacedElement))
                    self.fates[loser.instance].gone.difference_update(map(id, kept))
            yield directive, target

    def _directives_of(self, definition: Definition) -> list[Directive]:
        if definition not in self._directives:
            found = [obj for obj in definition.objects if isinstance(obj, Directive)]
            self._directives[definition] = sorted(found, key=lambda d: not isinstance(d, Deletion))
        return self._directives[definition]

    def _target(self, instance: Instance, directive: Directive) -> Place | None:
        definition = instance.definition
        if isinstance(directive, ReplacedElement) and directive.deletion:
            if isinstance(definition.ids["SId"].get(directive.deletion), Deletion):
                return None
            cause = f"There is no deletion {directive.deletion!r}."
            raise instance.fault("comp-21005", cause, directive, directive.deletion)
        try:
            target = self._pointers.target(directive, definition)
        except Breach as error:
            first = (
                definition.parents[id(definition.parents[id(directive)])]
                if isinstance(directive, Deletion)
                else definition.ids["SId"].get(directive.submodel_ref or "")
            )
            raise within(error, instance.children.get(id(first), instance).chain) from None
        if target is None:
            cause = f"The {definition.describe(directive)} points into an unknown package"
            if isinstance(directive, ReplacedBy):
                raise instance.fault("comp-20702", f"{cause}.", directive)
            self.ignored[id(directive)] = f"{cause}, and is ignored."
            return None
        for submodel in target.path:
            instance = instance.children[id(submodel)]
        return Place(instance, target.obj)

    def _heir(self, place: Place) -> Place:
        """The element that bears this one's name, after any `replacedBy`."""
        for link in self.route(place):
            if not isinstance(link.directive, ReplacedBy):
                break
            place = link.to
        return place

    def _delete(self, instance: Instance, deletion: Deletion, target: Place) -> None:
        if id(target.obj) in self.fates[target.instance].links:
            cause = f"It points to {target.describe()}, which is replaced."
            self.idle.append(instance.fault("comp-20714", cause, deletion))
        self._remove(target)

    def _remove(self, place: Place) -> None:
        fate = self.fates[place.instance]
        if id(place.obj) not in fate.removed:
            fate.removed[id(place.obj)] = place.obj
            fate.gone.update(map(id, walk(place.obj)))

    def _replace(
        self, instance: Instance, directive: ReplacedElement | ReplacedBy, target: Place
    ) -> None:
        owner, heir = _owner(instance, directive), self._heir(target)
        fate = self.fates[heir.instance]
        earlier = fate.links.get(id(heir.obj))
        if earlier is None and id(heir.obj) in fate.removed:
            cause = f"It points to {target.describe()}, which is deleted."
            raise instance.fault("comp-20714", cause, directive)
        if isinstance(directive, ReplacedBy):
            old, new = owner, target
            if not isinstance(owner.obj, LocalParameter):
                names = {space: instance.prefix + n for space, n in identifiers(owner.obj).items()}
                fate.adopted.setdefault(id(heir.obj), {}).update(names)
        elif earlier is None:
            old, new = heir, owner
        else:
            factor = getattr(earlier.directive, "conversion_factor", None)
            if earlier.to.same(owner) and factor == directive.conversion_factor:
                return
            cause = f"{earlier.to.describe()} replaces {target.describe()} already."
            raise instance.fault("comp-20714", f"The {cause}", directive)
        if any(link.to.same(old) for link in self.route(new)):
            cause = f"The {old.describe()} and the {new.describe()} replace each other."
            raise instance.fault("comp-20714", cause, directive)
        self.fates[old.instance].links[id(old.obj)] = Link(new, directive, target)
        self._remove(old)


def _owner(instance: Instance, directive: Directive) -> Place:
    parents = instance.definition.parents
    owner = parents[id(directive)]
    return Place(instance, owner if isinstance(directive, ReplacedBy) else parents[id(owner)])
