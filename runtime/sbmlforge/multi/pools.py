"""The species of an expanded model: one for each complex, and a total for each pattern."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Iterable

from sbmlforge_bindings.sbml import AssignmentRule, Model, Parameter, Species

from ..math import Apply, Math, Name
from .formulas import add_up, factor
from .matching import Complex, Matcher
from .notation import format_complex, word
from .patterns import Patterns

_STEM_LENGTH = 40


class Ids:
    """Hands out ids that the model does not have yet."""

    def __init__(self, taken: Iterable[str | None]) -> None:
        self._taken = set(taken)

    def new(self, wish: str) -> str:
        while wish in self._taken:
            wish += "_"
        self._taken.add(wish)
        return wish


class Pools:
    """Adds species and totals to `model`."""

    def __init__(self, model: Model, patterns: Patterns, ids: Ids) -> None:
        self._model, self._patterns, self._ids = model, patterns, ids
        self.species: dict[Complex, Species] = {}
        self.ranks: dict[Complex, int] = {}
        """The position of each complex among the species."""
        self._sums: dict[tuple[str | None, str, bool], tuple[Species, Name]] = {}

    def name(self, origins: dict[Complex, Species]) -> None:
        """Make a species of each complex that has none, the small ones first."""
        states = self._patterns.structures.state_names
        placed = len({target.compartment for target in origins}) > 1
        names = {}
        for target in origins.keys() - self.species.keys():
            prefix = f"@{target.compartment}:" if placed else ""
            names[target] = prefix + format_complex(target.graph, states, target.spans)
        for target in sorted(names, key=lambda c: (c.size, names[c], c.key)):
            pattern = origins[target]
            self.species[target] = species = Species(
                id=self._ids.new(_stable_id(target)),
                name=names[target],
                compartment=target.compartment,
                initial_amount=0.0,
                substance_units=pattern.substance_units,
                has_only_substance_units=bool(pattern.has_only_substance_units),
                boundary_condition=False,
                constant=False,
                conversion_factor=pattern.conversion_factor,
            )
            self._model.species.append(species)
        self.ranks = {target: rank for rank, target in enumerate(self.species)}

    def quantity(self, target: Complex, pattern: Species) -> Math:
        """The amount or the concentration of a complex: whichever the pattern's id means."""
        species = self.species[target]
        name = Name(species.id)
        if bool(species.has_only_substance_units) == bool(pattern.has_only_substance_units):
            return name
        operator = "times" if pattern.has_only_substance_units else "divide"
        return Apply(operator, (name, Name(species.compartment)))

    def sum(self, pattern: Species, compartment: str, once: bool) -> Name:
        """The name of a pattern's total in one compartment. `define_totals` gives it its value."""
        instances = self._patterns.compartments.instances(pattern.compartment)
        if not once and (compartment == pattern.compartment or len(instances) == 1):
            return Name(pattern.id)
        key = pattern.id, compartment, once
        if key not in self._sums:
            place = f"_{compartment}" if compartment != pattern.compartment else ""
            id = self._ids.new(f"{pattern.id}{place}_{'sum' if once else 'total'}")
            self._sums[key] = pattern, Name(id)
        return self._sums[key][1]

    def define_totals(self, patterns: Iterable[Species]) -> None:
        """Turn pattern species into sums, and add the sums that formulas asked for."""
        rules = self._model.rules
        for pattern in patterns:
            total = self._total(pattern, pattern.compartment, once=False)
            rules.append(AssignmentRule(variable=pattern.id, math=total))
            pattern.initial_amount = pattern.initial_concentration = None
            pattern.boundary_condition, pattern.constant = True, False
        for (_, compartment, once), (pattern, name) in self._sums.items():
            self._model.parameters.append(Parameter(id=name.id, constant=False))
            total = self._total(pattern, compartment, once)
            rules.append(AssignmentRule(variable=name.id, math=total))

    def _total(self, pattern: Species, compartment: str, once: bool) -> Math:
        """A complex counts once, or else once for each set of its molecules that matches."""
        matchers = [
            Matcher(self._patterns.placed(pattern, scene))
            for scene in self._patterns.compartments.scenes([pattern.compartment])
            if compartment in (pattern.compartment, scene[pattern.compartment])
        ]
        terms = []
        for target, species in self.species.items():
            count = sum(matcher.occurrences(target) for matcher in matchers)
            if count:
                term = _converted(species, compartment, bool(pattern.has_only_substance_units))
                terms.append(term if once or count == 1 else Apply("times", (factor(count), term)))
        return add_up(terms)


def _converted(species: Species, compartment: str, as_amount: bool) -> Math:
    """What a species adds to an amount, or to a concentration in `compartment`."""
    term: Math = Name(species.id)
    if not species.has_only_substance_units:
        if not as_amount and species.compartment == compartment:
            return term
        term = Apply("times", (term, Name(species.compartment)))
    return term if as_amount else Apply("divide", (term, Name(compartment)))


def _stable_id(target: Complex) -> str:
    """The molecules, and a digest of the structure: the same whatever else the network holds."""
    graph = target.graph
    counts = Counter(sorted(word(graph.parts[node].name) for node in graph.molecules()))
    stem = "_".join(name if n == 1 else f"{name}x{n}" for name, n in counts.items())
    digest = hashlib.blake2b(f"{target.compartment} {target.key}".encode(), digest_size=4)
    return f"{'_' * stem[:1].isdigit()}{stem[:_STEM_LENGTH]}_{digest.hexdigest()}"
