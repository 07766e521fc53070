"""Expanding a rule-based model into a core SBML model."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count

from sbmlforge_bindings.sbml import (
    Document,
    FunctionDefinition,
    KineticLaw,
    Model,
    Reaction,
)
from sbmlforge_bindings.support.meta import info
from sbmlforge_bindings.support.objects import clone, peek, walk

from .._unread import refuse_unread
from ..comp import flatten, is_composed
from ..documents import Source, load
from ..errors import ModelError, UnsupportedError
from ..math import Inliner, Malformed, Math, Name
from .compartments import Compartments
from .leftovers import Made, check_assignments, reconnect, size_types
from .network import MAX_REACTIONS, MAX_SPECIES, Limits, Network
from .patterns import Patterns
from .pools import Ids, Pools
from .reactions import Reactions
from .rules import is_rule, read_rules
from .seeds import inhabited, plant
from .structures import Structures


def _uses_multi(document: Document) -> bool:
    if "multi" in document.packages:
        return True
    plugin = document.model and peek(document.model, "multi")
    return bool(plugin and plugin.species_types)


def expand(
    source: Source,
    *,
    max_size: int | None = None,
    max_species: int = MAX_SPECIES,
    max_reactions: int = MAX_REACTIONS,
    max_iterations: int | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Document:
    """Apply the rules to the fully defined species until nothing new appears.

    The result is a new document in core SBML, in which each pattern species is the total of the
    complexes that match it. Complexes of more than `max_size` molecules are left out, with a
    warning. Passing any other limit is a `LimitError` that names the rule that keeps growing.
    """
    limits = Limits(max_species, max_reactions, max_iterations, max_size)
    document = load(source, Document)
    document = flatten(document) if is_composed(document) else clone(document)
    if document.model is not None and _uses_multi(document):
        _expand(document.model, limits, progress)
        for element in walk(document):
            if "multi" in info(element).plugins:
                setattr(element, "multi", None)  # noqa: B010
    if document.level == 3:
        document.disable("multi")
    return document


def _expand(model: Model, limits: Limits, progress: Callable[[int, int], None] | None) -> None:
    refuse_unread(model, "multi")
    compartments = Compartments(model, inhabited(model))
    patterns = Patterns(Structures(model), compartments)
    ids = Ids(getattr(element, "id", None) for element in walk(model))
    pools = Pools(model, patterns, ids)
    reactions = Reactions(model, patterns, pools, ids)
    network = Network(compartments, limits)
    typed = [species for species in model.species if species.multi.species_type]
    sources = [reaction for reaction in model.reactions if is_rule(reaction, model)]
    for reaction in sources:
        _check_rule(reaction)
    check_assignments(model, sources)

    pools.species.update(plant(model, patterns, network))
    inline = Inliner({f.id: f.math for f in model.function_definitions})
    rules = [rule for source in sources for rule in read_rules(source, model, patterns, inline)]
    laws = {rule: reactions.law(rule) for rule in rules}
    patterns.structures.components.warn_of_guesses()
    if typed and not pools.species and all(rule.reactants for rule in rules):
        raise ModelError(
            "No species is fully defined, so the rules have nothing to start from. Give an initial "
            "amount to the species whose sites are all unbound and whose features all have a value."
        )
    network.grow(laws, progress)

    _rewrite_formulas(model, sources, reactions)
    seeds = {id(species) for species in pools.species.values()}
    pools.name(network.origins)
    made: dict[int, Made] = {id(source): Made(source, [], []) for source in sources}
    numbers = {id(source): _numbered(source, network, ids) for source in sources}
    for rule, law in laws.items():
        key = id(rule.reaction)
        into = made[key].reverse if rule.reverse else made[key].forward
        into += reactions.of(rule, law, network.events[rule].values(), numbers[key][rule.reverse])
    successors = {key: [*forward, *reverse] for key, (_, forward, reverse) in made.items()}
    model.reactions[:] = [new for old in model.reactions for new in successors.get(id(old), [old])]
    totals = [species for species in typed if id(species) not in seeds]
    pools.define_totals(totals)
    size_types(model, compartments, {species.compartment for species in totals})
    reconnect(model, made.values())


def _check_rule(reaction: Reaction) -> None:
    math = reaction.kinetic_law.math if reaction.kinetic_law else None
    if isinstance(math, Malformed):
        raise ModelError(f"The rate law of rule {reaction.id!r} is malformed: {math.reason}")
    if (fbc := peek(reaction, "fbc")) and (fbc.lower_flux_bound or fbc.upper_flux_bound):
        raise UnsupportedError(
            f"Rule {reaction.id!r} has flux bounds, which cannot be shared among its reactions."
        )


def _numbered(source: Reaction, network: Network, ids: Ids) -> list[Iterator[str]]:
    """The ids for each direction. A rule that gives one reaction hands its id on."""
    sizes = {r: len(groups) for r, groups in network.events.items() if r.reaction is source}
    if [size for rule, size in sizes.items() if size] == [1] and not any(r.reverse for r in sizes):
        return [iter([source.id])]

    def numbers(suffix: str) -> Iterator[str]:
        return (ids.new(f"{source.id}{suffix}_{number}") for number in count(1))

    return [numbers(""), numbers("_rev")]


def _rewrite_formulas(model: Model, rules: list[Reaction], reactions: Reactions) -> None:
    """Replace the package's attributes on `ci` outside the rules."""
    done = {id(rule.kinetic_law) for rule in rules}
    for element in list(walk(model)):
        math = getattr(element, "math", None)
        if math is None or id(element) in done or isinstance(element, FunctionDefinition):
            continue
        local = element.local_parameters.ids() if isinstance(element, KineticLaw) else []
        shared: dict[str, Math] = {name: Name(name) for name in local}

        def meaning(node: Math, shared: dict[str, Math] = shared) -> Math:
            return reactions.meaning(node, {}, shared) if isinstance(node, Name) else node

        if (changed := math.rewrite(meaning)) != math:
            setattr(element, "math", changed.with_source(None))  # noqa: B010
