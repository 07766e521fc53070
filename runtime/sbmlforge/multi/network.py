"""Applying rules to species until nothing new appears."""

from __future__ import annotations

import heapq
import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product

from sbmlforge_bindings.sbml import Species

from ..errors import ArgumentError, LimitError, ModelError, SbmlforgeWarning
from .canonical import canonical
from .compartments import Compartments
from .graph import NONE, Graph
from .matching import Complex
from .rate_laws import Event, RateLaw
from .rules import Rule
from .transformation import Match

MAX_SPECIES = 20_000
MAX_REACTIONS = 250_000
ENDLESS_SIZE = 100
"""With no `max_size`, a complex of more molecules shows that the network has no end."""
JUNCTION_SIZE = 12
"""With no `max_size`, the bound on complexes that span compartments. They form lattices."""
_TRIES_PER_REACTION = 20


@dataclass(frozen=True, slots=True)
class Limits:
    max_species: int
    max_reactions: int
    max_iterations: int | None
    max_size: int | None

    def __post_init__(self) -> None:
        for name in self.__slots__:
            if (value := getattr(self, name)) is not None and not value >= 1:
                raise ArgumentError(f"{name} must be at least 1, not {value}.")


class Network:
    """The complexes that can arise, and the events that make and use them."""

    def __init__(self, compartments: Compartments, limits: Limits) -> None:
        self._compartments, self._limits = compartments, limits
        self._known: dict[tuple[str, str], Complex] = {}
        self._queue: list[tuple[int, int, int, Complex]] = []
        self._iteration = 0
        self._reactions = self._tries = 0
        self._makers: Counter[str] = Counter()
        self._cut: dict[str, None] = {}
        self.origins: dict[Complex, Species] = {}
        """For each complex, the species that declares it or the pattern that first made it."""
        self.events: dict[Rule, dict[tuple[tuple[int, ...], ...], Counter[Event]]] = {}
        """For each rule, its events, grouped into those with the same reactants and products."""

    def seed(self, graph: Graph, species: Species) -> Complex:
        return self._add(graph, species, [species.compartment])

    def grow(
        self, laws: dict[Rule, RateLaw], progress: Callable[[int, int], None] | None = None
    ) -> None:
        self.events = {rule: {} for rule in laws}
        found: dict[Rule, list[list[Match]]] = {
            rule: [[] for _ in range(rule.transformation.arity)] for rule in laws
        }
        self._iteration = 1
        for rule, law in laws.items():
            if not found[rule]:
                self._apply(rule, law, ())
        while self._queue:
            iteration, _, _, newest = heapq.heappop(self._queue)
            self._iteration = iteration + 1
            for rule, law in laws.items():
                # Each combination is tried once: when its newest complex is at its last position.
                earlier = found[rule]
                for position in range(len(earlier)):
                    if fresh := rule.transformation.matches(position, newest):
                        options = [*earlier[:position], fresh, *earlier[position + 1 :]]
                        for matches in product(*options):
                            self._apply(rule, law, matches)
                        earlier[position] += fresh
            if progress:
                progress(len(self._known) - len(self._queue), len(self._known))
        self._warn()

    def _apply(self, rule: Rule, law: RateLaw, matches: Sequence[Match]) -> None:
        self._tries += 1
        if self._tries > _TRIES_PER_REACTION * self._limits.max_reactions:
            raise self._endless(rule, "has more matches than can be tried", "max_reactions")
        if self._must_overflow(rule, matches):
            self._cut[rule.reaction.id] = None
            return
        graphs = rule.transformation.apply(matches)
        reactants = tuple([match.complex for match in matches])
        if graphs is None or not self._fit(rule, graphs, reactants):
            return
        patterns = {p.position: p.species for p in reversed(rule.products)}
        known = len(self._known)
        made = []
        for position, graph in enumerate(graphs):
            pattern = patterns.get(position) or rule.reactants[0].species
            likely = [rule.scene.get(pattern.compartment, ""), *(c.compartment for c in reactants)]
            try:
                made.append(self._add(graph, pattern, likely))
            except ModelError as error:
                raise ModelError(f"Rule {rule.reaction.id!r}: {error}") from None
        key = tuple(sorted(map(id, reactants))), tuple(sorted(map(id, made)))
        if key[0] == key[1] and not _has_plain_participants(rule):
            return
        events = self.events[rule].get(key)
        if events is None:
            events = self.events[rule][key] = Counter()
            self._reactions += 1
        events[Event(reactants, tuple(made), law.counts(matches, made))] += 1
        self._check_limits(rule, len(self._known) - known)

    def _add(self, graph: Graph, origin: Species, likely: list[str]) -> Complex:
        form = canonical(graph)
        compartment = self._compartments.home(set(form.places), likely)
        found = self._known.get((compartment, form.key))
        if found is None:
            found = self._known[compartment, form.key] = Complex(graph, form, compartment)
            self.origins[found] = origin
            # The largest first: endless growth then shows at once, not after thousands of species.
            iteration = self._iteration if self._limits.max_iterations else 0
            heapq.heappush(self._queue, (iteration, -found.size, len(self._known), found))
        return found

    def _must_overflow(self, rule: Rule, matches: Sequence[Match]) -> bool:
        """Under a bound, most pairs are too large to join, and need not be put together."""
        bound = self._limits.max_size
        if bound is None or not rule.transformation.only_joins:
            return False
        return sum([match.complex.size for match in matches]) > bound

    def _fit(self, rule: Rule, graphs: list[Graph], reactants: Sequence[Complex]) -> bool:
        bound = self._limits.max_size
        for graph in graphs:
            size = graph.parents.count(NONE)
            if size <= (bound or JUNCTION_SIZE) or any(size <= c.size for c in reactants):
                continue
            if bound or len(set(graph.places)) > 1:
                self._cut[rule.reaction.id] = None
                return False
            if size > ENDLESS_SIZE:
                raise LimitError(
                    f"Rule {rule.reaction.id!r} keeps growing complexes: it made one of {size} "
                    f"molecules, past the limit of {ENDLESS_SIZE}. The network is probably "
                    "endless. Set max_size (--max-size) to leave out complexes above some size."
                )
        return True

    def _check_limits(self, rule: Rule, new: int) -> None:
        limits = self._limits
        if new:
            self._makers[rule.reaction.id] += new
            if len(self._known) > limits.max_species:
                raise self._endless(None, f"passed {limits.max_species:,} species", "max_species")
            if limits.max_iterations and self._iteration > limits.max_iterations:
                problem = f"still grows after {limits.max_iterations:,} iterations"
                raise self._endless(rule, problem, "max_iterations")
        if self._reactions > limits.max_reactions:
            raise self._endless(rule, f"passed {limits.max_reactions:,} reactions", "max_reactions")

    def _endless(self, rule: Rule | None, problem: str, limit: str) -> LimitError:
        culprit = rule.reaction.id if rule else self._makers.most_common(1)[0][0]
        return LimitError(
            f"The network {problem}, and rule {culprit!r} keeps adding to it. Raise {limit} "
            f"(--{limit.replace('_', '-')}), or bound the complexes with max_size (--max-size)."
        )

    def _warn(self) -> None:
        messages = []
        if self._cut:
            what = f"of more than {self._limits.max_size} molecules"
            if self._limits.max_size is None:
                what = f"that span compartments and have more than {JUNCTION_SIZE} molecules"
            messages.append(
                f"The network is cut off: it leaves out complexes {what}, made by "
                f"{_listed(list(self._cut))}. Check that results hold with a larger max_size."
            )
        used = {rule.reaction.id for rule, events in self.events.items() if events}
        idle = {r.reaction.id: None for r in self.events if r.reaction.id not in used}
        if names := [name for name in idle if name not in self._cut]:
            messages.append(f"No reaction comes of {_listed(names)}.")
        for message in messages:
            warnings.warn(message, SbmlforgeWarning, stacklevel=4)


def _has_plain_participants(rule: Rule) -> bool:
    typed = {id(p.reference) for p in (*rule.reactants, *rule.products)}
    return len(typed) < len(rule.reaction.reactants) + len(rule.reaction.products)


def _listed(rules: list[str]) -> str:
    more = f" and {len(rules) - 5} more" if len(rules) > 5 else ""
    return f"rule{'s' * (len(rules) > 1)} {', '.join(map(repr, rules[:5]))}{more}"
