"""Questions about the species and species types of a model. Each takes objects or their ids."""

from __future__ import annotations

from sbmlforge_bindings.multi import SpeciesType
from sbmlforge_bindings.sbml import Document, Model, Species

from ..documents import Source, load
from ..errors import ArgumentError, ModelError
from .canonical import canonical
from .compartments import Compartments
from .matching import Complex, Matcher
from .notation import format_complex, format_pattern
from .patterns import Pattern, Patterns
from .structures import Structures
from .symmetry import pattern_graph


def is_fully_defined(model: Source | Model, species: Species | str) -> bool:
    """Whether a species is one pool: no site or feature is left open, and its compartment is no
    type. A species without a species type is one."""
    subject = _Subject(model)
    found = subject.species(species)
    if subject.patterns.compartments.is_type(found.compartment):
        return False
    return not found.multi.species_type or subject.patterns.unplaced(found).is_complete()


def count_matches(model: Source | Model, species: Species | str, pattern: Species | str) -> int:
    """In how many ways a pattern fits into a species whose sites and features are all defined.

    As in BioNetGen, every way counts: a symmetric dimer matches its own pattern twice.
    """
    subject = _Subject(model)
    found, wanted = subject.species(species), subject.species(pattern)
    if not (found.multi.species_type and wanted.multi.species_type):
        return int(found.id == wanted.id)
    whole = subject.as_declared(found)
    if not whole.is_complete() or len(whole.graph.pieces()) > 1:
        raise ArgumentError(f"{found.id!r} is itself a pattern, so it cannot be matched.")
    target = Complex(whole.graph, canonical(whole.graph), found.compartment)
    scenes = subject.patterns.compartments.scenes([wanted.compartment])
    options = [subject.as_declared(wanted), *(subject.patterns.placed(wanted, s) for s in scenes)]
    distinct = {tuple(option.graph.places): Matcher(option) for option in options}.values()
    return sum(matcher.count(target) for matcher in distinct)


def matches(model: Source | Model, species: Species | str, pattern: Species | str) -> bool:
    """Whether a pattern fits a species, or a part of it."""
    return count_matches(model, species, pattern) > 0


def canonical_form(model: Source | Model, item: Species | SpeciesType | str) -> str:
    """A key that two species, or two species types, share exactly if they are the same, however
    their parts are ordered, named or nested into subcomplexes. Compare it; do not parse it."""
    subject = _Subject(model)
    found = subject.item(item)
    if isinstance(found, SpeciesType):
        return canonical(pattern_graph(Pattern(subject.patterns.structures[found.id].graph))).key
    if not found.multi.species_type:
        return found.id
    return f"{found.compartment} {canonical(pattern_graph(subject.as_declared(found))).key}"


def same(
    model: Source | Model, first: Species | SpeciesType | str, second: Species | SpeciesType | str
) -> bool:
    """Whether two species, or two species types, are the same."""
    model = _Subject(model).model
    return canonical_form(model, first) == canonical_form(model, second)


def to_bngl(model: Source | Model, item: Species | SpeciesType | str) -> str:
    """A species, pattern or species type in BioNetGen's notation, such as `A(b!1,y~P).B(a!1)`."""
    subject = _Subject(model)
    found, structures = subject.item(item), subject.patterns.structures
    if isinstance(found, SpeciesType):
        return format_complex(structures[found.id].graph, structures.state_names)
    if not found.multi.species_type:
        return f"{found.id}()"
    pattern = subject.as_declared(found)
    if pattern.is_complete() and len(pattern.graph.pieces()) == 1:
        target = Complex(pattern.graph, canonical(pattern.graph), found.compartment)
        return format_complex(target.graph, structures.state_names)
    return format_pattern(pattern, structures.state_names)


class _Subject:
    def __init__(self, source: Source | Model) -> None:
        model = source if isinstance(source, Model) else load(source, Document).model
        if model is None:
            raise ModelError("The document has no model.")
        self.model = model
        self.patterns = Patterns(Structures(model), Compartments(model))

    def species(self, species: Species | str) -> Species:
        return self.model.species[species] if isinstance(species, str) else species

    def item(self, item: Species | SpeciesType | str) -> Species | SpeciesType:
        if isinstance(item, str):
            return self.model.multi.species_types.get(item) or self.model.species[item]
        return item

    def as_declared(self, species: Species) -> Pattern:
        """The pattern in the compartments that it names, whether they are types or not."""
        return self.patterns.placed(species, {species.compartment: species.compartment})
