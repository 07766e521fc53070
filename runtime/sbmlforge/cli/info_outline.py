"""What `info` says of each kind of document. It must describe invalid ones too."""

from __future__ import annotations

import zipfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from sbmlforge_bindings import sbml
from sbmlforge_bindings.support import meta

from ..documents import parse, read
from ..errors import UnsupportedError

if TYPE_CHECKING:
    from sbmlforge_bindings import sedml


class Section(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]


def outline_of_file(path: Path) -> tuple[list[str], list[Section]]:
    """The opening lines, and a section for each kind of object."""
    if path.is_dir() or zipfile.is_zipfile(path):
        from ..validation.sedml.archives import holds_experiments

        if holds_experiments(path):
            return [path.absolute().name, "COMBINE archive"], list(_archive_sections(path))
    return _outline(read(path))


def _archive_sections(path: Path) -> Iterator[Section]:
    from ..sedml import open_archive

    with open_archive(path) as archive:
        yield Section("Files", ("location",), [(location,) for location in archive.locations])
        for location in archive.experiments:
            for section in _outline(parse(archive.read(location), source=location))[1]:
                yield section._replace(title=f"{section.title} in {location}")


def _outline(document: Any) -> tuple[list[str], list[Section]]:
    if isinstance(document, sbml.Document):
        heading = [f"SBML Level {document.level} Version {document.version}"]
        if document.packages:
            packages = (f"{name} {version}" for name, version in document.packages.items())
            heading[0] += f", with {', '.join(packages)}"
        model = document.model
        if model is None:
            return [*heading, "The document has no model."], []
        name = f"{model.name} ({model.id})" if model.name and model.id else model.name or model.id
        sections = [*_core_sections(model), *_package_sections(document, model)]
        return [name or "Unnamed model", *heading], sections

    from sbmlforge_bindings import sedml

    if isinstance(document, sedml.SedDocument):
        heading = [f"SED-ML Level {document.level} Version {document.version}"]
        return heading, list(_experiment_sections(document))
    raise UnsupportedError("this is neither an SBML nor a SED-ML document")


def _fields(title: str, objects: Iterable[Any], *fields: str) -> Section:
    """A section with one column per field. `kind` is the object's element name."""
    rows = [
        [meta.info(obj).tag if field == "kind" else getattr(obj, field, None) for field in fields]
        for obj in objects
    ]
    return Section(title, [field.replace("_", " ") for field in fields], rows)


def _core_sections(model: sbml.Model) -> Iterator[Section]:
    yield _fields("Compartments", model.compartments, "id", "size", "name")
    yield Section(
        "Species",
        ("id", "compartment", "amount", "concentration", "role", "name"),
        [
            (s.id, s.compartment, s.initial_amount, s.initial_concentration, _role(s), s.name)
            for s in model.species
        ],
    )
    yield _fields("Parameters", model.parameters, "id", "value", "units", "name")
    yield Section(
        "Reactions",
        ("id", "equation", "rate"),
        [(r.id, _equation(r), _math(r.kinetic_law)) for r in model.reactions],
    )
    yield _fields("Functions", model.function_definitions, "id", "math")
    yield _fields("Initial assignments", model.initial_assignments, "symbol", "math")
    yield _fields("Rules", model.rules, "kind", "variable", "math")
    yield Section(
        "Events",
        ("id", "trigger", "delay", "assignments"),
        [(e.id, _math(e.trigger), _math(e.delay), _assignments(e)) for e in model.events],
    )
    yield _fields("Constraints", model.constraints, "math")


def _math(holder: Any) -> object:
    return None if holder is None else holder.math


def _role(species: sbml.Species) -> str:
    return "constant" if species.constant else "boundary" if species.boundary_condition else ""


def _assignments(event: sbml.Event) -> str:
    return "; ".join(f"{a.variable} = {a.math}" for a in event.event_assignments if a.math)


def _equation(reaction: sbml.Reaction) -> str:
    def term(reference: sbml.SpeciesReference) -> str:
        if reference.stoichiometry_math is not None:
            return f"({reference.stoichiometry_math.math}) {reference.species}"
        count = reference.stoichiometry
        return reference.species if count in (None, 1) else f"{count:g} {reference.species}"

    left, right = (" + ".join(map(term, side)) for side in (reaction.reactants, reaction.products))
    arrow = "->" if reaction.reversible is False else "<->"
    return f"{left} {arrow} {right}{' (fast)' if reaction.fast else ''}"


def _package_sections(document: sbml.Document, model: sbml.Model) -> Iterator[Section]:
    """The lists that packages add to the document and the model, as their tables give them."""
    for owner in (document, model):
        for package in meta.info(owner).plugins:
            if package not in document.packages:
                continue
            plugin = getattr(owner, package)
            for child in meta.info(plugin).children:
                if child.kind == "list":
                    title = f"{child.field.replace('_', ' ').capitalize()} of {package}"
                    fields = ("id", "model_ref", "source", "id_ref", "type", "label", "name")
                    yield _fields(title, getattr(plugin, child.field), *fields)


def _experiment_sections(document: sedml.SedDocument) -> Iterator[Section]:
    yield _fields("Data", document.data_descriptions, "id", "source", "format")
    yield Section(
        "Models",
        ("id", "source", "language", "changes"),
        [(m.id, m.source, m.language, len(m.changes) or None) for m in document.models],
    )
    yield Section(
        "Simulations",
        ("id", "kind", "algorithm", "times"),
        [
            (s.id, meta.info(s).tag, s.algorithm and s.algorithm.kisao_id, _times(s))
            for s in document.simulations
        ],
    )
    yield Section(
        "Tasks",
        ("id", "kind", "runs"),
        [(task.id, meta.info(task).tag, _work(task)) for task in document.tasks],
    )
    yield _fields("Data generators", document.data_generators, "id", "math", "name")
    yield _fields("Outputs", document.outputs, "id", "kind", "name")


def _times(simulation: sedml.Simulation) -> str | None:
    from sbmlforge_bindings.sedml import UniformTimeCourse

    if not isinstance(simulation, UniformTimeCourse):
        return None
    start, end = simulation.output_start_time, simulation.output_end_time
    return f"{start} to {end} in {simulation.number_of_steps} steps"


def _work(task: sedml.AbstractTask) -> str | None:
    from sbmlforge_bindings.sedml import RepeatedTask, Task

    if isinstance(task, Task):
        return f"{task.simulation_reference} on {task.model_reference}"
    if isinstance(task, RepeatedTask):
        return f"{', '.join(str(sub.task) for sub in task.sub_tasks)} for each {task.range}"
    return None
