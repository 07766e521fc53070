"""Models and their changes."""

from __future__ import annotations

import os
import re
from itertools import pairwise

from sbmlforge_bindings import sedml
from sbmlforge_bindings.support.parsing import parse_xml

from ...errors import Error
from ...sedml.archive import normalise
from ...sedml.models import ChangeError
from ...sedml.notices import collecting
from ...sedml.remote import is_remote
from ..context import Context
from ..diagnostic import Fault, Faults
from ..graphs import chain, cycles
from ..registry import rule
from ..values import quoted, split_name
from . import files
from .targets import is_xpath, repair_faults, sentence, syntax_faults

_TEXT_LANGUAGES = ("bngl", "hoc", "kappa", "smoldyn", "zginml", "xpp")
_ROOTS = {"sbml": "sbml", "cellml": "model"}


def language_of(model: sedml.Model) -> str:
    """Such as `sbml`. Before L1V4 a model need not say."""
    return (model.language or "xml").lower().rpartition(":")[2].partition(".")[0]


def is_xml(model: sedml.Model | None) -> bool:
    return model is not None and language_of(model) not in _TEXT_LANGUAGES


def _base(model: sedml.Model, context: Context) -> str | None:
    source = model.source.strip()
    if source.startswith("#") or (source != model.id and source in context.document.models):
        return source.removeprefix("#")
    return None


@rule("sedml-20305", "A model's language is a URN.", on=sedml.Model)
def language_is_urn(model: sedml.Model, context: Context) -> Faults:
    if model.language and not re.fullmatch(r"urn:[\w-]+:\S+", model.language, re.I):
        message = f"language={quoted(model.language)} is no URN such as urn:sedml:language:sbml."
        yield Fault(message, value=model.language)


@rule("sedml-20350", "No model derives from itself.", on=sedml.SedDocument)
def sources_have_no_cycle(document: sedml.SedDocument, context: Context) -> Faults:
    edges = {model.id: [_base(model, context) or ""] for model in document.models if model.id}
    for cycle in cycles(edges):
        yield Fault(f"It derives from itself: {chain(cycle)}.", document.models[cycle[0]])


@rule("sedml-20351", "Computed changes do not read each other's models.", on=sedml.SedDocument)
def changes_have_no_cycle(document: sedml.SedDocument, context: Context) -> Faults:
    read = {
        model.id: [
            variable.model_reference
            for change in model.changes
            for variable in getattr(change, "variables", ())
            if variable.model_reference not in (None, model.id)
        ]
        for model in document.models
        if model.id
    }
    edges = {id_: [*read[id_], _base(document.models[id_], context) or ""] for id_ in read}
    for cycle in cycles(edges):
        if any(after in read[before] for before, after in pairwise(cycle)):
            yield Fault(
                f"Its changes depend on themselves: {chain(cycle)}.", document.models[cycle[0]]
            )


def unreachable(source: str, error: Error, context: Context) -> Fault:
    """A file that could not be read. If it may exist elsewhere, the document is not at fault."""
    source = source.strip()
    own = context.document.source
    outside = normalise(source) is None and own is not None and os.path.isfile(own.parent / source)
    if is_remote(source) or outside or (own is None and context.resolver is None):
        return Fault(f"{quoted(source)} is not at hand, so it is not checked.", severity="info")
    return Fault(sentence(error), value=source)


@rule("sedml-20352", "A model's source exists.", on=sedml.Model)
def source_exists(model: sedml.Model, context: Context) -> Faults:
    if (base := _base(model, context)) is not None:
        if context.find(base, sedml.Model) is None:
            hint = context.suggest(base, sedml.Model)
            yield Fault(f"source={quoted(model.source)} names no model.{hint}", value=model.source)
    elif model.source:
        try:
            with collecting([]):
                context.cached(files.sources).read(model.source)
        except Error as error:
            yield unreachable(model.source, error, context)


@rule("sedml-20353", "A model is in the language that it states.", on=sedml.Model)
def source_is_in_language(model: sedml.Model, context: Context) -> Faults:
    language = language_of(model)
    if (base_id := _base(model, context)) is not None:
        base = context.find(base_id, sedml.Model)
        if base and model.language and base.language and language_of(base) != language:
            yield f"It is in {language}, but derives from a model in {language_of(base)}."
        return
    try:
        with collecting([]):
            location, content = context.cached(files.sources).read(model.source)
    except Error:
        return
    if language in _ROOTS:
        try:
            namespace, name = split_name(parse_xml(content, location).tag)
        except Error as error:
            yield f"{location} is not {language}. {sentence(error)}"
            return
        if name != _ROOTS[language] or language not in namespace:
            yield f"{location} holds <{name}> in {quoted(namespace)}, which is not {language}."


@rule(
    "sedml-20354",
    "A model's source is no URN.",
    on=sedml.Model,
    versions="L1V4-",
    severity="warning",
)
def source_is_no_urn(model: sedml.Model, context: Context) -> Faults:
    if model.source.strip().lower().startswith("urn:"):
        yield Fault("Few tools can resolve a URN: give a path or a URL.", value=model.source)


@rule("sedml-20355", "Only a model in XML has an addXML.", on=sedml.AddXML)
@rule("sedml-20356", "Only a model in XML has a removeXML.", on=sedml.RemoveXML)
@rule("sedml-20357", "Only a model in XML has a changeXML.", on=sedml.ChangeXML)
def xml_change_needs_xml(change: sedml.Change, context: Context) -> Faults:
    if (model := context.ancestor(change, sedml.Model)) and not is_xml(model):
        yield f"The model is in {language_of(model)}, which is not XML."


@rule("sedml-20551", "The target of an addXML is an XPath.", on=sedml.AddXML)
@rule("sedml-20651", "The target of a changeAttribute is an XPath.", on=sedml.ChangeAttribute)
@rule("sedml-22651", "The target of a changeXML is an XPath.", on=sedml.ChangeXML)
@rule("sedml-22751", "The target of a removeXML is an XPath.", on=sedml.RemoveXML)
@rule("sedml-23651", "The target of a computeChange is an XPath.", on=sedml.ComputeChange)
def target_is_xpath(change: sedml.Change, context: Context) -> Faults:
    if change.target and is_xml(context.ancestor(change, sedml.Model)):
        yield from syntax_faults(context, change, change.target)


@rule("sedml-20550", "An addXML points into its model.", on=sedml.AddXML)
@rule("sedml-20650", "A changeAttribute points into its model.", on=sedml.ChangeAttribute)
@rule("sedml-22650", "A changeXML points into its model.", on=sedml.ChangeXML)
@rule("sedml-22750", "A removeXML points into its model.", on=sedml.RemoveXML)
@rule("sedml-23650", "A computeChange points into its model.", on=sedml.ComputeChange)
def change_applies(change: sedml.Change, context: Context) -> Faults:
    model = context.ancestor(change, sedml.Model)
    if model is None or not change.target or not is_xpath(change.target):
        return
    loaded = files.model(context, model.id)
    if not isinstance(loaded, Error):
        yield from repair_faults(context, change, change.target, loaded)
    elif isinstance(loaded, ChangeError) and loaded.change is change:
        cause = loaded.__cause__ or loaded
        # A missing child, or a fault in the math, has its own rule.
        if "target" in str(cause) or isinstance(change, sedml.ChangeAttribute):
            yield Fault(sentence(cause), value=change.target)


@rule("sedml-20552", "An addXML holds elements.", on=sedml.AddXML)
@rule("sedml-22652", "A changeXML holds elements.", on=sedml.ChangeXML)
def new_xml_is_elements(change: sedml.AddXML | sedml.ChangeXML, context: Context) -> Faults:
    if change.new_xml is not None:
        wrapper = change.new_xml.view()
        if any((text or "").strip() for text in (wrapper.text, *(c.tail for c in wrapper))):
            yield "Its newXML has text outside any element."
        elif next(wrapper.iterchildren("*"), None) is None:
            yield "Its newXML holds no element."


@rule("sedml-20553", "What an addXML adds is in a namespace of the model.", on=sedml.AddXML)
@rule("sedml-22653", "What a changeXML puts in is in a namespace of the model.", on=sedml.ChangeXML)
def new_xml_has_namespace(change: sedml.AddXML | sedml.ChangeXML, context: Context) -> Faults:
    for element in change.new_xml.view().iterchildren("*") if change.new_xml else ():
        namespace, name = split_name(element.tag)
        if namespace in ("", context.document.namespace):
            where = "SED-ML's namespace" if namespace else "no namespace"
            yield Fault(f"<{name}> is in {where}: declare the model's on it.", value=name)
