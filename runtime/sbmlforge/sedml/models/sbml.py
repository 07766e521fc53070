"""SBML models in an experiment."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from sbmlforge_bindings.sbml import Document
from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.parsing import parse_xml

from ... import documents
from ...errors import ModelError, UnsupportedError
from ..kisao import AMOUNT, CONCENTRATION
from ..notices import warn
from ..trees import Element, element_id, local_name
from .loaded import LoadedModel, Target

if TYPE_CHECKING:
    from ...fbc import FluxProblem
    from ...sbml.translation import Translation
    from ...simulation.system import System

_VALUES = {
    "species": ("initialConcentration", "initialAmount"),
    "specie": ("initialAmount",),
    "compartment": ("size", "volume"),
    "parameter": ("value",),
    "localParameter": ("value",),
    "speciesReference": ("stoichiometry",),
    "fluxBound": ("value",),
}
# No SBML attributes, but the usual way to name the results of flux balance.
_RESULTS = {
    "reaction": ("flux", "reducedCost", "minFlux", "maxFlux"),
    "objective": ("value",),
    "species": ("shadowPrice",),
}


class SbmlModel(LoadedModel):
    """An SBML model of any level, with any packages."""

    @cached_property
    def document(self) -> Document:
        """The model as typed objects, flattened with files from the experiment's archive."""
        source = self._around.sources.path(self.location)
        document = documents.load(documents.from_element(self.tree, source=source), Document)
        if "comp" not in document.packages:
            return document
        from ...comp import Resolved, flatten

        top = str(document.source)

        def resolve(source: str, base: str | None) -> Resolved:
            return Resolved(
                *self._around.sources.read(source, self.location if base == top else base)
            )

        return flatten(document, resolver=resolve)

    def is_composed(self) -> bool:
        return self.tree.find("{*}model/{*}listOfSubmodels") is not None

    def _flatten(self) -> Element:
        return parse_xml(documents.to_xml(self.document))

    def __getstate__(self) -> dict[str, object]:
        return {"document": self.document, "settings": self.settings}

    @cached_property
    def translation(self) -> Translation:
        from ...sbml.translation import translate

        translation = translate(self.document)
        absent = {id_ for id_ in translation.species if id_ in translation.missing}
        for variable in translation.system.variables if absent else ():
            if variable.id.strip("[]") in absent and variable.assignment is None:
                variable.value = 0.0
        return translation

    @property
    def system(self) -> System:
        return self.translation.system

    @cached_property
    def flux_problem(self) -> FluxProblem:
        from ...fbc import FluxProblem

        return FluxProblem(self.document)

    @staticmethod
    def value_attributes(element: Element) -> tuple[str, ...]:
        return _VALUES.get(local_name(element.tag), ())

    @staticmethod
    def allows(element: Element, attribute: str) -> bool:
        if attribute.startswith("{"):
            return True
        tag = local_name(element.tag)
        known = [info for info in meta.tables("sbml").values() if info.tag == tag]
        return not known or any(a.name == attribute for info in known for a in info.attributes)

    def identify(self, element: Element, aspect: int | None, attribute: str | None) -> str:
        tag, name = local_name(element.tag), _name(element)
        above = {local_name(ancestor.tag): ancestor for ancestor in element.iterancestors()}
        if "modelDefinition" in above:
            raise ModelError(
                f"{name} belongs to a model definition. Name it in one instance, by the id that "
                f"it has in the flat model: submodel__{name}"
            )
        if name is None or tag not in (*_VALUES, *_RESULTS):
            what = f"<{tag}> {name!r}" if name else f"a <{tag}> without an id"
            raise UnsupportedError(f"{what} is no quantity of the model")
        if attribute not in (None, *_VALUES.get(tag, ()), *_RESULTS.get(tag, ())):
            raise UnsupportedError(f"the attribute {attribute} of {name} is not its value")
        if tag not in ("species", "specie"):
            if aspect is not None:
                raise ModelError(f"{name} is no species, so it has no amount or concentration")
            local = "kineticLaw" in above and "reaction" in above
            return f"{_name(above['reaction'])}.{name}" if local else name
        if aspect == CONCENTRATION or (aspect is None and attribute == "initialConcentration"):
            return f"[{name}]"
        return name if aspect == AMOUNT or attribute else self.translation.symbol(name)

    def meaning(self, id_: str) -> str:
        return self.translation.symbol(id_)

    def feeds_initial_values(self, target: Target) -> bool:
        model = self.document.model
        formulas = [a.math for a in model.initial_assignments if a.math] if model else []
        return any(target.id.strip("[]") in formula.names() for formula in formulas)

    def require_values(self, changes: Mapping[str, float]) -> None:
        translation = self.translation
        if translation.missing:
            absent = [id_ for id_ in translation.species if id_ in translation.missing]
            translation.require_values([*changes, *absent])
            if unset := [id_ for id_ in absent if not {id_, f"[{id_}]"} & changes.keys()]:
                warn(f"These species have no initial value, and start at 0: {', '.join(unset)}.")

    def _by_custom(self, id_: str) -> str:
        model = self.document.model
        species = model.species.get(id_) if model else None
        if model is None or species is None or f"[{id_}]" not in self.ids:
            return id_
        compartment = model.compartments[species.compartment]
        if compartment.size is None or compartment.spatial_dimensions == 0:
            return id_
        if compartment.size != 1 or compartment.constant is False:
            warn(
                "Before L1V4 a species stands for its concentration in a deterministic "
                "simulation, even with hasOnlySubstanceUnits, as in other tools."
            )
        return f"[{id_}]"

    def particles_per_amount(self, target: Target) -> float:
        from ...math.arithmetic import AVOGADRO
        from ...units import Units
        from ...units.declarations import Declarations

        model = self.document.model
        assert model is not None
        units = Declarations(model, self.document.level or 3).substance(model.species[target.id])
        for kind, particles in (("mole", AVOGADRO), ("item", 1), ("dimensionless", 1)):
            if units is not None and units.same_dimension(Units(kind)):
                return units.factor_to(Units(kind)) * particles
        raise ModelError(f"{target.id} is not declared in moles or items, so it cannot be counted")


def _name(element: Element) -> str | None:
    level_1 = "level1" in str(element.tag)
    return element.get("name") if level_1 else element_id(element)
