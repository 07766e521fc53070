"""What an id of an instance is called in the flat model, and how its value is scaled there."""

from __future__ import annotations

from typing import NamedTuple

from sbmlforge_bindings.comp import ReplacedElement
from sbmlforge_bindings.sbml import InitialAssignment, LocalParameter, Parameter, Reaction
from sbmlforge_bindings.support.objects import Element, ListOf
from sbmlforge_bindings.support.tree import Name

from .definitions import identifiers
from .factors import ONE, Factor
from .instances import Instance, starts
from .replacements import Place, Replacements

# The name of a product spells out its factors, so it grows with the square of the depth.
_LONGEST_PRODUCT = 400
_MOST_FACTORS = 200


class Dangling(Exception):
    """A reference to something that the flat model lacks. The text completes "..., which"."""


class Reference(NamedTuple):
    id: str
    factor: Factor = ONE
    """The flat value divided by the instance's value."""


class Scales(NamedTuple):
    """What turns the time and extent of an instance into those of the main model."""

    time: Factor = ONE
    extent: Factor = ONE

    @property
    def rate(self) -> Factor:
        return self.extent / self.time


class Names:
    def __init__(self, top: Instance, replacements: Replacements) -> None:
        self.products: list[tuple[Instance, Parameter, InitialAssignment]] = []
        """The parameters that stand for the product of nested conversion factors."""
        self.varying: set[str] = set()
        """The conversion factors that are not constant."""
        self._replacements = replacements
        self._scales = {top: Scales()}
        self._products: dict[Factor, Factor] = {}
        self._taken: set[str] = set()
        self._by_prefix: dict[Instance, dict[str, Instance]] = {}
        self._open: list[tuple[Instance, str]] = []

    def find(self, instance: Instance, space: str, name: str) -> Reference:
        """What a reference inside an instance becomes."""
        obj = instance.definition.ids[space].get(name)
        if obj is not None:
            return self.of(Place(instance, obj), space, name)
        # Base units and scoped ids are not in the index, and the main model is not judged here.
        if space not in ("SId", "ID") or instance.parent is None:
            return Reference(name)
        raise Dangling(f"the {instance.definition.describe()} does not define")

    def of(self, place: Place, space: str, name: str) -> Reference:
        """What a reference to an element becomes, given its id in a space."""
        factor, frame, replaced = ONE, place.instance, False
        for link in self._replacements.route(place):
            if isinstance(link.directive, ReplacedElement):
                if isinstance(place.obj, Reaction) and frame.depth > link.named.instance.depth:
                    factor *= self.scales(frame).rate / self.scales(link.named.instance).rate
                frame = link.to.instance
                if (stated := link.directive.conversion_factor) and space == "SId":
                    factor *= self._factor(frame, stated, link.directive, "comp-21006")
            place, replaced = link.to, True
        self._check_stays(place)
        if replaced:
            if isinstance(place.obj, LocalParameter) and space == "SId":
                raise Dangling(f"is replaced by the local {place.describe()}")
            name = identifiers(place.obj).get(space, "")
        adopted = self._replacements.fates[place.instance].adopted.get(id(place.obj))
        flat = (adopted and adopted.get(space)) or (name and place.instance.prefix + name)
        if not flat:
            raise Dangling(f"is replaced by the {place.describe()}, and that has no such id")
        if isinstance(place.obj, Reaction) and space == "SId":
            factor *= self.scales(frame).rate
        return Reference(flat, factor)

    def scales(self, instance: Instance) -> Scales:
        if instance not in self._scales:
            parent, submodel = instance.parent, instance.submodel
            assert parent is not None and submodel is not None
            time, extent = self.scales(parent)
            if name := submodel.time_conversion_factor:
                own = self._factor(parent, name, submodel, "comp-20622")
                time = self._product(instance, own, time)
            if name := submodel.extent_conversion_factor:
                own = self._factor(parent, name, submodel, "comp-20623")
                extent = self._product(instance, own, extent)
            self._scales[instance] = Scales(time, extent)
        return self._scales[instance]

    def _check_stays(self, place: Place) -> None:
        instance, obj = place
        fate = self._replacements.fates[instance]
        if fate.dropped or id(obj) in fate.gone:
            raise Dangling("is deleted")
        model = instance.definition.model
        if instance.parent is not None and (
            obj is model
            or (isinstance(obj, ListOf) and instance.definition.parents[id(obj)] is model)
        ):
            raise Dangling("is merged into the main model")

    def _factor(self, instance: Instance, name: str, user: Element, rule: str) -> Factor:
        """The value that a parameter has inside an instance."""
        parameter = instance.definition.ids["SId"].get(name)
        if not isinstance(parameter, Parameter):
            cause = f"The conversion factor {name!r} is no parameter of its model."
            raise instance.fault(rule, cause, user, name)
        if (instance, name) in self._open or len(self._open) > _MOST_FACTORS:
            raise instance.fault(
                rule, f"The conversion factor {name!r} converts itself.", user, name
            )
        self._open.append((instance, name))
        place = Place(instance, parameter)
        try:
            found = self.of(place, "SId", name)
        except Dangling as error:
            cause = f"The conversion factor is {name!r}, which {error}."
            raise instance.fault(rule, cause, user, name) from None
        finally:
            self._open.pop()
        *_, last = (place, *(link.to for link in self._replacements.route(place)))
        if not getattr(last.obj, "constant", False):
            self.varying.add(found.id)
        return Factor((found.id,)) / found.factor

    def _product(self, instance: Instance, inner: Factor, outer: Factor) -> Factor:
        """One new parameter for two nested factors, so that formulas stay short."""
        product = inner * outer
        names = product.above + product.below
        if not (inner and outer and product.above) or not self.varying.isdisjoint(names):
            return product
        if product not in self._products:
            name = "_times_".join(product.above) + "".join(f"_over_{n}" for n in product.below)
            name = name if len(name) <= _LONGEST_PRODUCT else f"{instance.prefix}factor"
            while name in self._taken or self._exists(instance, name):
                name += "_"
            self._taken.add(name)
            math = Factor(product.above[1:], product.below).times(Name(product.above[0]))
            parameter = Parameter(id=name, constant=True)
            self.products.append((instance, parameter, InitialAssignment(symbol=name, math=math)))
            self._products[product] = Factor((name,))
        return self._products[product]

    def _exists(self, instance: Instance, name: str) -> bool:
        """Whether an element of any instance has this flat id."""
        while instance.parent is not None:
            instance = instance.parent
        while name[len(instance.prefix) :] not in instance.definition.ids["SId"]:
            if instance not in self._by_prefix:
                self._by_prefix[instance] = {c.prefix: c for c in instance.children.values()}
            inner = self._by_prefix[instance]
            start = next((start for start in starts(name) if start in inner), None)
            if start is None:
                return False
            instance = inner[start]
        return True
