"""Loads the models of a document, and applies their changes."""

from __future__ import annotations

import copy
from collections.abc import Iterator

from sbmlforge_bindings.sedml import (
    AddXML,
    Change,
    ChangeAttribute,
    ChangeXML,
    ComputeChange,
    Model,
    SedDocument,
    Variable,
)
from sbmlforge_bindings.support.parsing import parse_xml
from sbmlforge_bindings.support.values import format_double, parse_double

from ...errors import Error, LimitError, ModelError, UnsupportedError
from .. import seeds, xpath
from ..calculation import constants, evaluate
from ..external import ExternalData
from ..index import Index
from ..sources import Sources
from ..trees import Element, local_name
from . import edits, probes
from .instance import Instance
from .loaded import LoadedModel, Surroundings

MAX_DEPTH = 50
"""Models whose computed changes each read the next."""


class ChangeError(ModelError):
    """A change that cannot be applied."""

    change: Change | None = None


class Models:
    """Gives each model by id, after its changes. A model that fails raises whenever it is used."""

    def __init__(
        self, document: SedDocument, sources: Sources, seed: int = 0, version: str | None = None
    ) -> None:
        """`version` is the one that the file declared, if the document is now in another."""
        self._models = Index("model", document.models)
        self._seed = seed
        early = (version or document.version_name) < "L1V4"
        self._around = Surroundings(sources, xpath.Scopes(document), early)
        self._files: dict[str, LoadedModel] = {}
        self._loaded: dict[str, LoadedModel | Error] = {}
        self._loading: list[str] = []
        self.data = ExternalData(document, sources)

    def __getitem__(self, id_: str) -> LoadedModel:
        if id_ not in self._loaded:
            # From the file downwards, so that a long chain of derived models needs no recursion.
            for model in reversed(list(self._lineage(id_))):
                self._load(model)
        loaded = self._loaded[id_]
        if isinstance(loaded, Error):
            raise loaded
        return loaded

    def tree(self, id_: str) -> Element:
        """The model's XML. It may be shared with other models, so leave it unchanged."""
        return self[id_].tree

    def _base(self, model: Model) -> str | None:
        """The id of the model that this one derives from. Before L1V3 it had no hash sign."""
        source = model.source.strip()
        if source.startswith("#") or (source != model.id and source in self._models):
            return source.removeprefix("#")
        return None

    def _lineage(self, id_: str | None) -> Iterator[Model]:
        chain = dict.fromkeys(self._loading)
        while id_ is not None and id_ not in self._loaded:
            if id_ in chain:
                raise ModelError(f"models depend on each other: {' -> '.join([*chain, id_])}")
            chain[id_] = None
            model = self._models[id_]
            yield model
            id_ = self._base(model)

    def _load(self, model: Model) -> None:
        if len(self._loading) >= MAX_DEPTH:
            raise LimitError(f"computed changes lead through more than {MAX_DEPTH} models")
        self._loading.append(model.id)
        try:
            base = self._base(model)
            loaded = self._file(model) if base is None else self[base]
            if model.changes:
                loaded = self._changed(model, loaded)
            self._loaded[model.id] = loaded
        except Error as error:
            self._loaded[model.id] = error
        finally:
            self._loading.pop()

    def _file(self, model: Model) -> LoadedModel:
        declared = (model.language or "sbml").lower()
        if "sbml" not in declared and "cellml" not in declared:
            raise UnsupportedError(f"model {model.id} is in {model.language}, not SBML or CellML")
        location, content = self._around.sources.read(model.source)
        if location not in self._files:
            tree = parse_xml(content, location)
            language: type[LoadedModel]
            if local_name(tree.tag) == "sbml":
                from .sbml import SbmlModel as language
            elif "cellml" in str(tree.tag):
                from .cellml import CellmlModel as language
            else:
                raise ModelError(f"{location} holds <{local_name(tree.tag)}>, not SBML or CellML")
            self._files[location] = language(tree, location, self._around)
        return self._files[location]

    def _changed(self, model: Model, base: LoadedModel) -> LoadedModel:
        current = base.with_tree(copy.deepcopy(base.tree))
        for position, change in enumerate(model.changes):
            try:
                current = self._apply(model, position, current)
            except ModelError as error:
                failure = ChangeError(f"change {position + 1} of model {model.id}: {error}")
                failure.change = change
                raise failure from error
        return current

    def _apply(self, model: Model, position: int, current: LoadedModel) -> LoadedModel:
        change = model.changes[position]
        target = change.target
        if change.algorithm is not None or not target:
            raise UnsupportedError(f"a change of model {model.id} has an algorithm, or no target")
        text = change.new_value if isinstance(change, ChangeAttribute) else None
        if isinstance(change, ComputeChange):
            values = constants(change)
            values |= {v.id: self._read(v, model, current) for v in change.variables}
            value = float(
                evaluate(change.math, values, seeds.stream(self._seed, model.id, position))
            )
            if not isinstance(current.find(target, change), xpath.AttributeNode):
                quantity, factor = probes.settable(current, target, change.symbol, change)
                current.settings.pop(quantity.id, None)
                current.settings[quantity.id] = value * factor
                return current
            text = format_double(value)
        current = current.editable(target, change)
        if text is not None:
            edits.set_attribute(current, current.find(target, change), text)
        elif isinstance(change, AddXML):
            edits.add(current.find(target, change), change.new_xml)
        else:
            nodes = xpath.select(current.tree, target, self._around.scopes.of(change))
            if not nodes:
                raise xpath.NoMatchError(current.tree, target)
            for node in nodes:
                if current.settings and not isinstance(node, xpath.AttributeNode):
                    for element in node.iter("{*}*"):
                        current.forget_setting(element)
            for node in nodes:
                if isinstance(change, ChangeXML):
                    edits.replace(node, change.new_xml)
                else:
                    edits.remove(node)
        if text is None:
            current.memo.clear()
        return current

    def _read(self, variable: Variable, model: Model, current: LoadedModel) -> float:
        """A variable of a computed change, which reads its own model as changed so far."""
        target = variable.target or ""
        if target.startswith("#"):
            return self.data[target[1:]].scalar()
        reference = variable.model_reference or model.id
        loaded = current if reference == model.id else self[reference]
        node = loaded.find(target, variable) if target else None
        if isinstance(node, xpath.AttributeNode):
            value = parse_double(node.element.get(node.name, ""))
            if value is None:
                raise ModelError(f"the target {target} holds no number")
            return value
        return Instance(loaded).read(probes.resolve(loaded, variable))
