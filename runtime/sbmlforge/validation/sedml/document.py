"""The document as a whole."""

from __future__ import annotations

from sbmlforge_bindings import sedml
from sbmlforge_bindings.support import meta

from ..context import Context
from ..diagnostic import Fault, Faults
from ..registry import rule
from .references import reached


@rule("sedml-10101", "The namespace is that of the level and version.", on=sedml.SedDocument)
def namespace_fits_version(document: sedml.SedDocument, context: Context) -> Faults:
    if document.level is None or document.version is None:
        return
    stated = meta.modules()["sedml"].versions.get(f"L{document.level}V{document.version}")
    if stated is None:
        yield f"SED-ML has no Level {document.level} Version {document.version}."
    elif document.namespace != stated.namespace:
        message = f"{stated.name} has the namespace {stated.namespace}, not {document.namespace}."
        yield Fault(message, value=document.namespace)


@rule("sedml-20250", "A document has an output.", on=sedml.SedDocument, severity="warning")
def has_output(document: sedml.SedDocument, context: Context) -> Faults:
    if not document.outputs:
        yield "It has no output, so a run shows nothing."


def _used(context: Context) -> set[int]:
    return reached(context, context.document.outputs)


@rule("sedml-21250", "Each task leads to an output.", on=sedml.AbstractTask, severity="warning")
def task_is_used(task: sedml.AbstractTask, context: Context) -> Faults:
    # An estimation changes its model, and so counts for every later task on it.
    fits = isinstance(task, sedml.ParameterEstimationTask)
    model = context.find(getattr(task, "model_reference", None)) if fits else None
    used = context.cached(_used)
    if context.document.outputs and id(task) not in used and id(model) not in used:
        yield "No output depends on it."


@rule(
    "sedml-21550",
    "Each data generator leads to an output.",
    on=sedml.DataGenerator,
    severity="warning",
)
def generator_is_used(generator: sedml.DataGenerator, context: Context) -> Faults:
    if context.document.outputs and id(generator) not in context.cached(_used_or_fitted):
        yield "No output depends on it."


def _used_or_fitted(context: Context) -> set[int]:
    return context.cached(_used) | reached(context, context.all(sedml.FitMapping))
