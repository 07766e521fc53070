"""An index of a document, built once and shared by all rules."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import cache, cached_property
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar, overload

from sbmlforge_bindings import sbml
from sbmlforge_bindings.support import meta
from sbmlforge_bindings.support.errors import suggestion
from sbmlforge_bindings.support.objects import children, effective, is_blank, peek
from sbmlforge_bindings.support.tree import Malformed, Math

T = TypeVar("T")

LOCAL_SPACE = "LocalSId"
# The ids that all searches for a near id may look at, per document. Without a bound, a model
# with many bad references would take quadratic time.
_SUGGESTION_BUDGET = 60_000
_NAMING_FIELDS = ("id", "variable", "symbol", "species")


class Clash(NamedTuple):
    """Two objects with one id."""

    space: str
    attribute: meta.Attribute
    value: str
    first: Any
    second: Any


class Context:
    """What a rule may ask about the model, or the document, that holds its object.

    A document has a root context, and one more for each model or model definition.
    """

    def __init__(self, document: Any, *, resolver: Any = None, flattened: bool = False) -> None:
        self.document = document
        self.model: Any = None
        """The model that is indexed; None for the root."""
        self.root = self
        self.models: list[Context] = []
        """The context of each model and model definition in the document."""
        self.format: str = meta.info(document).module
        self.version: str = document.version_name
        """The format's version, such as `L2V4`."""
        self.level: int = meta.modules()[self.format].versions[self.version].selectors["level"]
        self.versions: dict[str, str] = {self.format: self.version, **document.packages}
        """The version of the format, and of each package in use."""
        self.resolver = resolver
        """What finds the other files that the document names."""
        self.flattened = flattened
        """Whether the document is the result of flattening the one that the user gave."""
        self._shared = dict(vars(self))
        self._parents: dict[int, Any] = {}
        self._budget = _SUGGESTION_BUDGET
        self._index(document)
        for context in (self, *self.models) if self.level > 2 else ():
            for name in context._undeclared_packages():
                self.versions[name] = meta.modules()[name].default

    def _undeclared_packages(self) -> Iterator[str]:
        """The packages that Python code uses, and leaves for the writer to declare."""
        for cls, objects in self.by_class.items():
            for field, plugin in meta.info(cls).plugins.items():
                module = meta.modules()[plugin.partition(".")[0]]
                if module.name in self.versions:
                    continue
                if self.version in module.versions[module.default].hosts:
                    made = filter(None, map(attrgetter(f"_{field}"), objects))
                    if not all(map(is_blank, made)):
                        yield module.name

    def _index(self, top: Any) -> None:
        self.objects: list[Any] = []
        """All that is indexed here, parents first."""
        self.by_class: defaultdict[type, list[Any]] = defaultdict(list)
        self._cache: dict[object, Any] = {}
        parents = self.root._parents
        stack = [top]
        while stack:
            obj = stack.pop()
            if obj is not top and self.model is None and isinstance(obj, sbml.Model):
                self.models.append(self._of_model(obj))
                continue
            self.objects.append(obj)
            self.by_class[type(obj)].append(obj)
            if below := list(children(obj)):
                parents.update(dict.fromkeys(map(id, below), obj))
                stack += below[::-1]

    def _of_model(self, model: sbml.Model) -> Context:
        context = object.__new__(Context)
        vars(context).update(self._shared, model=model)
        context._index(model)
        return context

    def context_of(self, model: sbml.Model) -> Context:
        """The context of a model or model definition of this document."""
        contexts = self.root.cached(_contexts_by_model)
        return contexts[id(model)]

    def package_version(self, name: str) -> str | None:
        """The version of a package, or of the format itself; None if it is not in use."""
        return self.versions.get(name)

    def has(self, item: meta.Attribute | meta.Child | meta.ClassInfo) -> bool:
        """Whether the document's version has an attribute, child or class of the tables."""
        return self.versions.get(item.module) in item.versions

    def edition(self, module: str) -> str:
        """A format or package in words, such as `SBML L2V4`."""
        return f"{meta.modules()[module].title} {self.versions.get(module, '')}".strip()

    def cached(self, analysis: Callable[[Context], T]) -> T:
        """The result of `analysis(context)`, computed once."""
        if analysis not in self._cache:
            self._cache[analysis] = analysis(self)
        result: T = self._cache[analysis]
        return result

    def all(self, cls: type[T] | tuple[type[T], ...]) -> list[T]:
        """The objects of a class and its subclasses, in document order."""
        found: list[T] | None = self._cache.get(cls)
        if found is None:
            groups = [group for kind, group in self.by_class.items() if issubclass(kind, cls)]
            if len(groups) > 1:
                groups = [[obj for obj in self.objects if isinstance(obj, cls)]]
            found = self._cache[cls] = groups[0] if groups else []
        return found

    def ids(self, space: str = "SId") -> Mapping[str, Any]:
        """The object of each id in an id space: `SId`, `UnitSId`, `PortSId`, or `ID` (metaids)."""
        return self._definitions[0][space]

    @overload
    def find(self, id: str | None, *, space: str = ...) -> Any: ...
    @overload
    def find(
        self, id: str | None, cls: type[T] | tuple[type[T], ...], space: str = ...
    ) -> T | None: ...
    def find(self, id: str | None, cls: Any = object, space: str = "SId") -> Any:
        """The object with an id, if there is one and it is of the class."""
        if not id:
            return None
        spaces, _, rivals = self._definitions
        found = spaces[space].get(id)
        if found is None or isinstance(found, cls):
            return found
        # A repeated id is one fault: it should not break the references to either object.
        return next((obj for obj in rivals.get((space, id), ()) if isinstance(obj, cls)), None)

    def locals(self, law: sbml.KineticLaw) -> Mapping[str, sbml.Parameter | sbml.LocalParameter]:
        """The parameters of a kinetic law, by id."""
        lists = (peek(law, "parameters"), peek(law, "local_parameters"))
        return {parameter.id: parameter for group in lists if group for parameter in group}

    @property
    def clashes(self) -> list[Clash]:
        """Each repeat of an id within its space."""
        return self._definitions[1]

    @cached_property
    def _definitions(
        self,
    ) -> tuple[dict[str, dict[str, Any]], list[Clash], dict[tuple[str, str], list[Any]]]:
        spaces: defaultdict[str, dict[str, Any]] = defaultdict(dict)
        scopes: defaultdict[tuple[int, str], dict[str, Any]] = defaultdict(dict)
        clashes: list[Clash] = []
        rivals: dict[tuple[str, str], list[Any]] = {}
        local = {id(p) for p in self.all(sbml.Parameter) if self.ancestor(p, sbml.KineticLaw)}
        definers = {cls: _definers(cls) for cls in self.by_class}
        for obj in self.objects:
            for plugin, attribute, space, scoped in definers[type(obj)]:
                holder = peek(obj, plugin) if plugin else obj
                value = None if holder is None else getattr(holder, attribute.field)
                if not value or not isinstance(value, str):
                    continue
                if local and space == "SId" and id(obj) in local:
                    space, scoped = LOCAL_SPACE, True
                names = scopes[id(self.parent(obj)), space] if scoped else spaces[space]
                if value not in names:
                    names[value] = obj
                    continue
                clashes.append(Clash(space, attribute, value, names[value], obj))
                if not scoped:
                    rivals.setdefault((space, value), []).append(obj)
        return spaces, clashes, rivals

    @cached_property
    def formulas(self) -> list[tuple[Any, Math]]:
        """Each well-formed expression, with the object that holds it."""
        return [pair for pair in self.mathml() if not isinstance(pair[1], Malformed)]

    def mathml(self) -> Iterator[tuple[Any, Math]]:
        """Each `math` element, even a malformed one, with the object that holds it."""
        for cls, objects in self.by_class.items():
            for child in meta.info(cls).children:
                if child.kind == "math":
                    for obj in objects:
                        if (math := getattr(obj, child.field)) is not None:
                            yield obj, math

    @cached_property
    def foreign_ids(self) -> set[str]:
        """The ids inside elements that were not read, such as those of unknown packages."""
        return {
            value
            for obj in filter(attrgetter("extras"), self.objects)
            for xml in obj.extras.elements
            for element in xml.view().iter("{*}*")
            for name, value in element.items()
            if name == "id" or name.endswith("}id")
        }

    @cached_property
    def has_foreign_packages(self) -> bool:
        """Whether the document requires a package that is not known."""
        attributes = self.document.extras.attributes if self.document.extras else {}
        return any(k.endswith("}required") and v in ("true", "1") for k, v in attributes.items())

    def parent(self, obj: object) -> Any:
        """The element around an object, which is often a list; None for the document."""
        return self.root._parents.get(id(obj))

    def ancestor(self, obj: object, cls: type[T] | tuple[type[T], ...]) -> T | None:
        """The nearest element of a class around an object."""
        parents = self.root._parents
        found = parents.get(id(obj))
        while found is not None and not isinstance(found, cls):
            found = parents.get(id(found))
        return found

    def value(self, obj: Any, field: str) -> Any:
        """A field's value or, if it is left out, its default in this version."""
        value = getattr(obj, field)
        if value is not None:
            return value
        return effective(obj, field, self.package_version(meta.info(obj).module) or self.version)

    def tag(self, obj: Any) -> str:
        """The name of an object's element."""
        table = meta.info(obj)
        parent = self.parent(obj)
        if parent is not None and any(not child.field for child in table.children):
            for child in meta.info(parent).children:
                if child.kind == "list" and peek(parent, child.field) is obj:
                    return next(iter(child.tags))
        return table.tag

    def describe(self, obj: Any) -> str:
        """An object in words, such as `species 'S1'` or `kineticLaw of reaction 'R1'`."""
        if not hasattr(obj, "_class_name"):
            return ""
        words = []
        while obj is not None:
            field, name = _naming(obj)
            tag = self.tag(obj)
            joint = " for " if field in ("variable", "symbol", "species") else " "
            words.append(f"{tag}{joint}{name!r}" if name else tag)
            if field == "id" and self.ancestor(obj, sbml.KineticLaw) is None:
                break
            obj = self.parent(obj)
            while obj is not None and _goes_unsaid(obj):
                obj = self.parent(obj)
            if obj is self.document or isinstance(obj, sbml.Model):
                break
        return " of ".join(words)

    def suggest(
        self,
        id: str,
        cls: type | tuple[type, ...] = object,
        space: str = "SId",
        also: tuple[str, ...] = (),
    ) -> str:
        """The sentence " Did you mean 'x'?" for the nearest id of a class or in `also`, or ""."""
        key = ("suggestion", id, cls, space, also)
        if key not in self._cache:
            if self.root._budget <= 0:
                return ""
            known = self.ids(space)
            self.root._budget -= len(known) + len(also)
            names = [name for name, obj in known.items() if isinstance(obj, cls) and name != id]
            self._cache[key] = suggestion(id[:200], [*also, *names])
        return str(self._cache[key])


def _contexts_by_model(root: Context) -> dict[int, Context]:
    return {id(context.model): context for context in root.models}


@cache
def _definers(cls: type) -> list[tuple[str, meta.Attribute, str, bool]]:
    """The attributes that give an id: the plugin, the space, and whether only siblings count."""
    table = meta.info(cls)
    holders = [("", table), *((field, meta.named(name)) for field, name in table.plugins.items())]
    return [
        (plugin, a, a.defines, a.defines == LOCAL_SPACE or a.options.get("scope") == "parent")
        for plugin, holder in holders
        for a in holder.attributes
        if a.defines and a.options.get("scope") != "none"
    ]


def _naming(obj: object) -> tuple[str, str]:
    """The field that best tells an object from its siblings, and its value."""
    for field in _NAMING_FIELDS:
        if (name := getattr(obj, field, None)) and isinstance(name, str):
            return field, name
    return "", ""


def _goes_unsaid(obj: object) -> bool:
    return any(not child.field for child in meta.info(obj).children)
