"""Model definitions, external ones, and the submodels that instantiate them."""

from __future__ import annotations

import re

from sbmlforge_bindings.comp import ExternalModelDefinition, Submodel
from sbmlforge_bindings.sbml import Document, Model

from ...comp.definitions import Definition
from ...comp.errors import Breach
from ...comp.resolvers import NotFetched
from ..context import Context
from ..diagnostic import Fault, Faults
from ..graphs import chain, cycle_through, tangles
from ..registry import not_checked, rule
from ..values import is_id, quoted
from .composition import composition, definition

not_checked("comp-10101", "A document uses the package only by declaring its namespace.")
not_checked("comp-10311 comp-20309", "Every attribute value is a string.")
not_checked(
    "comp-20203 comp-20204 comp-21007 comp-21008 comp-21009 comp-21105",
    "The specification has withdrawn it.",
)

# RFC 3986, with any character that anyURI would escape taken as escaped.
_URI = re.compile(
    r"""(?: [A-Za-z][A-Za-z0-9+.-]*: | (?![^/?\#]*:) )
        (?: //(?:[^/?\#\[\]@]*@)? (?:\[[0-9A-Za-z:.]+\]|[^/?\#\[\]@:]*) (?::[0-9]*)? (?![^/?\#])
            | (?!//) )
        [^\#\[\]]* (?:\#[^\#\[\]]*)?""",
    re.VERBOSE,
)


@rule("comp-10302", "The models of a document have different ids.", on=Document)
def model_ids_differ(document: Document, context: Context) -> Faults:
    models: list[Model | ExternalModelDefinition] = [inner.model for inner in context.models]
    models += context.all(ExternalModelDefinition)
    first: dict[str, Model | ExternalModelDefinition] = {}
    for model in sorted(models, key=lambda model: model.line or 0):
        if model.id and (other := first.setdefault(model.id, model)) is not model:
            where = f" on line {other.line}" if other.line else ""
            message = f"The {context.tag(other)}{where} has the id {model.id!r} too."
            yield Fault(message, at=model, value=model.id)


@rule("comp-20307", "The source of an external model is a URI.", on=ExternalModelDefinition)
def source_is_a_uri(link: ExternalModelDefinition, context: Context) -> Faults:
    if link.source and not _URI.fullmatch(link.source):
        yield Fault(f"source={quoted(link.source)} is not a URI.", value=link.source)


def _breach(link: ExternalModelDefinition, context: Context, number: str) -> Faults:
    """Why the chain that starts here breaks, if it is for this rule to say."""
    if not link.source or not _URI.fullmatch(link.source):
        return
    library = composition(context).library
    try:
        library.external(link, library.main)
    except Breach as error:
        if error.rule == number and (number != "comp-20305" or is_id(link.model_ref or "x")):
            message = error.cause if error.subject is link else f"Further along, in {error}"
            untried = isinstance(error.__cause__, NotFetched)
            yield Fault(message, value=error.value, severity="warning" if untried else None)


@rule(
    "comp-20304",
    "The source of an external model is a readable SBML document, in Version 1 of Level 3.",
    on=ExternalModelDefinition,
)
def source_is_sbml(link: ExternalModelDefinition, context: Context) -> Faults:
    library = composition(context).library
    if faults := list(_breach(link, context, "comp-20304")):
        yield from faults
    elif link.source and _URI.fullmatch(link.source) and context.package_version("comp") == "V1":
        level = library.source(link, library.main).level
        if level != 3:
            yield Fault(f"{link.source!r} is in Level {level}, not Level 3.", value=link.source)


@rule("comp-20305", "The source holds the model that is asked for.", on=ExternalModelDefinition)
def source_has_the_model(link: ExternalModelDefinition, context: Context) -> Faults:
    return _breach(link, context, "comp-20305")


@rule(
    "comp-20306",
    "The md5 of an external model is that of its source.",
    on=ExternalModelDefinition,
    severity="warning",
)
def checksum_matches(link: ExternalModelDefinition, context: Context) -> Faults:
    if not list(_breach(link, context, "comp-20304")):
        changed = composition(context).library.changed.get(id(link))
        if changed is not None:
            yield Fault(changed.cause, value=link.md5)


@rule("comp-20310", "A chain of external models ends in a model.", on=ExternalModelDefinition)
def chain_ends(link: ExternalModelDefinition, context: Context) -> Faults:
    return _breach(link, context, "comp-20310")


@rule("comp-20615", "A submodel's modelRef names a model of its document.", on=Submodel)
def model_exists(submodel: Submodel, context: Context) -> Faults:
    library = composition(context).library
    if is_id(submodel.model_ref) and submodel.model_ref not in library.main.models:
        try:
            library.instantiated(submodel, library.main)
        except Breach as error:
            yield Fault(error.cause, value=submodel.model_ref)


@rule("comp-20616", "A model is not its own submodel.", on=Submodel)
def not_its_own_model(submodel: Submodel, context: Context) -> Faults:
    if submodel.model_ref and submodel.model_ref == context.model.id:
        yield Fault("It instantiates the model that holds it.", value=submodel.model_ref)


@rule("comp-20617", "A model does not contain itself through other models.", on=Document)
def no_cycle(document: Document, context: Context) -> Faults:
    library = composition(context).library
    edges: dict[Definition, dict[Definition, Submodel]] = {}
    # For each model, the submodel of this document through which it is first reached.
    entries: dict[Definition, Submodel] = {}
    stack = [definition(inner) for inner in context.models]
    while stack:
        outer = stack.pop()
        if outer in edges:
            continue
        edges[outer] = {}
        for submodel in outer.submodels:
            try:
                inner = library.instantiated(submodel, outer.origin)
            except Breach:
                continue
            own = outer.origin is library.main
            if not (own and inner is outer):
                edges[outer].setdefault(inner, submodel)
                entries.setdefault(inner, submodel if own else entries[outer])
                stack.append(inner)
    for tangle in tangles(edges):
        cycle = cycle_through(tangle[0], tangle, edges)
        at = edges[cycle[0]][cycle[1]] if cycle[0].origin is library.main else entries[cycle[0]]
        route = chain([step.model.id or "model" for step in cycle])
        yield Fault(f"It leads to a model that contains itself: {route}.", at, at.model_ref)
